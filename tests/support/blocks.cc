#include "tests/support/blocks.h"

#include <algorithm>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace support {
namespace {

std::vector<HardCase> ReadCases(const std::string& path) {
  std::vector<HardCase> all;
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    if (line.empty() || line[0] == '#') continue;
    std::istringstream fields(line);
    HardCase& entry = all.emplace_back();
    int v = 0, u = 0;
    double gap = 0;
    fields >> entry.kind >> entry.bits >> v >> u >> entry.divisor >> entry.expected >> gap;
    entry.coefficient = 8 * v + u;
    for (int& sample : entry.block) {
      if (!(fields >> sample)) throw std::runtime_error("short line in " + path);
      sample -= 1 << (entry.bits - 1);
    }
  }
  if (all.empty()) throw std::runtime_error("cannot read " + path);
  return all;
}

}  // namespace

Divisors RandomDivisors(Random& random) {
  Divisors divisors;
  for (uint16_t& divisor : divisors) {
    divisor = static_cast<uint16_t>(random.Between(1, (1 << random.Between(1, 16)) - 1));
  }
  return divisors;
}

Divisors QualityDivisors(int quality) {
  Divisors table = {16, 11, 10, 16, 24,  40,  51,  61,  12, 12, 14, 19, 26,  58,  60,  55,
                    14, 13, 16, 24, 40,  57,  69,  56,  14, 17, 22, 29, 51,  87,  80,  62,
                    18, 22, 37, 56, 68,  109, 103, 77,  24, 35, 55, 64, 81,  104, 113, 92,
                    49, 64, 78, 87, 103, 121, 120, 101, 72, 92, 95, 98, 112, 100, 103, 99};
  const int percent = quality < 50 ? 5000 / quality : 200 - 2 * quality;
  for (uint16_t& entry : table) {
    entry = static_cast<uint16_t>(std::max((entry * percent + 50) / 100, 1));
  }
  return table;
}

Blocks SeededBlocks(int bits, int each, uint32_t seed) {
  Random random(seed);
  const int low = -(1 << (bits - 1)), high = -low - 1;
  Blocks blocks;
  for (int n = 0; n < each; ++n) {
    // Every other round uses the extremes, where an overflow would show.
    const int a = n % 2 == 0 ? low : random.Between(low, high);
    const int b = n % 2 == 0 ? high : random.Between(low, high);
    const int cell = 1 << random.Between(0, 2), phase = random.Between(0, 1);
    const int across = random.Between(-9, 9), down = random.Between(-9, 9);
    const auto add = [&](auto sample) {
      Block& block = blocks.emplace_back();
      for (int i = 0; i < 64; ++i) block[i] = std::clamp(sample(i % 8, i / 8), low, high);
    };
    add([&](int, int) { return random.Between(low, high); });
    add([&](int, int) { return a + random.Between(-2, 2); });
    add([&](int, int) { return phase == 0 ? a : b; });
    add([&](int, int) { return random.OneIn(2) ? a : b; });
    add([&](int x, int y) { return (x / cell + y / cell + phase) % 2 == 0 ? a : b; });
    add([&](int x, int y) { return a / 2 + (across * x + down * y + 128) / 8; });
    add([&](int x, int y) { return x == y && random.OneIn(2) ? a : b; });
  }
  return blocks;
}

const std::vector<HardCase>& HardCases() {
  static const std::vector<HardCase> cases = ReadCases(VECTORS_PATH "hard-cases.txt");
  return cases;
}

const std::vector<HardCase>& DeadZoneCases() {
  static const std::vector<HardCase> cases = [] {
    std::vector<HardCase> all;
    for (HardCase& entry : ReadCases(VECTORS_PATH "dead-zone-cases.txt")) {
      all.push_back(entry);
      entry.expected = -entry.expected;
      for (int& sample : entry.block) sample = -sample;
      all.push_back(entry);
    }
    return all;
  }();
  return cases;
}

Blocks HardBlocks(int bits) {
  Blocks blocks;
  for (const HardCase& entry : HardCases()) {
    if (entry.bits == bits) blocks.push_back(entry.block);
  }
  return blocks;
}

}  // namespace support
