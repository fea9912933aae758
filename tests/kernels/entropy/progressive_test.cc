// A case that no picture brings, since the encoder's stripes are too short for it.
#include <gtest/gtest.h>

#include "kernels/entropy/entropy.h"
#include "tests/kernels/targets.h"

namespace exactdct {
namespace {

TEST(Bands, SplitARunThatOutgrowsItsSymbolJustBeforeACoefficient) {
  // Two empty blocks, and one whose coefficient ends the band.
  std::array<int16_t, 2 *kSlack> positions = {0, 0, 0, 1}, values = positions, lists[2];
  const BandScratch scratch = {.coded_values = lists[0].data(), .coded_keys = lists[1].data()};
  for (const Target target : KernelTargets()) {
    EobRun run = {.blocks = 32766};
    std::array<Symbol, kSlack> out = {};
    const size_t count = EntropyKernelFor(target).code_band(
        {values.data(), positions.data(), 4}, {1, 1, 0, 0}, scratch, &run, out.data());
    std::vector<std::pair<int, int>> found(count);
    for (size_t i = 0; i < count; ++i) found[i] = {out[i].index, out[i].bits};
    EXPECT_EQ(found, (decltype(found){{0xE0, 0x3FFF}, {0x00, 0}, {0x01, 1}})) << NameOf(target);
    EXPECT_EQ(run.blocks, 0U);
  }
}

}  // namespace
}  // namespace exactdct
