// Checks the golden hashes. It needs only the library, so it runs on every system.
//
//   golden_check [TARGET...]  checks those targets, or all that this build holds and this CPU runs
//   golden_check --compiled   lists the targets that this build holds
//   golden_check --skipped    lists those of them that this CPU cannot run
//
// A file of hashes that differs is printed as this build would write it.
#include <algorithm>
#include <cstdio>

#include "kernels/simd/targets.h"
#include "runtime/library/plan.h"
#include "tests/golden/cases.h"
#include "tests/golden/files.h"

namespace support {
namespace {

using Names = std::vector<std::string>;

constexpr int kSkipped = 77;  // the exit status if a target that was asked for cannot run

// Empty if the two kernels disagree.
Values ByBothKernels(const Plan& plan, const Blocks& blocks) {
  Values values = plan.TransformAsPlane(blocks);
  // A plan that the row-parallel kernel does not serve pays for a batch in each call.
  const bool is_shared = plan.get()->tables.share != exactdct::RowParallelShare::kNone;
  if (values != plan.Transform(blocks, is_shared ? 2 : SIZE_MAX)) values.clear();
  return values;
}

std::string TransformHashes(const exactdct_options& variant) {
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
        return ByBothKernels(Plan(table, options), blocks);
      });
      options.dead_zone = 1;
      text += DeadZoneLine(kNames[frs], bits, [&](const Blocks& some, const Divisors& divisors) {
        return ByBothKernels(Plan(divisors, options), some);
      });
    }
    text += HashLine("error-free", bits, ByBothKernels(Plan(options), blocks));
  }
  // A plane one block wide lies in memory as packed blocks do.
  const Blocks blocks = GoldenPlane();
  const std::vector<uint8_t> in = Stored(variant, blocks);
  const Plan plan(QualityDivisors(90), variant);
  std::vector<uint8_t> out(blocks.size() * plan.BlockBytes());
  Check(exactdct_transform_plane(plan.get(), in.data(), in.size(), 8, 8 * blocks.size(), 8,
                                 out.data(), out.size(), 2));
  return text + HashLine("exact-plane", 8, plan.Decode(out.data(), blocks.size()));
}

// Each file of hashes in this folder, and what makes its text for a target and estimator.
constexpr std::pair<const char*, std::string (*)(const exactdct_options&)> kSuites[] = {
    {"hashes.txt", TransformHashes}, {"files.txt", FileHashes}};

Names CompiledTargets() {
  Names names;
  for (size_t i = exactdct::kTargetNames.size(); i-- > 0;) {
    if (IsCompiled(static_cast<exactdct::Target>(i))) names.emplace_back(exactdct::kTargetNames[i]);
  }
  return names;
}

bool Runs(const std::string& target) {
  const std::vector<const char*> targets = Targets();
  return std::count(targets.begin(), targets.end(), target) != 0;
}

bool HashesHold(const std::string& target) {
  for (const exactdct_options& variant : Variants()) {
    if (variant.target != target) continue;
    for (const auto& [file, make] : kSuites) {
      const std::string hashes = make(variant);
      if (hashes == GoldenFile(file)) continue;
      std::fprintf(stderr, "%s differs from %s:\n", Describe(variant).c_str(), file);
      std::fputs(hashes.c_str(), stdout);
      return false;
    }
  }
  return true;
}

int Run(const Names& arguments) {
  const Names compiled = CompiledTargets();
  if (arguments == Names{"--compiled"} || arguments == Names{"--skipped"}) {
    for (const std::string& target : compiled) {
      if (arguments[0] == "--compiled" || !Runs(target)) std::puts(target.c_str());
    }
    return 0;
  }
  int status = 0;
  for (const std::string& target : arguments.empty() ? compiled : arguments) {
    if (std::count(compiled.begin(), compiled.end(), target) == 0) {
      throw std::runtime_error("this build has no target " + target);
    }
    if (!Runs(target)) {
      std::printf("%s: skipped, as it needs another CPU\n", target.c_str());
      if (!arguments.empty()) status = kSkipped;
      continue;
    }
    if (!HashesHold(target)) return 1;
    std::printf("%s: run, same hashes\n", target.c_str());
  }
  return status;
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
