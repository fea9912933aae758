#ifndef EXACTDCT_RUNTIME_PYTHON_NATIVE_CODER_H_
#define EXACTDCT_RUNTIME_PYTHON_NATIVE_CODER_H_

#include <array>
#include <cstdlib>

#include "exactdct_encode.h"
#include "runtime/python/native/buffer.h"

namespace exactdct::python {

// What the library will read of a picture.
struct PictureLayout {
  struct PlaneShape {
    Py_ssize_t rows, samples;
  };

  PictureLayout() = default;
  explicit PictureLayout(const exactdct_encode_settings& settings);

  std::array<PlaneShape, 3> planes = {};  // a plane that the format lacks has no rows
  Py_ssize_t sample_bytes = 1;
};

struct HeldPicture {
  // Raises an exception unless the objects are planes of that layout.
  [[nodiscard]] bool Hold(const std::array<PyObject*, 3>& objects, const PictureLayout& layout);

  std::array<HeldBuffer, 3> planes;
};

struct FileBytes {
  FileBytes() = default;
  FileBytes(const FileBytes&) = delete;
  FileBytes& operator=(const FileBytes&) = delete;
  ~FileBytes() { std::free(data); }

  [[nodiscard]] bool Append(const void* bytes, size_t count);

  // The file as Python's bytes if the status is success, and else the status as an exception.
  PyObject* Result(exactdct_status status, const char* context = "") const;

  char* data = nullptr;
  size_t size = 0;  // if a limit on size could not be met, that of the smallest file instead
  size_t capacity = 0;
};

// An encoder of the library, and the memory in which its files are gathered. It needs no GIL.
struct FileCoder {
  ~FileCoder() { exactdct_encoder_destroy(encoder); }

  // In place of any earlier encoder.
  exactdct_status Create(const exactdct_encode_settings& settings);
  exactdct_status Encode(const HeldPicture& picture);

  exactdct_encoder* encoder = nullptr;
  FileBytes file;
};

}  // namespace exactdct::python

#endif  // EXACTDCT_RUNTIME_PYTHON_NATIVE_CODER_H_
