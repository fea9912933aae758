// A symbol before its code is known, and the tables that it indexes.
#ifndef EXACTDCT_KERNELS_ENTROPY_SYMBOLS_H_
#define EXACTDCT_KERNELS_ENTROPY_SYMBOLS_H_

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

namespace exactdct {

// A chapter of the code book is a DC table and an AC table. A scan needs at most one a component.
inline constexpr size_t kChapters = 4;
inline constexpr size_t kChapterSize = 64 * 16;

// No run of zeros is this long, so its row of a chapter holds the DC symbols. In a scan with no DC
// table that row stands for bare bits, which have no code.
inline constexpr size_t kDcRow = 63;

// Runs of 16 and more stay whole, and are split when they are counted or packed.
constexpr size_t SymbolIndex(size_t chapter, size_t run, size_t size) {
  return chapter * kChapterSize + 16 * run + size;
}

struct Symbol {
  uint16_t index;
  uint16_t bits;  // those that follow the code

  size_t Run() const { return index / 16 % 64; }
  size_t Size() const { return index % 16; }
};

constexpr Symbol MakeSymbol(size_t run, size_t size, size_t bits) {
  return {static_cast<uint16_t>(SymbolIndex(0, run, size)), static_cast<uint16_t>(bits)};
}

inline constexpr Symbol kSixteenZeros = MakeSymbol(15, 0, 0);
inline constexpr Symbol kFiller = MakeSymbol(kDcRow, 0, 0);  // no bits at all
inline constexpr size_t kMostBareBits = 15;
inline constexpr size_t kLongestRun = 0x7FFF;

// EOBn of T.81 G.1.2.2, for 1 to kLongestRun blocks.
constexpr Symbol EndOfBands(size_t blocks) {
  const auto log = static_cast<size_t>(std::bit_width(blocks)) - 1;
  return MakeSymbol(log, 0, blocks - (size_t{1} << log));
}

using SymbolCounts = std::array<uint64_t, kChapters * kChapterSize>;

struct alignas(64) CodeBook {
  // The length of a long run or a missing code: more than a word holds, so that one test finds it.
  static constexpr uint8_t kNoCode = 64;

  using Bytes = std::array<uint8_t, kChapters * kChapterSize>;

  std::array<uint32_t, kChapters * kChapterSize> code;  // shifted left to make room for the bits
  Bytes length;                                         // with the bits
  Bytes code_high, code_low;  // the code again, from the top of 16 bits, for vectors to look up
  size_t chapters;            // that are filled
};

}  // namespace exactdct

#endif  // EXACTDCT_KERNELS_ENTROPY_SYMBOLS_H_
