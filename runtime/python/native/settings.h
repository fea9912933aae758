#ifndef EXACTDCT_RUNTIME_PYTHON_NATIVE_SETTINGS_H_
#define EXACTDCT_RUNTIME_PYTHON_NATIVE_SETTINGS_H_

#include <array>
#include <cstdint>

#include "exactdct_encode.h"
#include "runtime/python/native/module.h"

namespace exactdct::python {

// The library's settings, but for a width and height, and all that they point to. They never change
// once Configure() has made them, so any thread may read them.
struct OwnedSettings {
  static constexpr const char* kName = "exactdct._native.Settings";

  ~OwnedSettings() { Py_XDECREF(fields); }

  exactdct_encode_settings ForSize(Py_ssize_t width, Py_ssize_t height) const {
    exactdct_encode_settings sized = settings;
    sized.width = static_cast<size_t>(width);
    sized.height = static_cast<size_t>(height);
    return sized;
  }

  exactdct_encode_settings settings = {};
  PyObject* fields = nullptr;  // owns the bytes of the markers and of the profile
  HeapArray<exactdct_marker> markers;
  std::array<exactdct_component, 4> components = {};
  std::array<std::array<uint16_t, 64>, 4> divisors = {};  // of each component
};

}  // namespace exactdct::python

#endif  // EXACTDCT_RUNTIME_PYTHON_NATIVE_SETTINGS_H_
