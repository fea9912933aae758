/* turbo compress|transform|decompress STEP...
 *
 * Runs each step on one TurboJPEG handle of that kind. It reads 256x192 RGB pixels from "pixels",
 * and the same size of JPEG from "source". Step N's output, or its error, goes to the file "N". */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <turbojpeg.h>

enum { kWidth = 256, kHeight = 192, kArea = kWidth * kHeight, kRoom = 16 * kArea, kQuality = 90 };

static unsigned char pixels[3 * kArea], source[kRoom], yuv[3 * kArea / 2], output[kRoom];
static const unsigned char* planes[] = {yuv, yuv + kArea, yuv + kArea * 5 / 4};
static unsigned char* out = output;
static size_t source_size, size;

static int Is(const char* step, const char* name) { return strcmp(step, name) == 0; }

static size_t Read(const char* name, unsigned char* bytes, size_t room) {
  FILE* file = fopen(name, "rb");
  if (file == NULL) exit(2);
  const size_t count = fread(bytes, 1, room, file);
  fclose(file);
  return count;
}

#ifdef TJ_NUMINIT
static int Step3(tjhandle handle, const char* step) {
  tj3Set(handle, TJPARAM_QUALITY, kQuality);
  tj3Set(handle, TJPARAM_SUBSAMP, TJSAMP_420);
  tj3Set(handle, TJPARAM_NOREALLOC, 1);
  tj3Set(handle, TJPARAM_PROGRESSIVE, 0);
  tj3Set(handle, TJPARAM_LOSSLESS, Is(step, "3-lossless"));
  if (Is(step, "3-yuv")) return tj3CompressFromYUV8(handle, yuv, kWidth, 1, kHeight, &out, &size);
  if (Is(step, "3-planes")) {
    return tj3CompressFromYUVPlanes8(handle, planes, kWidth, NULL, kHeight, &out, &size);
  }
  if (Is(step, "3-deep")) {
    static short deep[3 * kArea];
    for (int i = 0; i < 3 * kArea; ++i) deep[i] = (short)(16 * pixels[i]);
    return tj3Compress12(handle, deep, kWidth, 0, kHeight, TJPF_RGB, &out, &size);
  }
  return tj3Compress8(handle, pixels, kWidth, 0, kHeight, TJPF_RGB, &out, &size);
}
#endif

static int Step(tjhandle handle, const char* step) {
  const int flags = TJFLAG_NOREALLOC;
#ifdef TJ_NUMINIT
  if (step[0] == '3') return Step3(handle, step);
#endif
  if (Is(step, "legacy") || Is(step, "legacy-to-yuv")) {
    return tjCompress(handle, pixels, kWidth, 0, kHeight, 3, output, &size, TJSAMP_420, kQuality,
                      Is(step, "legacy") ? 0 : TJ_YUV);
  }
  if (Is(step, "yuv")) {
    return tjCompressFromYUV(handle, yuv, kWidth, 1, kHeight, TJSAMP_420, &out, &size, kQuality,
                             flags);
  }
  if (Is(step, "planes")) {
    return tjCompressFromYUVPlanes(handle, planes, kWidth, NULL, kHeight, TJSAMP_420, &out, &size,
                                   kQuality, flags);
  }
  if (Is(step, "to-yuv")) {
    const int result =
        tjEncodeYUV3(handle, pixels, kWidth, 0, kHeight, TJPF_RGB, yuv, 1, TJSAMP_420, 0);
    memcpy(output, yuv, size = sizeof(yuv));
    return result;
  }
  if (Is(step, "decode")) {
    size = sizeof(pixels);
    return tjDecompress2(handle, source, source_size, output, kWidth, 0, kHeight, TJPF_RGB, 0);
  }
  if (Is(step, "rotate")) {
    tjtransform rotation = {.op = TJXOP_ROT90};
    return tjTransform(handle, source, source_size, 1, &out, &size, &rotation, flags);
  }
  return tjCompress2(Is(step, "no-handle") ? NULL : handle, pixels,
                     Is(step, "too-wide") ? 70000 : kWidth, 3 * 70000 * Is(step, "too-wide"),
                     Is(step, "too-wide") ? 1 : kHeight, TJPF_RGB, &out, &size,
                     Is(step, "grey") ? TJSAMP_GRAY : TJSAMP_420, kQuality,
                     flags | (Is(step, "progressive") ? TJFLAG_PROGRESSIVE : 0));
}

static tjhandle Init(const char* kind) {
#ifdef TJ_NUMINIT
  if (Is(kind, "3-compress")) return tj3Init(TJINIT_COMPRESS);
  if (Is(kind, "3-transform")) return tj3Init(TJINIT_TRANSFORM);
#endif
  if (Is(kind, "decompress")) return tjInitDecompress();
  return Is(kind, "transform") ? tjInitTransform() : tjInitCompress();
}

int main(int argc, char** argv) {
  Read("pixels", pixels, sizeof(pixels));
  source_size = Read("source", source, sizeof(source));
  tjhandle handle = Init(argv[1]);
  for (int i = 2; i < argc; ++i) {
    char name[16];
    snprintf(name, sizeof(name), "%d", i - 2);
    FILE* file = fopen(name, "wb");
    if (file == NULL) return 2;
    size = kRoom;
    if (Step(handle, argv[i]) == 0) {
      fwrite(output, 1, size, file);
    } else {
      fprintf(file, "error: %s", tjGetErrorStr2(handle));
    }
    fclose(file);
  }
  return tjDestroy(handle);
}
