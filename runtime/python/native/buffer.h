#ifndef EXACTDCT_RUNTIME_PYTHON_NATIVE_BUFFER_H_
#define EXACTDCT_RUNTIME_PYTHON_NATIVE_BUFFER_H_

#include <Python.h>

#include <cstdlib>

namespace exactdct::python {

// An object's memory, which stays where it is for as long as this holds it.
struct HeldBuffer : Py_buffer {
  HeldBuffer() : Py_buffer() {}
  HeldBuffer(const HeldBuffer&) = delete;
  HeldBuffer& operator=(const HeldBuffer&) = delete;
  ~HeldBuffer() { PyBuffer_Release(this); }

  // Rows of samples that lie side by side. A third axis is allowed only in a contiguous array.
  bool HoldPlane(PyObject* object, Py_ssize_t sample_bytes) {
    if (PyObject_GetBuffer(object, this, PyBUF_STRIDES) != 0) return false;
    const bool has_rows = ndim == 2 ? (shape[1] == 1 || strides[1] == itemsize) &&
                                          std::abs(Stride()) >= RowSamples() * itemsize
                                    : ndim == 3 && PyBuffer_IsContiguous(this, 'C') != 0;
    if (has_rows && itemsize == sample_bytes) return true;
    PyErr_SetString(PyExc_ValueError, "a plane must be rows of adjacent samples of the right size");
    return false;
  }

  Py_ssize_t RowSamples() const { return ndim == 2 ? shape[1] : shape[1] * shape[2]; }
  Py_ssize_t Stride() const { return shape[0] == 1 ? RowSamples() * itemsize : strides[0]; }
};

}  // namespace exactdct::python

#endif  // EXACTDCT_RUNTIME_PYTHON_NATIVE_BUFFER_H_
