// Huffman tables: from counts to the best table.
#ifndef EXACTDCT_KERNELS_ENTROPY_HUFFMAN_H_
#define EXACTDCT_KERNELS_ENTROPY_HUFFMAN_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "kernels/entropy/symbols.h"

namespace exactdct {

// As a DHT marker holds it.
struct HuffmanTable {
  std::array<uint8_t, 16> codes_of_length;  // from one bit
  std::array<uint8_t, 256> values;          // in the order of their codes

  constexpr size_t Size() const {
    size_t size = 0;
    for (const uint8_t codes : codes_of_length) size += codes;
    return size;
  }

  // Values past the last code do not count.
  bool operator==(const HuffmanTable& other) const {
    const size_t size = std::min(Size(), values.size());
    return codes_of_length == other.codes_of_length &&
           std::equal(values.data(), values.data() + size, other.values.data());
  }
};

using Histogram = std::array<uint64_t, 256>;  // by value

// These add a table pair's counts to a histogram.
void AddDcCounts(const SymbolCounts& counts, size_t table_pair, Histogram* histogram);
void AddAcCounts(const SymbolCounts& counts, size_t table_pair, Histogram* histogram);

// The table of T.81 K.2, with ties broken as libjpeg breaks them.
HuffmanTable OptimalTable(const Histogram& histogram);

}  // namespace exactdct

#endif  // EXACTDCT_KERNELS_ENTROPY_HUFFMAN_H_
