// The cases behind hashes.txt. Every build, on every platform, must give those hashes.
#ifndef EXACTDCT_TESTS_GOLDEN_CASES_H_
#define EXACTDCT_TESTS_GOLDEN_CASES_H_

#include <fstream>
#include <functional>
#include <sstream>
#include <string>

#include "tests/support/plan.h"

namespace support {

inline std::string HashLine(const std::string& name, int bits, const Values& values) {
  uint64_t hash = 0xCBF29CE484222325;  // FNV-1a, a value at a time
  for (const int32_t value : values) hash = (hash ^ static_cast<uint32_t>(value)) * 0x100000001B3;
  std::ostringstream line;
  line << name << "-" << bits << " " << std::hex << (hash ^ hash >> 32) << "\n";
  return line.str();
}

inline constexpr int kGoldenDepths[] = {4, 8, 10, 12};

inline Blocks GoldenBlocks(int bits) {
  Blocks blocks = SeededBlocks(bits, 30, 2026);
  for (const Block& block : HardBlocks(bits)) blocks.push_back(block);
  return blocks;
}

// The lines of one depth and FRS. `transform` takes a table of either kind.
template <class Transform>
std::string GoldenLines(const std::string& frs, int bits, const Transform& transform) {
  Random random(bits);
  Values quantised = transform(RandomDivisors(random)), fixed;
  for (const int divisor : {1, 2, 3, 7, 16}) {
    for (const int32_t value : transform(Filled<Divisors>(divisor))) quantised.push_back(value);
  }
  for (const int fraction_bits : {0, 3, 15}) {
    for (const int32_t value : transform(Filled<FractionBits>(fraction_bits)))
      fixed.push_back(value);
  }
  return HashLine(frs + "-quantised", bits, quantised) + HashLine(frs + "-fixed", bits, fixed);
}

inline std::string GoldenFile() {
  std::ostringstream text;
  text << std::ifstream(GOLDEN_PATH).rdbuf();
  return text.str();
}

}  // namespace support

#endif  // EXACTDCT_TESTS_GOLDEN_CASES_H_
