// Test inputs. They depend on nothing but their seed, so they are the same on every platform.
#ifndef EXACTDCT_TESTS_SUPPORT_BLOCKS_H_
#define EXACTDCT_TESTS_SUPPORT_BLOCKS_H_

#include <array>
#include <cstdint>
#include <random>
#include <span>
#include <string>
#include <vector>

namespace support {

using Block = std::array<int, 64>;  // level-shifted samples
using Blocks = std::vector<Block>;
using Divisors = std::array<uint16_t, 64>;
using FractionBits = std::array<uint8_t, 64>;

// The standard fixes this engine's output, but not that of its distributions.
class Random {
 public:
  explicit Random(uint32_t seed) : engine_(seed) {}
  // For a fuzzer: numbers come from these bytes while they last, as few for each as its range
  // needs.
  explicit Random(std::span<const uint8_t> bytes) : engine_(0), bytes_(bytes) {}

  int Between(int low, int high) {
    const uint32_t range = high - low + 1U;
    return low + static_cast<int>(Next(range <= 0x100 ? 1 : range <= 0x10000 ? 2 : 4) % range);
  }
  bool OneIn(int n) { return Between(1, n) == 1; }

 private:
  uint32_t Next(size_t count) {
    if (bytes_.empty()) return static_cast<uint32_t>(engine_());
    uint32_t number = 0;
    for (; count != 0 && !bytes_.empty(); --count, bytes_ = bytes_.subspan(1)) {
      number = number << 8 | bytes_.front();
    }
    return number;
  }

  std::mt19937 engine_;
  std::span<const uint8_t> bytes_;
};

template <class Table>
Table Filled(int value) {
  Table table;
  table.fill(static_cast<typename Table::value_type>(value));
  return table;
}

// Divisors spread over every magnitude up to 65535.
Divisors RandomDivisors(Random& random);

// The luminance table of T.81 annex K, scaled as libjpeg scales it for a quality of 1 to 100.
Divisors QualityDivisors(int quality);

// `each` blocks of each kind: noise, faint noise, flat, two-level, checkerboard, ramp and sparse.
Blocks SeededBlocks(int bits, int each, uint32_t seed);

// A line of vectors/hard-cases.txt.
struct HardCase {
  std::string kind;
  int bits, coefficient, divisor, expected;
  Block block;
};
const std::vector<HardCase>& HardCases();
Blocks HardBlocks(int bits);

// Each line of vectors/dead-zone-cases.txt, and its negative.
const std::vector<HardCase>& DeadZoneCases();

}  // namespace support

#endif  // EXACTDCT_TESTS_SUPPORT_BLOCKS_H_
