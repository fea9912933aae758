// Finds the blocks with an edge at black or white, and moves those samples outward. The compiler
// vectorises these loops.
#if defined(EXACTDCT_KERNELS_COLOUR_OVERSHOOT_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_COLOUR_OVERSHOOT_INL_H_
#undef EXACTDCT_KERNELS_COLOUR_OVERSHOOT_INL_H_
#else
#define EXACTDCT_KERNELS_COLOUR_OVERSHOOT_INL_H_
#endif

#include <algorithm>
#include <array>
#include <cstring>

#include "kernels/colour/colour.h"
#include "kernels/simd/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

// Taking 1 from each byte sets a top bit that was clear only at a zero, or above one.
HWY_INLINE bool HasZeroByte(uint64_t bytes) {
  return ((bytes - 0x0101010101010101) & ~bytes & 0x8080808080808080) != 0;
}

// From the least and the greatest sample of each of a block's columns. Most blocks have neither
// black nor white, or on a page are all white, and leave at once.
HWY_INLINE bool HasClippedEdge(const uint8_t* least, const uint8_t* most) {
  uint64_t lows, highs;
  std::memcpy(&lows, least, 8);
  std::memcpy(&highs, most, 8);
  if (HWY_LIKELY(!HasZeroByte(lows) && !HasZeroByte(~highs)) || lows == ~uint64_t{0}) return false;
  return *std::max_element(most, most + 8) - *std::min_element(least, least + 8) > kOvershootRange;
}

using BlockSamples = std::array<uint8_t, 64>;

// The last of the `width` columns is repeated to fill the block.
HWY_INLINE BlockSamples BlockAt(const std::array<const uint8_t*, 8>& rows, size_t x, size_t width) {
  BlockSamples block;
  if (HWY_LIKELY(x + 8 <= width)) {
    for (size_t y = 0; y < 8; ++y) std::memcpy(&block[8 * y], rows[y] + x, 8);
  } else {
    for (size_t i = 0; i < 64; ++i) block[i] = rows[i / 8][std::min(x + i % 8, width - 1)];
  }
  return block;
}

// False if no sample moves. Else the block is put after the last one that was found.
HWY_INLINE bool MoveOutward(const BlockSamples& block, int amount, OvershotBlocks& found) {
  uint8_t blacks = 0, whites = 0;
  for (const uint8_t sample : block) {
    blacks = static_cast<uint8_t>(blacks + (sample == 0 ? 1 : 0));
    whites = static_cast<uint8_t>(whites + (sample == 255 ? 1 : 0));
  }
  if (std::max(blacks, whites) < kOvershootSamples) return false;
  const int16_t clipped = whites >= blacks ? 255 : 0;
  const auto outside = static_cast<int16_t>(whites >= blacks ? 255 + amount : -amount);
  std::array<int16_t, 64> moved;
  for (size_t i = 0; i < 64; ++i) {
    const int16_t sample = block[i];
    moved[i] = static_cast<int16_t>((sample == clipped ? outside : sample) - 128);
  }
  for (size_t y = 0; y < 8; ++y) std::copy_n(&moved[8 * y], 8, &found.samples[y][8 * found.count]);
  return true;
}

inline void Overshoot(const Strip& strip, size_t first, int amount, OvershotBlocks& found) {
  std::array<const uint8_t*, 8> rows = strip.rows;
  for (const uint8_t*& row : rows) row += first;
  const size_t width = std::min(strip.width - first, kOvershootWidth);
  std::array<uint8_t, kOvershootWidth + 8> least, most;
  for (size_t x = 0; x < width; ++x) {
    uint8_t low = 255, high = 0;
    EXACTDCT_UNROLL
    for (const uint8_t* row : rows) {
      low = std::min(low, row[x]);
      high = std::max(high, row[x]);
    }
    least[x] = low;
    most[x] = high;
  }
  if (width == 0) return;
  std::fill_n(&least[width], 8, least[width - 1]);
  std::fill_n(&most[width], 8, most[width - 1]);

  for (size_t x = 0; x < width; x += 8) {
    if (HasClippedEdge(&least[x], &most[x]) &&
        MoveOutward(BlockAt(rows, x, width), amount, found)) {
      const size_t block = (first + x) / 8;
      const size_t place =
          strip.places != nullptr ? strip.places[block] : block * 64 * sizeof(int16_t);
      found.places[found.count++] = static_cast<uint32_t>(strip.out + place - found.out);
    }
  }
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
