// exactdct._native: the C interface on Python's buffers. The package around it chooses formats and
// checks arguments for clear messages. Here is only what keeps memory safe, whatever is passed.
#include <Python.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <cstring>
#include <new>

#include "exactdct.h"
#include "exactdct_encode.h"

namespace {

PyObject* Raise(exactdct_status status) {
  if (status == EXACTDCT_ERROR_NO_MEMORY || status == EXACTDCT_ERROR_WRITE) return PyErr_NoMemory();
  PyErr_SetString(PyExc_ValueError, exactdct_status_message(status));
  return nullptr;
}

template <class Call>
exactdct_status WithoutGil(const Call& call) {
  PyThreadState* const state = PyEval_SaveThread();
  const exactdct_status status = call();
  PyEval_RestoreThread(state);
  return status;
}

struct Shape {
  Py_ssize_t rows, samples;
};

// An object's memory, which stays where it is for as long as this holds it.
struct Buffer : Py_buffer {
  Buffer() : Py_buffer() {}
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  ~Buffer() { PyBuffer_Release(this); }

  // Rows of samples that lie side by side.
  bool HoldPlane(PyObject* object, Py_ssize_t sample_bytes) {
    if (PyObject_GetBuffer(object, this, PyBUF_STRIDES) != 0) return false;
    if (ndim == 2 && itemsize == sample_bytes && (shape[1] == 1 || strides[1] == itemsize) &&
        (shape[0] == 1 || std::abs(strides[0]) >= RowBytes())) {
      return true;
    }
    PyErr_SetString(PyExc_ValueError, "a plane must be rows of adjacent samples of the right size");
    return false;
  }

