// Huffman tables: from counts to the best table, and from a table to its codes.
#ifndef EXACTDCT_KERNELS_ENTROPY_HUFFMAN_H_
#define EXACTDCT_KERNELS_ENTROPY_HUFFMAN_H_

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
};

using Histogram = std::array<uint64_t, 256>;  // by value

// These add a slot's counts to a histogram.
void AddDcCounts(const SymbolCounts& counts, size_t slot, Histogram* histogram);
void AddAcCounts(const SymbolCounts& counts, size_t slot, Histogram* histogram);

// The table of T.81 K.2, with ties broken as libjpeg breaks them.
HuffmanTable OptimalTable(const Histogram& histogram);

// Slots are filled in order from 0. Either table may be null, for a scan that has no use for it.
// False if one is not a legal table.
bool FillSlot(const HuffmanTable* dc, const HuffmanTable* ac, size_t slot, CodeBook* book);

}  // namespace exactdct

#endif  // EXACTDCT_KERNELS_ENTROPY_HUFFMAN_H_
