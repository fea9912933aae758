// Finds the pixels that Pillow lends through Arrow's C data interface.
#include <cstdint>

#include "runtime/python/native/module.h"

namespace exactdct::python {
namespace {

// The members of the interface's ArrowArray, as far as we read. Its layout is frozen.
struct ArrowArrayHead {
  static constexpr const char* kName = "arrow_array";

  int64_t length, null_count, offset, n_buffers, n_children;
  void** buffers;
  ArrowArrayHead** children;
};

}  // namespace

// Pillow's pixels are a list of fixed length, whose one child has a buffer of validity and then one
// of bytes.
PyObject* ArrowBytes(PyObject*, PyObject* capsule) {
  const auto* const pixels = FromCapsule<ArrowArrayHead>(capsule);
  if (pixels == nullptr) return nullptr;
  const ArrowArrayHead* const bytes = pixels->n_children == 1 ? pixels->children[0] : nullptr;
  if (bytes == nullptr || bytes->n_buffers != 2 || pixels->offset != 0 || bytes->offset != 0) {
    return PyErr_Format(PyExc_ValueError, "the Arrow array is not a plain list of pixels");
  }
  return Py_BuildValue("(NL)", PyLong_FromVoidPtr(bytes->buffers[1]),
                       static_cast<long long>(bytes->length));
}

}  // namespace exactdct::python
