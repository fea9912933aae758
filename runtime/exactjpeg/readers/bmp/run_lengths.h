// BMP's RLE4 and RLE8, indexed so that rows can be decoded in any order.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_READERS_BMP_RUN_LENGTHS_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_READERS_BMP_RUN_LENGTHS_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "runtime/exactjpeg/readers/bmp/header.h"

namespace exactjpeg {

class RunLengths {
 public:
  // Checks all the data. Keeps a reference to `header`.
  RunLengths(InputFile& input, const BmpHeader& header);

  uint64_t size() const { return size_; }

  // The palette indices of stored row `y`. A pixel that the data skips has index 0.
  void Decode(size_t y, Bytes& indices) const;

 private:
  struct Place {
    size_t at = 0;  // in the data
    size_t x = 0;
    size_t y = 0;
  };

  // Decodes until the row changes, into `indices` unless that is null.
  Place Run(Place place, uint8_t* indices) const;

  const BmpHeader& header_;
  std::string name_;
  std::string data_;
  std::vector<std::optional<Place>> starts_;
  uint64_t size_ = 0;
};

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_READERS_BMP_RUN_LENGTHS_H_
