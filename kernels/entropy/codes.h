// From Huffman tables to the codes by which symbols are packed.
#ifndef EXACTDCT_KERNELS_ENTROPY_CODES_H_
#define EXACTDCT_KERNELS_ENTROPY_CODES_H_

#include <algorithm>

#include "kernels/entropy/huffman.h"

namespace exactdct {

// Calls assign(value, code, length) for each code, as T.81 C.2 numbers them.
template <class Assign>
constexpr bool AssignCodes(const HuffmanTable& table, const Assign& assign) {
  if (table.Size() > table.values.size()) return false;
  uint32_t code = 0;
  const uint8_t* value = table.values.data();
  for (size_t length = 1; length <= 16; ++length, code *= 2) {
    for (size_t i = 0; i < table.codes_of_length[length - 1]; ++i) {
      if (!assign(*value++, code++, length)) return false;
    }
    if (code >> length != 0) return false;
  }
  return true;
}

// For a scan that has no use for one of the two.
inline constexpr HuffmanTable kNoTable = {};

// Table pairs are filled in order from 0. False if a table is not legal.
constexpr bool FillTablePair(const HuffmanTable& dc, const HuffmanTable& ac, size_t table_pair,
                             HuffmanCodes* codes) {
  uint32_t* const words = &codes->code[table_pair * kTablePairSize];
  uint8_t* const lengths = &codes->length[table_pair * kTablePairSize];
  uint8_t* const highs = &codes->code_high[table_pair * kTablePairSize];
  uint8_t* const lows = &codes->code_low[table_pair * kTablePairSize];
  codes->table_pairs = table_pair + 1;
  std::fill_n(lengths, kTablePairSize, HuffmanCodes::kNoCode);
  const auto enter = [&](size_t index, uint32_t code, size_t length, size_t bits) {
    if (lengths[index] != HuffmanCodes::kNoCode) return false;
    words[index] = code << bits;
    lengths[index] = static_cast<uint8_t>(length + bits);
    highs[index] = static_cast<uint8_t>(code << (16 - length) >> 8);
    lows[index] = static_cast<uint8_t>(code << (16 - length));
    return true;
  };
  const auto enter_dc = [&](size_t size, uint32_t code, size_t length) {
    return size < 16 && enter(SymbolIndex(0, kDcRow, size), code, length, size);
  };
  const auto enter_ac = [&](size_t value, uint32_t code, size_t length) {
    const bool ends_bands = value % 16 == 0 && value != kZrl.index;
    return enter(value, code, length, ends_bands ? value / 16 : value % 16);
  };
  return AssignCodes(dc, enter_dc) && AssignCodes(ac, enter_ac);
}

// Gives the DC row of a table pair that has no DC table to bits that have no code.
inline void AddBareBits(size_t table_pair, HuffmanCodes* codes) {
  for (uint8_t size = 0; size <= kMaxBareBits; ++size) {
    const size_t index = SymbolIndex(table_pair, kDcRow, size);
    codes->code[index] = codes->code_high[index] = codes->code_low[index] = 0;
    codes->length[index] = size;
  }
}

}  // namespace exactdct

#endif  // EXACTDCT_KERNELS_ENTROPY_CODES_H_
