// One picture at a time, by a coder that Python keeps.
#include <atomic>

#include "runtime/python/native/coder.h"
#include "runtime/python/native/module.h"
#include "runtime/python/native/settings.h"

namespace exactdct::python {
namespace {

struct KeptCoder : FileCoder {
  static constexpr const char* kName = "exactdct._native.Coder";

  exactdct_status SetQuality(int wanted) {
    if (wanted == quality) return EXACTDCT_OK;
    const exactdct_status status = exactdct_encoder_set_quality(encoder, wanted);
    if (status == EXACTDCT_OK) quality = wanted;
    return status;
  }

  PictureLayout layout;
  int quality = 0;
  std::atomic<bool> is_busy = false;
};

}  // namespace

PyObject* Create(PyObject*, PyObject* arguments) {
  PyObject* capsule = nullptr;
  Py_ssize_t width = 0, height = 0;
  if (PyArg_ParseTuple(arguments, "Onn", &capsule, &width, &height) == 0) return nullptr;
  const auto* const owned = FromCapsule<OwnedSettings>(capsule);
  if (owned == nullptr) return nullptr;
  return NewCapsule<KeptCoder>([settings = owned->ForSize(width, height)](KeptCoder& coder) {
    coder.layout = PictureLayout(settings);
    coder.quality = settings.quality;
    const exactdct_status status = coder.Create(settings);
    if (status != EXACTDCT_OK) Raise(status);
    return status == EXACTDCT_OK;
  });
}

PyObject* PlaneShapes(PyObject*, PyObject* capsule) {
  const auto* const coder = FromCapsule<KeptCoder>(capsule);
  if (coder == nullptr) return nullptr;
  const auto [a, b, c] = coder->layout.planes;
  const char* const form = b.rows == 0 ? "[(nn)]" : c.rows == 0 ? "[(nn)(nn)]" : "[(nn)(nn)(nn)]";
  return Py_BuildValue(form, a.rows, a.samples, b.rows, b.samples, c.rows, c.samples);
}

PyObject* Encode(PyObject*, PyObject* arguments) {
  PyObject* capsule = nullptr;
  std::array<PyObject*, 3> planes = {Py_None, Py_None, Py_None};
  auto& [first, second, third] = planes;
  int quality = 0;
  if (PyArg_ParseTuple(arguments, "OiO|OO", &capsule, &quality, &first, &second, &third) == 0) {
    return nullptr;
  }
  auto* const coder = FromCapsule<KeptCoder>(capsule);
  HeldPicture picture;
  if (coder == nullptr || !picture.Hold(planes, coder->layout)) return nullptr;
  if (coder->is_busy.exchange(true)) {
    return PyErr_Format(PyExc_RuntimeError, "another thread has this coder");
  }
  exactdct_status status = coder->SetQuality(quality);
  if (status == EXACTDCT_OK) WithoutGil([&] { status = coder->Encode(picture); });
  PyObject* const file = coder->file.Result(status);
  coder->is_busy = false;
  return file;
}

}  // namespace exactdct::python
