// golden_check TARGET...: checks that every target here gives hashes.txt, and that those named are
// among them. It needs only the library, so it also runs under emulation.
#include <algorithm>
#include <cstdio>

#include "tests/golden/cases.h"

namespace support {
namespace {

std::string Hashes(const exactdct_options& variant) {
  constexpr const char* kNames[] = {"exact", "dm", "ef437", "ef12"};
  std::string text;
  for (const int bits : kGoldenDepths) {
    const Blocks blocks = GoldenBlocks(bits);
    exactdct_options options;
    for (int frs = 0; frs < 4; ++frs) {
      options = Options(bits, frs);
      options.target = variant.target;
      options.estimator = variant.estimator;
      text += GoldenLines(kNames[frs], bits, [&](const auto& table) {
        return Plan(table, options).Transform(blocks);
      });
    }
    text += HashLine("error-free", bits, Plan(options).Transform(blocks));
  }
  return text;
}

int Run(std::vector<std::string> wanted) {
  for (const exactdct_options& variant : Variants()) {
    const std::string hashes = Hashes(variant);
    if (hashes != GoldenFile()) {
      std::fprintf(stderr, "%s, estimator %d, differs from hashes.txt:\n", variant.target,
                   variant.estimator);
      std::fputs(hashes.c_str(), stdout);
      return 1;
    }
    std::erase(wanted, variant.target);
    std::fprintf(stderr, "%s, estimator %d: same hashes\n", variant.target, variant.estimator);
  }
  for (const std::string& name : wanted) std::fprintf(stderr, "%s did not run\n", name.c_str());
  return wanted.empty() ? 0 : 1;
}

}  // namespace
}  // namespace support

int main(int argc, char** argv) {
  try {
    return support::Run({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
