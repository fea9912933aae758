// A part of a file in memory. With no copy to make, every thread fetches its own pages.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_READERS_MAPPING_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_READERS_MAPPING_H_

#include <cstddef>
#include <cstdint>

namespace exactjpeg {

// If the file shrinks or its disk fails, it reads as zeros.
class Mapping {
 public:
  Mapping(int fd, uint64_t offset, size_t size);
  Mapping(const Mapping&) = delete;
  Mapping& operator=(const Mapping&) = delete;
  ~Mapping();

  // Null if the file cannot be mapped, or another mapping exists.
  const uint8_t* data() const { return data_; }

  // Whether all that was read from it so far was the file's.
  bool IsIntact() const;

 private:
  int fd_;
  uint64_t end_;
  const uint8_t* data_ = nullptr;
};

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_READERS_MAPPING_H_
