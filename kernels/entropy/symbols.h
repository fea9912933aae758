// A symbol before its code is known, and the tables that it indexes.
#ifndef EXACTDCT_KERNELS_ENTROPY_SYMBOLS_H_
#define EXACTDCT_KERNELS_ENTROPY_SYMBOLS_H_

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

namespace exactdct {

// A table pair is a DC table and an AC table. A scan needs at most one pair for each component.
inline constexpr size_t kMaxTablePairs = 4;
inline constexpr size_t kTablePairSize = 64 * 16;

// No run of zeros is this long, so its row of a table pair holds the DC symbols. In a scan with no
// DC table that row stands for bare bits, which have no code.
inline constexpr size_t kDcRow = 63;

// Runs of 16 and more stay whole, and are split when they are counted or packed.
constexpr size_t SymbolIndex(size_t table_pair, size_t run, size_t size) {
  return table_pair * kTablePairSize + 16 * run + size;
}

struct Symbol {
  uint16_t index;  // its SymbolIndex
  uint16_t bits;   // those that follow the code

  size_t Run() const { return index / 16 % 64; }
  size_t Size() const { return index % 16; }
};

constexpr Symbol MakeSymbol(size_t run, size_t size, size_t bits) {
  return {static_cast<uint16_t>(SymbolIndex(0, run, size)), static_cast<uint16_t>(bits)};
}

inline constexpr Symbol kZrl = MakeSymbol(15, 0, 0);
inline constexpr Symbol kFiller = MakeSymbol(kDcRow, 0, 0);  // no bits at all
inline constexpr size_t kMaxBareBits = 15;
inline constexpr size_t kMaxEobRun = 0x7FFF;

// EOBn of T.81 G.1.2.2, for 1 to kMaxEobRun blocks.
constexpr Symbol EobRunSymbol(size_t blocks) {
  const auto log = static_cast<size_t>(std::bit_width(blocks)) - 1;
  return MakeSymbol(log, 0, blocks - (size_t{1} << log));
}

using SymbolCounts = std::array<uint64_t, kMaxTablePairs * kTablePairSize>;

struct alignas(64) HuffmanCodes {
  // The length of a long run or a missing code: more than a word holds, so that one test finds it.
  static constexpr uint8_t kNoCode = 64;

  using ByteTable = std::array<uint8_t, kMaxTablePairs * kTablePairSize>;

  std::array<uint32_t, kMaxTablePairs * kTablePairSize> code;  // shifted to make room for the bits
  ByteTable length;                                            // with the bits
  ByteTable code_high, code_low;  // the code again, from the top of 16 bits, for vectors to look up
  size_t table_pairs;             // that are filled
};

}  // namespace exactdct

#endif  // EXACTDCT_KERNELS_ENTROPY_SYMBOLS_H_
