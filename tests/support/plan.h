// The public interface, wrapped so that tests speak in blocks and values.
#ifndef EXACTDCT_TESTS_SUPPORT_PLAN_H_
#define EXACTDCT_TESTS_SUPPORT_PLAN_H_

#include <memory>
#include <string>
#include <vector>

#include "exactdct.h"
#include "tests/support/blocks.h"

namespace support {

using Values = std::vector<int32_t>;

// The targets that this machine runs, best first.
std::vector<const char*> Targets();

// For unsigned samples in the smallest storage that holds them.
exactdct_options Options(int bits = 8, int frs = EXACTDCT_FRS_EXACT);

// `base` on every target, with each estimator.
std::vector<exactdct_options> Variants(const exactdct_options& base = Options());
std::string Describe(const exactdct_options& options);

// Level-shifted samples as the options say that they are stored.
std::vector<uint8_t> Stored(const exactdct_options& options, const int* samples, size_t count);
std::vector<uint8_t> Stored(const exactdct_options& options, const Blocks& blocks);

// Throws for any status but success.
void Check(exactdct_status status);

// Tables that ask for the other kind of quantised output, and of fixed-point output.
struct Zigzag {
  Divisors divisors;
};
struct Truncated {
  FractionBits fraction_bits;
};

class Plan {
 public:
  Plan(const Divisors& divisors, const exactdct_options& options);
  Plan(const FractionBits& fraction_bits, const exactdct_options& options);
  Plan(const Zigzag& table, const exactdct_options& options);
  Plan(const Truncated& table, const exactdct_options& options);
  explicit Plan(const exactdct_options& options);  // error-free

  const exactdct_plan* get() const { return plan_.get(); }
  size_t BlockBytes() const { return block_bytes_; }

  Values Decode(const uint8_t* output, size_t blocks) const;
  // Packed, `per_call` at a time, which mostly takes the row-parallel kernel.
  Values Transform(const Blocks& blocks, size_t per_call = SIZE_MAX) const;
  // Side by side, and repeated to fill whole batches on any target, which takes the batch kernel.
  Values TransformAsPlane(const Blocks& blocks) const;

 private:
  void Adopt(exactdct_plan* plan) { plan_.reset(plan, exactdct_plan_destroy); }

  std::shared_ptr<exactdct_plan> plan_;
  exactdct_options options_;
  size_t block_bytes_;
};

}  // namespace support

#endif  // EXACTDCT_TESTS_SUPPORT_PLAN_H_