  Py_ssize_t RowBytes() const { return shape[1] * itemsize; }
  Py_ssize_t Stride() const { return shape[0] == 1 ? RowBytes() : strides[0]; }
};

// What the library will read of each plane. A plane that the format lacks has no rows.
std::array<Shape, 3> ShapesOf(int format, Py_ssize_t width, Py_ssize_t height) {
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

// An encoder of the library, and the memory in which its files are gathered. A capsule owns it.
struct Coder {
  static constexpr const char* kName = "exactdct._native.Coder";

  static Coder* Of(PyObject* capsule) {
    return static_cast<Coder*>(PyCapsule_GetPointer(capsule, kName));
  }

  static void Destroy(Coder* coder) {
    exactdct_encoder_destroy(coder->encoder);
    std::free(coder->file);
    std::free(coder);
  }

  static int Append(void* context, const void* bytes, size_t count) {
    Coder& coder = *static_cast<Coder*>(context);
    if (count > coder.capacity - coder.size) {
      const size_t capacity = std::max(2 * coder.capacity, coder.size + count);
      void* const larger = std::realloc(coder.file, capacity);
      if (larger == nullptr) return 1;
      coder.file = static_cast<char*>(larger);
      coder.capacity = capacity;
    }
    std::memcpy(coder.file + coder.size, bytes, count);
    coder.size += count;
    return 0;
  }

  exactdct_encoder* encoder = nullptr;
  std::array<Shape, 3> shapes = {};
  Py_ssize_t sample_bytes = 1;
  int quality = 0;
  bool is_busy = false;  // the GIL guards it
  char* file = nullptr;
  size_t size = 0, capacity = 0;
};

// The objects that `markers` holds own their bytes.
bool ReadMarkers(PyObject* markers, std::array<exactdct_marker, 8>& into, size_t& count) {
  count = static_cast<size_t>(PyTuple_Size(markers));
  for (size_t i = 0; i < count; ++i) {
    PyObject *const pair = PyTuple_GetItem(markers, static_cast<Py_ssize_t>(i)), *bytes = nullptr;
    if (i == into.size() || !PyTuple_Check(pair)) {
      PyErr_SetString(PyExc_TypeError, "markers must be a few tuples");
      return false;
    }
    if (!PyArg_ParseTuple(pair, "iS", &into[i].code, &bytes)) return false;
    into[i].data = PyBytes_AsString(bytes);
    into[i].size = static_cast<size_t>(PyBytes_Size(bytes));
  }
  return true;
}

// Takes a format, and then the fields of _settings.Settings in their order.
PyObject* Create(PyObject*, PyObject* arguments) {
  exactdct_encode_settings s;
  exactdct_encode_defaults(&s, sizeof(s));
  Py_ssize_t width = 0, height = 0, max_size = 0;
  PyObject *markers = nullptr, *profile = nullptr;
  std::array<exactdct_marker, 8> marker_list = {};
  if (!PyArg_ParseTuple(arguments, "inniiiiiiiiini(iii)O!S", &s.format, &width, &height, &s.quality,
                        &s.sampling, &s.precision, &s.limited_range, &s.matrix, &s.optimise,
                        &s.progressive, &s.compact, &s.web, &max_size, &s.threads, &s.density_unit,
                        &s.density_x, &s.density_y, &PyTuple_Type, &markers, &profile) ||
      !ReadMarkers(markers, marker_list, s.marker_count)) {
    return nullptr;
  }
  s.width = static_cast<size_t>(width);
  s.height = static_cast<size_t>(height);
  s.max_size = static_cast<size_t>(max_size);
  s.markers = marker_list.data();
  s.icc_profile = PyBytes_AsString(profile);
  s.icc_size = static_cast<size_t>(PyBytes_Size(profile));

  void* const memory = std::malloc(sizeof(Coder));
  if (memory == nullptr) return PyErr_NoMemory();
  auto* const coder = new (memory) Coder;
  if (const exactdct_status status = exactdct_encoder_create(&s, &coder->encoder)) {
    Coder::Destroy(coder);
    return Raise(status);
  }
  coder->shapes = ShapesOf(s.format, width, height);
  coder->sample_bytes = s.precision == 8 ? 1 : 2;
  coder->quality = s.quality;
  PyObject* const capsule =
      PyCapsule_New(coder, Coder::kName, [](PyObject* self) { Coder::Destroy(Coder::Of(self)); });
  if (capsule == nullptr) Coder::Destroy(coder);
  return capsule;
}

PyObject* PlaneShapes(PyObject*, PyObject* capsule) {
  const Coder* const coder = Coder::Of(capsule);
  if (coder == nullptr) return nullptr;
  const auto [a, b, c] = coder->shapes;
  const char* const form = b.rows == 0 ? "[(nn)]" : c.rows == 0 ? "[(nn)(nn)]" : "[(nn)(nn)(nn)]";
  return Py_BuildValue(form, a.rows, a.samples, b.rows, b.samples, c.rows, c.samples);
}

PyObject* EncodeAlone(Coder& coder, int quality, const exactdct_pixels& pixels) {
  if (quality != coder.quality) {
    if (const auto status = exactdct_encoder_set_quality(coder.encoder, quality))
      return Raise(status);
    coder.quality = quality;
  }
  coder.size = 0;
  exactdct_output output = {nullptr, 0, Coder::Append, &coder, 0};
  const auto height = static_cast<size_t>(coder.shapes[0].rows);
  const exactdct_status status =
      WithoutGil([&] { return exactdct_encode_rows(coder.encoder, &pixels, 0, height, &output); });
  if (status == EXACTDCT_ERROR_SIZE_LIMIT) {
    return PyErr_Format(PyExc_ValueError, "%s: the smallest has %zu bytes",
                        exactdct_status_message(status), output.size);
  }
  if (status != EXACTDCT_OK) return Raise(status);
  return PyBytes_FromStringAndSize(coder.file, static_cast<Py_ssize_t>(coder.size));
}

PyObject* Encode(PyObject*, PyObject* arguments) {
  PyObject *capsule = nullptr, *objects[3] = {Py_None, Py_None, Py_None};
  int quality = 0;
  if (!PyArg_ParseTuple(arguments, "OiO|OO", &capsule, &quality, &objects[0], &objects[1],
                        &objects[2])) {
    return nullptr;
  }
  Coder* const coder = Coder::Of(capsule);
  if (coder == nullptr) return nullptr;
  std::array<Buffer, 3> planes;
  exactdct_pixels pixels = {};
  for (size_t i = 0; i < planes.size() && coder->shapes[i].rows != 0; ++i) {
    Buffer& plane = planes[i];
    if (!plane.HoldPlane(objects[i], coder->sample_bytes)) return nullptr;
    const auto [rows, samples] = coder->shapes[i];
    if (plane.shape[0] != rows || plane.shape[1] != samples) {
      return PyErr_Format(PyExc_ValueError,
                          "plane %zu has %zd rows of %zd samples, but must have %zd of %zd", i,
                          plane.shape[0], plane.shape[1], rows, samples);
    }
    pixels.planes[i] = plane.buf;
    pixels.strides[i] = plane.Stride();
  }
  if (coder->is_busy) return PyErr_Format(PyExc_RuntimeError, "another thread has this coder");
  coder->is_busy = true;
  PyObject* const file = EncodeAlone(*coder, quality, pixels);
  coder->is_busy = false;
  return file;
}

// Quantised if there are divisors, and else in fixed point.
exactdct_status MakePlan(const Buffer& divisors, uint8_t fraction_bits,
                         const exactdct_options& options, exactdct_plan** plan) {
  std::array<uint16_t, 64> table = {};
  if (divisors.len == sizeof(table)) {
    std::memcpy(table.data(), divisors.buf, sizeof(table));
    return exactdct_plan_quantised(table.data(), &options, plan);
  }
  std::array<uint8_t, 64> bits = {};
  bits.fill(fraction_bits);
  return exactdct_plan_fixed_point(bits.data(), &options, plan);
}

PyObject* Transform(PyObject*, PyObject* arguments) {
  exactdct_options options = exactdct_default_options();
  PyObject* object = nullptr;
  Buffer plane, divisors, out;
  uint8_t fraction_bits = 0;
  int threads = 1;
  if (!PyArg_ParseTuple(arguments, "Oiiy*biw*", &object, &options.sample_type, &options.sample_bits,
                        &divisors, &fraction_bits, &threads, &out) ||
      !plane.HoldPlane(object, options.sample_type == EXACTDCT_SAMPLE_U8 ? 1 : 2)) {
    return nullptr;
  }
  exactdct_plan* plan = nullptr;
  if (const auto status = MakePlan(divisors, fraction_bits, options, &plan)) return Raise(status);
  const exactdct_status status = WithoutGil([&] {
    // The buffer's exporter vouches for every row.
    return exactdct_transform_plane(plan, plane.buf, SIZE_MAX, static_cast<size_t>(plane.shape[1]),
                                    static_cast<size_t>(plane.shape[0]), plane.Stride(), out.buf,
                                    static_cast<size_t>(out.len), threads);
  });
  exactdct_plan_destroy(plan);
  return status == EXACTDCT_OK ? Py_NewRef(Py_None) : Raise(status);
}

PyObject* Version(PyObject*, PyObject*) { return PyUnicode_FromString(exactdct_version()); }

PyMethodDef methods[] = {
    {"create", Create, METH_VARARGS, nullptr},  {"plane_shapes", PlaneShapes, METH_O, nullptr},
    {"encode", Encode, METH_VARARGS, nullptr},  {"transform", Transform, METH_VARARGS, nullptr},
    {"version", Version, METH_NOARGS, nullptr}, {}};

PyModuleDef definition = {PyModuleDef_HEAD_INIT,
                          "exactdct._native",
                          nullptr,
                          0,
                          methods,
                          nullptr,
                          nullptr,
                          nullptr,
                          nullptr};

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming,bugprone-reserved-identifier): Python's name for it
PyMODINIT_FUNC PyInit__native() { return PyModuleDef_Init(&definition); }
