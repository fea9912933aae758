// The paper's designs before any quantiser: their success rates and their worst errors.
#include "tests/support/designs.h"

#include <cstdio>

#include "bench/accuracy/report.h"

namespace bench {
namespace {

using Rates = std::array<double, 7>;  // in per cent
constexpr Rates kTolerances = {10, 5, 1, 0.1, 0.05, 0.01, 0.005};
constexpr size_t kBlocks = 15000;

// The paper's table, in the order of kDesigns, at 4 and 8 bits.
constexpr Rates kPaper[3][2] = {{{99.9672, 99.9203, 99.6422, 96.3563, 92.7109, 64.8406, 42.1719},
                                 {99.9719, 99.9344, 99.6047, 96.3250, 92.7031, 64.7313, 41.9016}},
                                {{99.9900, 99.9822, 99.9178, 99.1111, 98.2000, 91.0667, 83.1244},
                                 {99.9589, 99.9511, 99.8733, 99.0389, 98.1278, 90.9867, 83.1767}},
                                {{99.1844, 98.2944, 91.6822, 55.1811, 45.0667, 30.6922, 22.8633},
                                 {99.1289, 98.2944, 91.4978, 55.0900, 45.0289, 30.7122, 22.8844}}};

Rates SuccessRates(int frs, int bits) {
  support::Random random(1);
  support::Blocks blocks(kBlocks);
  for (support::Block& block : blocks) {
    for (int& sample : block) sample = random.Between(0, (1 << bits) - 1);
  }
  // As residuals with a spare bit, the samples get no level shift.
  exactdct_options options = support::Options(bits + 1, frs);
  options.sample_type = EXACTDCT_SAMPLE_S16;
  const support::Values values =
      support::Plan(support::Filled<support::FractionBits>(15), options).Transform(blocks);
  const support::Expected expected(blocks);
  Rates rates = {};
  for (size_t i = 0; i < values.size(); ++i) {
    // The oracle's value of a true zero is only nearly zero.
    const double f = std::abs(expected.Real(i)) < 1e-25 ? 0 : expected.Real(i);
    const double error = std::abs(values[i] * 0x1p-15 - f);
    for (size_t k = 0; k < rates.size(); ++k) {
      if (error <= kTolerances[k] / 100 * std::abs(f)) rates[k] += 100.0 / (64 * kBlocks);
    }
  }
  return rates;
}

void PrintRates(const char* design, int bits, const char* source, const Rates& rates) {
  std::printf("| %-6s | %4d | %-6s |", design, bits, source);
  for (const double rate : rates) std::printf(" %7.2f |", rate);
  std::puts("");
}

}  // namespace

void PrintSuccessRates() {
  std::printf(
      "## Success rates\n\n"
      "The percentage of coefficients within each relative tolerance of the true DCT. Ours are "
      "for\n"
      "%zu blocks of uniform random unsigned samples (mt19937, seed 1) with no level shift, read\n"
      "at 15 fraction bits. The paper does not give its inputs, and its rates are mostly "
      "higher.\n\n"
      "| design | bits | source |",
      kBlocks);
  for (const double tolerance : kTolerances) std::printf(" %5g %% |", tolerance);
  std::puts("\n|---|--:|---|--:|--:|--:|--:|--:|--:|--:|");
  for (size_t i = 0; i < std::size(support::kDesigns); ++i) {
    const support::Design& design = support::kDesigns[i];
    for (const int bits : {4, 8}) {
      PrintRates(design.name, bits, "paper", kPaper[i][bits / 8]);
      PrintRates(design.name, bits, "ours", SuccessRates(design.frs, bits));
    }
  }
}

void PrintWorstErrors() {
  std::puts(
      "\n## Worst errors\n\n"
      "The largest error in F of each coefficient, over all blocks of 8-bit samples. Rows are\n"
      "vertical frequencies.");
  for (const support::Design& design : support::kDesigns) {
    std::printf("\n### %s\n\n", design.name);
    const std::array<double, 64> errors = support::WorstErrors(design.frs, 8);
    for (size_t i = 0; i < 64; ++i) std::printf("%12.5f%s", errors[i], i % 8 == 7 ? "\n" : "");
  }
}

}  // namespace bench
