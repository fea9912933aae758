// exactdct._native: the C interface on Python's buffers. The package around it chooses formats and
// checks arguments for clear messages. Here is only what keeps memory safe, whatever is passed.
// exactdct/_native.pyi gives each function's arguments.
#ifndef EXACTDCT_RUNTIME_PYTHON_NATIVE_MODULE_H_
#define EXACTDCT_RUNTIME_PYTHON_NATIVE_MODULE_H_

#include <Python.h>

#include <cstdlib>
#include <memory>
#include <new>
#include <span>

#include "exactdct.h"

namespace exactdct::python {

PyObject* Configure(PyObject* module, PyObject* arguments);
PyObject* Create(PyObject* module, PyObject* arguments);
PyObject* PlaneShapes(PyObject* module, PyObject* capsule);
PyObject* Encode(PyObject* module, PyObject* arguments);
PyObject* EncodeMany(PyObject* module, PyObject* arguments);
PyObject* TransformSamples(PyObject* module, PyObject* arguments);
PyObject* ArrowBytes(PyObject* module, PyObject* capsule);

// Raises the exception for a status, with `context` before its message, and returns null.
PyObject* Raise(exactdct_status status, const char* context = "");

template <class Call>
void WithoutGil(const Call& call) {
  PyThreadState* const state = PyEval_SaveThread();
  call();
  PyEval_RestoreThread(state);
}

// In place of std::vector, which would need the C++ runtime, and throw when memory runs out.
template <class T>
class HeapArray {
 public:
  HeapArray() = default;
  HeapArray(const HeapArray&) = delete;
  HeapArray& operator=(const HeapArray&) = delete;
  ~HeapArray() {
    std::destroy(items_.begin(), items_.end());
    std::free(items_.data());
  }

  // Once only. Raises MemoryError if it fails.
  [[nodiscard]] bool Allocate(size_t count) {
    auto* const first = static_cast<T*>(std::calloc(count + 1, sizeof(T)));
    if (first == nullptr) {
      PyErr_NoMemory();
      return false;
    }
    items_ = {first, count};
    std::uninitialized_value_construct(items_.begin(), items_.end());
    return true;
  }

  std::span<T> items() const { return items_; }

 private:
  std::span<T> items_;
};

// Null, with an exception raised, for any other object than NewCapsule<T>() made.
template <class T>
T* FromCapsule(PyObject* capsule) {
  return static_cast<T*>(PyCapsule_GetPointer(capsule, T::kName));
}

// A capsule that owns a new T, if init(T&) succeeds.
template <class T, class Init>
PyObject* NewCapsule(const Init& init) {
  static constexpr auto kDelete = [](T* object) {
    object->~T();
    std::free(object);
  };
  void* const memory = std::malloc(sizeof(T));
  if (memory == nullptr) return PyErr_NoMemory();
  T* const object = new (memory) T;
  const auto destroy = [](PyObject* self) { kDelete(FromCapsule<T>(self)); };
  PyObject* const capsule = init(*object) ? PyCapsule_New(object, T::kName, destroy) : nullptr;
  if (capsule == nullptr) kDelete(object);
  return capsule;
}

}  // namespace exactdct::python

#endif  // EXACTDCT_RUNTIME_PYTHON_NATIVE_MODULE_H_
