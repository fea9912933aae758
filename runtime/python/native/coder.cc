#include "runtime/python/native/coder.h"

#include <algorithm>
#include <utility>

#include "runtime/python/native/module.h"

namespace exactdct::python {
namespace {

std::array<PictureLayout::PlaneShape, 3> ShapesOf(int format, Py_ssize_t width, Py_ssize_t height) {
  using Shape = PictureLayout::PlaneShape;
  const Py_ssize_t half_width = (width + 1) / 2, half_height = (height + 1) / 2;
  const Shape full = {height, width};
  switch (format) {
    case EXACTDCT_PIXELS_GREY:
      return {full};
    case EXACTDCT_PIXELS_RGB:
    case EXACTDCT_PIXELS_BGR:
    case EXACTDCT_PIXELS_YUV:
      return {Shape{height, 3 * width}};
    case EXACTDCT_PIXELS_YUYV:
    case EXACTDCT_PIXELS_UYVY:
    case EXACTDCT_PIXELS_YVYU:
      return {Shape{height, 4 * half_width}};
    case EXACTDCT_PIXELS_NV12:
    case EXACTDCT_PIXELS_NV21:
      return {full, {half_height, 2 * half_width}};
    case EXACTDCT_PIXELS_YUV420P:
      return {full, {half_height, half_width}, {half_height, half_width}};
    case EXACTDCT_PIXELS_YUV422P:
      return {full, {height, half_width}, {height, half_width}};
    case EXACTDCT_PIXELS_YUV444P:
    case EXACTDCT_PIXELS_RGBP:
      return {full, full, full};
    default:
      return {Shape{height, 4 * width}};
  }
}

}  // namespace

// A side that does not fit 16 bits is refused by the library before it reads anything.
PictureLayout::PictureLayout(const exactdct_encode_settings& settings)
    : planes(ShapesOf(settings.format, static_cast<uint16_t>(settings.width),
                      static_cast<uint16_t>(settings.height))),
      sample_bytes(settings.precision == 8 ? 1 : 2) {}

bool HeldPicture::Hold(const std::array<PyObject*, 3>& objects, const PictureLayout& layout) {
  for (size_t i = 0; i < planes.size() && (i == 0 || layout.planes[i].rows != 0); ++i) {
    HeldBuffer& plane = planes[i];
    if (!plane.HoldPlane(objects[i], layout.sample_bytes)) return false;
    const auto [rows, samples] = layout.planes[i];
    if (plane.shape[0] != rows || plane.RowSamples() != samples) {
      PyErr_Format(PyExc_ValueError,
                   "plane %zu has %zd rows of %zd samples, but must have %zd of %zd", i,
                   plane.shape[0], plane.RowSamples(), rows, samples);
      return false;
    }
  }
  return true;
}

bool FileBytes::Append(const void* bytes, size_t count) {
  if (count > capacity - size) {
    const size_t wanted = std::max(2 * capacity, size + count);
    void* const larger = std::realloc(data, wanted);
    if (larger == nullptr) return false;
    data = static_cast<char*>(larger);
    capacity = wanted;
  }
  std::copy_n(static_cast<const char*>(bytes), count, data + size);
  size += count;
  return true;
}

PyObject* FileBytes::Result(exactdct_status status, const char* context) const {
  if (status == EXACTDCT_OK) return PyBytes_FromStringAndSize(data, static_cast<Py_ssize_t>(size));
  if (status != EXACTDCT_ERROR_SIZE_LIMIT) return Raise(status, context);
  return PyErr_Format(PyExc_ValueError,
                      "%sno file is as small as max_size: the smallest has %zu bytes", context,
                      size);
}

exactdct_status FileCoder::Create(const exactdct_encode_settings& settings) {
  exactdct_encoder_destroy(std::exchange(encoder, nullptr));
  return exactdct_encoder_create(&settings, &encoder);
}

exactdct_status FileCoder::Encode(const HeldPicture& picture) {
  exactdct_pixels pixels = {};
  for (size_t i = 0; i < picture.planes.size() && picture.planes[i].obj != nullptr; ++i) {
    pixels.planes[i] = picture.planes[i].buf;
    pixels.strides[i] = picture.planes[i].Stride();
  }
  const auto write = [](void* context, const void* bytes, size_t count) {
    return static_cast<FileBytes*>(context)->Append(bytes, count) ? 0 : 1;
  };
  file.size = 0;
  exactdct_output output = {nullptr, 0, write, &file, 0};
  const auto height = static_cast<size_t>(picture.planes[0].shape[0]);
  const exactdct_status status = exactdct_encode_rows(encoder, &pixels, 0, height, &output);
  if (status == EXACTDCT_ERROR_SIZE_LIMIT) file.size = output.size;
  return status;
}

}  // namespace exactdct::python
