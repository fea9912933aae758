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

// Enough 8-bit blocks for two threads.
inline Blocks GoldenPlane() {
  const Blocks some = GoldenBlocks(8);
  Blocks blocks(8200);
  for (size_t i = 0; i < blocks.size(); ++i) blocks[i] = some[i % some.size()];
  return blocks;
}

// The lines of one depth and FRS. `transform` takes a table of any kind.
template <class Transform>
std::string GoldenLines(const std::string& frs, int bits, const Transform& transform) {
  Random random(bits);
  Values quantised = transform(RandomDivisors(random)), fixed, truncated;
  for (const int divisor : {1, 2, 3, 7, 16}) {
    for (const int32_t value : transform(Filled<Divisors>(divisor))) quantised.push_back(value);
  }
  for (const int fraction_bits : {0, 3, 15}) {
    const auto table = Filled<FractionBits>(fraction_bits);
    for (const int32_t value : transform(table)) fixed.push_back(value);
    for (const int32_t value : transform(Truncated{table})) truncated.push_back(value);
  }
  return HashLine(frs + "-quantised", bits, quantised) + HashLine(frs + "-fixed", bits, fixed) +
         HashLine(frs + "-zigzag", bits, transform(Zigzag{QualityDivisors(98)})) +
         HashLine(frs + "-truncated", bits, truncated);
}

// The line of one depth and FRS with a dead zone. `transform` takes blocks and divisors.
template <class Transform>
std::string DeadZoneLine(const std::string& frs, int bits, const Transform& transform) {
  Random random(bits);
  Values values;
  const auto add = [&](const Blocks& blocks, const Divisors& divisors) {
    for (const int32_t value : transform(blocks, divisors)) values.push_back(value);
  };
  const Blocks blocks = GoldenBlocks(bits);
  add(blocks, RandomDivisors(random));
  add(blocks, QualityDivisors(50));
  for (const int divisor : {1, 2, 7}) add(blocks, Filled<Divisors>(divisor));
  for (const HardCase& entry : DeadZoneCases()) {
    if (entry.bits == bits) add({entry.block}, Filled<Divisors>(entry.divisor));
  }
  return HashLine(frs + "-dead-zone", bits, values);
}

inline std::string GoldenFile(const std::string& name = "hashes.txt") {
  std::ostringstream text;
  text << std::ifstream(GOLDEN_PATH + name).rdbuf();
  return text.str();
}

}  // namespace support

#endif  // EXACTDCT_TESTS_GOLDEN_CASES_H_
