/* Pixels to JPEG in one call, with no libjpeg:  encode WIDTH HEIGHT <pixels.rgb >picture.jpg */
#include <exactdct_encode.h>
#include <stdio.h>
#include <stdlib.h>

/* Returns why it failed, or NULL. */
static const char* encode(size_t width, size_t height, void* pixels, void* jpeg, size_t capacity) {
  if (capacity == 0) return "the width and height must be 1 to 65500";
  if (pixels == NULL || jpeg == NULL) return "out of memory";
  if (fread(pixels, 3 * width, height, stdin) != height) return "the input has too few pixels";

  size_t size;
  const exactdct_status status =
      exactdct_encode(pixels, EXACTDCT_PIXELS_RGB, width, height, 0, 75, jpeg, capacity, &size);
  if (status != EXACTDCT_OK) return exactdct_status_message(status);
  return fwrite(jpeg, 1, size, stdout) == size && fflush(stdout) == 0 ? NULL : "cannot write";
}

int main(int argc, char** argv) {
  if (argc != 3) {
    fputs("usage: encode WIDTH HEIGHT <pixels.rgb >picture.jpg\n", stderr);
    return 1;
  }
  const size_t width = strtoul(argv[1], NULL, 10), height = strtoul(argv[2], NULL, 10);
  const size_t capacity = exactdct_encode_bound(width, height, NULL);
  void* pixels = calloc(height, 3 * width);
  void* jpeg = malloc(capacity);
  const char* failure = encode(width, height, pixels, jpeg, capacity);
  if (failure != NULL) fprintf(stderr, "%s\n", failure);
  free(pixels);
  free(jpeg);
  return failure == NULL ? 0 : 1;
}
