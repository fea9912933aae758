#include "runtime/python/native/module.h"

namespace exactdct::python {
namespace {

// The library's messages name its own constants and fields, which mean nothing in Python. These are
// the statuses with such a message that the package's checks cannot rule out.
const char* MessageOf(exactdct_status status) {
  switch (status) {
    case EXACTDCT_ERROR_SAMPLE_RANGE:
      return "a sample is outside the range of the precision";
    case EXACTDCT_ERROR_COLOUR_SPACE:
      return "a grey file cannot be made from this colour space";
    case EXACTDCT_ERROR_TARGET:
      return "the environment variable EXACTDCT_TARGET must be avx512, avx512bw, avx2, sse4, "
             "neon or scalar";
    case EXACTDCT_ERROR_ESTIMATOR:
      return "the environment variable EXACTDCT_ESTIMATOR must be shift-add or multiply";
    default:
      return exactdct_status_message(status);
  }
}

PyObject* Version(PyObject*, PyObject*) { return PyUnicode_FromString(exactdct_version()); }

PyMethodDef methods[] = {{"configure", Configure, METH_VARARGS, nullptr},
                         {"create", Create, METH_VARARGS, nullptr},
                         {"plane_shapes", PlaneShapes, METH_O, nullptr},
                         {"encode", Encode, METH_VARARGS, nullptr},
                         {"encode_many", EncodeMany, METH_VARARGS, nullptr},
                         {"transform", TransformSamples, METH_VARARGS, nullptr},
                         {"arrow_bytes", ArrowBytes, METH_O, nullptr},
                         {"version", Version, METH_NOARGS, nullptr},
                         {}};

PyModuleDef_Slot slots[] = {
#ifdef Py_GIL_DISABLED
    {Py_mod_gil, Py_MOD_GIL_NOT_USED},
#endif
    {}};

PyModuleDef definition = {PyModuleDef_HEAD_INIT,
                          "exactdct._native",
                          nullptr,
                          0,
                          methods,
                          slots,
                          nullptr,
                          nullptr,
                          nullptr};

}  // namespace

PyObject* Raise(exactdct_status status, const char* context) {
  // The only write callback here fails when memory runs out.
  if (status == EXACTDCT_ERROR_NO_MEMORY || status == EXACTDCT_ERROR_WRITE) {
    return PyErr_Format(PyExc_MemoryError, "%sout of memory", context);
  }
  return PyErr_Format(PyExc_ValueError, "%s%s", context, MessageOf(status));
}

}  // namespace exactdct::python

// NOLINTNEXTLINE(readability-identifier-naming,bugprone-reserved-identifier): Python's name for it
PyMODINIT_FUNC PyInit__native() { return PyModuleDef_Init(&exactdct::python::definition); }
