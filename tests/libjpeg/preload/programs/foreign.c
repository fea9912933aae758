/* With LIBRARY defined, another maker's TurboJPEG, whose handle is no cinfo. Without, its user,
 * which fails if a function does not get its own arguments, or if the handle is written to. */
#include <stddef.h>

#define PARAMETERS long *handle, long a, int b, int c, int d, int e, long f, long g
int tj3Compress8(PARAMETERS);
int tj3Compress12(PARAMETERS);
int tj3CompressFromYUV8(long* handle, long a, int b, int c, int d, long e, long f);
int tj3CompressFromYUVPlanes8(long* handle, long a, int b, long c, int d, long e, long f);

#ifdef LIBRARY
static int Check(long* handle, long function, long a, long b, long c, long d, long e, long f) {
  for (size_t i = 1; i < 256; ++i) {
    if (handle[i] != 0) return -1;
  }
  return *handle == function && a == 1 && b == 2 && c == 3 && d == 4 && e == 5 && f == 6 ? 0 : -1;
}
int tj3Compress8(PARAMETERS) { return g == 7 ? Check(handle, 1, a, b, c, d, e, f) : -1; }
int tj3Compress12(PARAMETERS) { return g == 7 ? Check(handle, 2, a, b, c, d, e, f) : -1; }
int tj3CompressFromYUV8(long* handle, long a, int b, int c, int d, long e, long f) {
  return Check(handle, 3, a, b, c, d, e, f);
}
int tj3CompressFromYUVPlanes8(long* handle, long a, int b, long c, int d, long e, long f) {
  return Check(handle, 4, a, b, c, d, e, f);
}
#else
int main(void) {
  static long handles[4][256] = {{1}, {2}, {3}, {4}};
  return tj3Compress8(handles[0], 1, 2, 3, 4, 5, 6, 7) ||
         tj3Compress12(handles[1], 1, 2, 3, 4, 5, 6, 7) ||
         tj3CompressFromYUV8(handles[2], 1, 2, 3, 4, 5, 6) ||
         tj3CompressFromYUVPlanes8(handles[3], 1, 2, 3, 4, 5, 6);
}
#endif
