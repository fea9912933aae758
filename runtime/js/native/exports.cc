// The module's functions, which src/module.ts declares. They take only numbers, so JavaScript need
// not know the layout of a struct. One that makes something returns its address, or minus a status.
#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <cstring>

#include "exactdct_encode.h"
#include "runtime/js/native/background.h"

#ifdef __wasm__
#define EXACTDCT_EXPORT(name) extern "C" __attribute__((export_name(name)))
// There is no environment, and Emscripten's own getenv would import one.
extern "C" char* getenv(const char*) { return nullptr; }
#else
#define EXACTDCT_EXPORT(name) extern "C"  // for the linter
#endif

namespace {

// Each call from JavaScript runs to its end, so all encoders can share these buffers.
struct Buffer {
  uint8_t* bytes = nullptr;
  size_t capacity = 0;
};
Buffer scratch, file;

int Append(void* context, const void* bytes, size_t count) {
  size_t& size = *static_cast<size_t*>(context);
  if (count > file.capacity - size) {
    const size_t capacity = size + std::max(count, size / 2);
    void* const grown = std::realloc(file.bytes, capacity);
    if (grown == nullptr) return 1;
    file = {static_cast<uint8_t*>(grown), capacity};
  }
  std::memcpy(file.bytes + size, bytes, count);
  size += count;
  return 0;
}

size_t file_size = 0;

intptr_t AddressOrFailure(const void* made, exactdct_status status) {
  return status == EXACTDCT_OK ? reinterpret_cast<intptr_t>(made) : -status;
}

}  // namespace

EXACTDCT_EXPORT("statusMessage") const char* StatusMessage(exactdct_status status) {
  return exactdct_status_message(status);
}

// Room for what goes in or comes out. What was there before is lost.
EXACTDCT_EXPORT("reserve") intptr_t Reserve(size_t size) {
  if (size > scratch.capacity) {
    std::free(scratch.bytes);
    scratch = {static_cast<uint8_t*>(std::malloc(size)), size};
    if (scratch.bytes == nullptr) {
      scratch.capacity = 0;
      return -EXACTDCT_ERROR_NO_MEMORY;
    }
  }
  return reinterpret_cast<intptr_t>(scratch.bytes);
}

// With a size limit, a quality of 0 means any.
// The reserved room holds the Exif, the XMP, the comment and the profile, one after another.
EXACTDCT_EXPORT("createEncoder")
intptr_t CreateEncoder(size_t width, size_t height, int format, int limited_range, int matrix,
                       int quality, int sampling, int optimise, int progressive, int compact,
                       int web, size_t max_size, int dpi_x, int dpi_y, size_t exif_size,
                       size_t xmp_size, size_t comment_size, size_t icc_size) {
  exactdct_encode_settings settings;
  exactdct_encode_defaults(&settings, sizeof(settings));
  settings.width = width;
  settings.height = height;
  settings.format = format;
  settings.limited_range = limited_range;
  settings.matrix = matrix;
  (max_size != 0 ? settings.max_quality : settings.quality) = quality;
  settings.sampling = sampling;
  settings.optimise = optimise;
  settings.progressive = progressive;
  settings.compact = compact;
  settings.web = web;
  settings.max_size = max_size;
  if (dpi_x != 0) {
    settings.density_unit = 1;
    settings.density_x = dpi_x;
    settings.density_y = dpi_y;
  }

  constexpr int kApp1 = 0xE1, kComment = 0xFE;
  std::array<exactdct_marker, 3> markers;
  const uint8_t* next = scratch.bytes;
  const auto add = [&](int code, size_t size) {
    if (size != 0) markers[settings.marker_count++] = {code, next, size};
    next += size;
  };
  add(kApp1, exif_size);
  add(kApp1, xmp_size);
  add(kComment, comment_size);
  settings.markers = markers.data();
  settings.icc_profile = next;
  settings.icc_size = icc_size;

  exactdct_encoder* encoder = nullptr;
  const exactdct_status status = exactdct_encoder_create(&settings, &encoder);
  return AddressOrFailure(encoder, status);
}

EXACTDCT_EXPORT("destroyEncoder") void DestroyEncoder(exactdct_encoder* encoder) {
  exactdct_encoder_destroy(encoder);
}

EXACTDCT_EXPORT("setQuality") exactdct_status SetQuality(exactdct_encoder* encoder, int quality) {
  return exactdct_encoder_set_quality(encoder, quality);
}

EXACTDCT_EXPORT("putOnBackground")
void PutOnBackground(uint8_t* pixels, size_t stride, size_t width, size_t rows,
                     uint32_t background) {
  for (size_t y = 0; y < rows; ++y) {
    exactdct::js::PutOnBackground(pixels + y * stride, width, background);
  }
}

// Adds to the file, which row 0 begins.
EXACTDCT_EXPORT("encodeRows")
exactdct_status EncodeRows(exactdct_encoder* encoder, size_t first_row, size_t rows,
                           const void* plane0, ptrdiff_t stride0, const void* plane1,
                           ptrdiff_t stride1, const void* plane2, ptrdiff_t stride2) {
  if (first_row == 0) file_size = 0;
  const exactdct_pixels pixels = {{plane0, plane1, plane2}, {stride0, stride1, stride2}};
  exactdct_output output = {nullptr, 0, Append, &file_size, 0};
  const exactdct_status status = exactdct_encode_rows(encoder, &pixels, first_row, rows, &output);
  if (status == EXACTDCT_ERROR_SIZE_LIMIT) file_size = output.size;  // the smallest possible
  return status == EXACTDCT_ERROR_WRITE ? EXACTDCT_ERROR_NO_MEMORY : status;
}

EXACTDCT_EXPORT("fileAddress") const uint8_t* FileAddress() { return file.bytes; }
EXACTDCT_EXPORT("fileSize") size_t FileSize() { return file_size; }

// Without divisors, the plan is for fixed point.
EXACTDCT_EXPORT("createPlan")
intptr_t CreatePlan(int sample_type, int sample_bits, const uint16_t* divisors,
                    uint8_t fraction_bits) {
  exactdct_options options = exactdct_default_options();
  options.sample_type = sample_type;
  options.sample_bits = sample_bits;
  std::array<uint8_t, 64> fractions;
  fractions.fill(fraction_bits);
  exactdct_plan* plan = nullptr;
  const exactdct_status status = divisors != nullptr
                                     ? exactdct_plan_quantised(divisors, &options, &plan)
                                     : exactdct_plan_fixed_point(fractions.data(), &options, &plan);
  return AddressOrFailure(plan, status);
}

EXACTDCT_EXPORT("destroyPlan") void DestroyPlan(exactdct_plan* plan) {
  exactdct_plan_destroy(plan);
}

EXACTDCT_EXPORT("transformRows")
exactdct_status TransformRows(const exactdct_plan* plan, const void* samples, size_t width,
                              size_t rows, size_t row_bytes, void* out, size_t out_size) {
  return exactdct_transform_plane(plan, samples, rows * row_bytes, width, rows,
                                  static_cast<ptrdiff_t>(row_bytes), out, out_size, 1);
}
