// Many pictures, shared out among OpenMP threads while the GIL is released once.
#include <atomic>
#include <cstdio>
#include <tuple>
#include <utility>

#include "runtime/library/threads.h"
#include "runtime/python/native/coder.h"
#include "runtime/python/native/module.h"
#include "runtime/python/native/settings.h"

namespace exactdct::python {
namespace {

struct PictureJob {
  [[nodiscard]] bool Read(PyObject* tuple) {
    PyObject* capsule = nullptr;
    std::array<PyObject*, 3> planes = {Py_None, Py_None, Py_None};
    auto& [first, second, third] = planes;
    if (PyArg_ParseTuple(tuple, "OnnO|OO", &capsule, &width, &height, &first, &second, &third) ==
        0) {
      return false;
    }
    owned = FromCapsule<OwnedSettings>(capsule);
    return owned != nullptr && picture.Hold(planes, PictureLayout(owned->ForSize(width, height)));
  }

  bool IsLike(const PictureJob& other) const {
    return std::tie(owned, width, height) == std::tie(other.owned, other.width, other.height);
  }

  const OwnedSettings* owned = nullptr;  // the caller's tuple keeps it alive
  Py_ssize_t width = 0, height = 0;
  HeldPicture picture;
  exactdct_status status = EXACTDCT_OK;
  FileBytes file;
};

exactdct_status RunJob(PictureJob& job, bool needs_encoder, int threads, FileCoder& coder) {
  if (needs_encoder) {
    exactdct_encode_settings settings = job.owned->ForSize(job.width, job.height);
    settings.threads = threads;
    if (const exactdct_status status = coder.Create(settings)) return status;
  }
  if (const exactdct_status status = coder.Encode(job.picture)) {
    job.file.size = coder.file.size;
    return status;
  }
  // The coder's buffer has grown already, and the copy takes no more memory than it needs.
  return job.file.Append(coder.file.data, coder.file.size) ? EXACTDCT_OK : EXACTDCT_ERROR_NO_MEMORY;
}

// Jobs are taken in order, and a failure ends the taking. So all jobs before the first that failed
// are done, and the error does not depend on the threads.
void RunJobs(std::span<PictureJob> jobs, int threads) {
  std::atomic<size_t> next = 0;
  const auto work = [&](int threads_in_picture) {
    FileCoder coder;
    const PictureJob* last = nullptr;
    for (size_t i = next++; i < jobs.size(); i = next++) {
      PictureJob& job = jobs[i];
      job.status = RunJob(job, last == nullptr || !job.IsLike(*last), threads_in_picture, coder);
      if (job.status != EXACTDCT_OK) next = jobs.size();
      last = &job;
    }
  };
  // With fewer pictures than threads, the threads share each picture instead.
  const auto team = static_cast<int>(AllowedThreads(threads));
  if (team > 1 && std::cmp_less_equal(team, jobs.size())) {
#pragma omp parallel num_threads(team)
    work(1);
  } else {
    work(threads);
  }
}

}  // namespace

PyObject* EncodeMany(PyObject*, PyObject* arguments) {
  PyObject* tuples = nullptr;
  int threads = 0;
  HeapArray<PictureJob> held;
  if (PyArg_ParseTuple(arguments, "O!i", &PyTuple_Type, &tuples, &threads) == 0 ||
      !held.Allocate(static_cast<size_t>(PyTuple_Size(tuples)))) {
    return nullptr;
  }
  if (threads < 0) return Raise(EXACTDCT_ERROR_THREADS);
  const std::span<PictureJob> jobs = held.items();
  for (Py_ssize_t i = 0; PictureJob & job : jobs) {
    if (!job.Read(PyTuple_GetItem(tuples, i++))) return nullptr;
  }
  WithoutGil([&] { RunJobs(jobs, threads); });

  PyObject* const files = PyList_New(PyTuple_Size(tuples));
  if (files == nullptr) return nullptr;
  for (Py_ssize_t i = 0; const PictureJob& job : jobs) {
    char context[32] = "";
    if (job.status != EXACTDCT_OK) std::snprintf(context, sizeof(context), "images[%zd]: ", i);
    PyObject* const file = job.file.Result(job.status, context);
    if (file == nullptr || PyList_SetItem(files, i++, file) != 0) {
      Py_DECREF(files);
      return nullptr;
    }
  }
  return files;
}

}  // namespace exactdct::python
