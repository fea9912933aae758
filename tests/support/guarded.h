#ifndef EXACTDCT_TESTS_SUPPORT_GUARDED_H_
#define EXACTDCT_TESTS_SUPPORT_GUARDED_H_

#include <sys/mman.h>
#include <unistd.h>
#if __has_include(<sanitizer/asan_interface.h>)
#include <sanitizer/asan_interface.h>
#endif

#include <cstdint>
#include <new>

namespace support {

// A buffer between two pages that fault when touched, flush against one of them.
class Guarded {
 public:
  explicit Guarded(size_t size, bool flush_at_end = true) {
    const auto page = static_cast<size_t>(sysconf(_SC_PAGESIZE));
    const size_t usable = (size + page - 1) / page * page;
    mapped_ = usable + 2 * page;
    base_ = mmap(nullptr, mapped_, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    data_ = static_cast<uint8_t*>(base_) + page;
    if (base_ == MAP_FAILED || mprotect(data_, usable, PROT_READ | PROT_WRITE) != 0) {
      throw std::bad_alloc();
    }
    if (flush_at_end) data_ += usable - size;
  }
  Guarded(const Guarded&) = delete;
  Guarded& operator=(const Guarded&) = delete;
  ~Guarded() {
#ifdef ASAN_UNPOISON_MEMORY_REGION  // or what the encoder forbade would outlast the mapping
    ASAN_UNPOISON_MEMORY_REGION(base_, mapped_);
#endif
    munmap(base_, mapped_);
  }

  uint8_t* data() const { return data_; }

 private:
  void* base_;
  size_t mapped_;
  uint8_t* data_;
};

}  // namespace support

#endif  // EXACTDCT_TESTS_SUPPORT_GUARDED_H_
