#include "tests/support/plan.h"

#include <algorithm>
#include <cstring>
#include <stdexcept>

#include "runtime/library/plan.h"

namespace support {

std::vector<const char*> Targets() {
  std::vector<const char*> targets;
  for (size_t i = exactdct::kTargetNames.size(); i-- > 0;) {
    exactdct_options options = Options();
    options.target = exactdct::kTargetNames[i];
    if (Plan(options).get()->kernel->target == static_cast<exactdct::Target>(i)) {
      targets.push_back(options.target);
    }
  }
  return targets;
}

exactdct_options Options(int bits, int frs) {
  exactdct_options options = exactdct_default_options();
  options.sample_type = bits <= 8 ? EXACTDCT_SAMPLE_U8 : EXACTDCT_SAMPLE_U16;
  options.sample_bits = bits;
  std::memset(options.frs, frs, sizeof(options.frs));
  return options;
}

std::vector<exactdct_options> Variants(const exactdct_options& base) {
  std::vector<exactdct_options> variants;
  for (const char* target : Targets()) {
    for (const int estimator : {EXACTDCT_ESTIMATOR_SHIFT_ADD, EXACTDCT_ESTIMATOR_MULTIPLY}) {
      variants.push_back(base);
      variants.back().target = target;
      variants.back().estimator = estimator;
    }
  }
  return variants;
}

std::string Describe(const exactdct_options& options) {
  return std::string(options.target != nullptr ? options.target : "default target") +
         ", estimator " + std::to_string(options.estimator) + ", sample type " +
         std::to_string(options.sample_type) + ", " + std::to_string(options.sample_bits) +
         " bits" + (options.dead_zone != 0 ? ", dead zone" : "");
}

std::vector<uint8_t> Stored(const exactdct_options& options, const int* samples, size_t count) {
  const int level = options.sample_type == EXACTDCT_SAMPLE_S16 ? 0 : 1 << (options.sample_bits - 1);
  const bool wide = options.sample_type != EXACTDCT_SAMPLE_U8;
  std::vector<uint8_t> bytes(wide ? 2 * count : count);
  for (size_t i = 0; i < count; ++i) {
    const auto word = static_cast<uint16_t>(samples[i] + level);
    if (wide) {
      std::memcpy(&bytes[2 * i], &word, 2);
    } else {
      bytes[i] = static_cast<uint8_t>(word);
    }
  }
  return bytes;
}

std::vector<uint8_t> Stored(const exactdct_options& options, const Blocks& blocks) {
  std::vector<int> samples;
  for (const Block& block : blocks) samples.insert(samples.end(), block.begin(), block.end());
  return Stored(options, samples.data(), samples.size());
}

void Check(exactdct_status status) {
  if (status != EXACTDCT_OK) throw std::runtime_error(exactdct_status_message(status));
}

Plan::Plan(const Divisors& divisors, const exactdct_options& options)
    : options_(options), block_bytes_(64 * sizeof(int16_t)) {
  exactdct_plan* plan = nullptr;
  Check(exactdct_plan_quantised(divisors.data(), &options, &plan));
  Adopt(plan);
}

Plan::Plan(const FractionBits& fraction_bits, const exactdct_options& options)
    : options_(options), block_bytes_(64 * sizeof(int32_t)) {
  exactdct_plan* plan = nullptr;
  Check(exactdct_plan_fixed_point(fraction_bits.data(), &options, &plan));
  Adopt(plan);
}

Plan::Plan(const Zigzag& table, const exactdct_options& options)
    : options_(options), block_bytes_(64 * sizeof(int16_t)) {
  exactdct_plan* plan = nullptr;
  Check(exactdct_plan_zigzag(table.divisors.data(), &options, &plan));
  Adopt(plan);
}

Plan::Plan(const Truncated& table, const exactdct_options& options)
    : options_(options), block_bytes_(64 * sizeof(int32_t)) {
  exactdct_plan* plan = nullptr;
  Check(exactdct_plan_truncated(table.fraction_bits.data(), &options, &plan));
  Adopt(plan);
}

Plan::Plan(const exactdct_options& options)
    : options_(options), block_bytes_(256 * sizeof(int32_t)) {
  exactdct_plan* plan = nullptr;
  Check(exactdct_plan_error_free(&options, &plan));
  Adopt(plan);
}

Values Plan::Decode(const uint8_t* output, size_t blocks) const {
  if (block_bytes_ == 64 * sizeof(int16_t)) {
    std::vector<int16_t> words(64 * blocks);
    std::memcpy(words.data(), output, blocks * block_bytes_);
    return {words.begin(), words.end()};
  }
  Values values(blocks * block_bytes_ / sizeof(int32_t));
  std::memcpy(values.data(), output, blocks * block_bytes_);
  return values;
}

Values Plan::Transform(const Blocks& blocks, size_t per_call) const {
  const std::vector<uint8_t> in = Stored(options_, blocks);
  std::vector<uint8_t> out(blocks.size() * block_bytes_);
  for (size_t first = 0, count = 0; first < blocks.size(); first += count) {
    const size_t in_bytes = in.size() / blocks.size();
    count = std::min(per_call, blocks.size() - first);
    Check(exactdct_transform_blocks(get(), &in[first * in_bytes], count * in_bytes, count,
                                    &out[first * block_bytes_], count * block_bytes_));
  }
  return Decode(out.data(), blocks.size());
}

Values Plan::TransformAsPlane(const Blocks& blocks) const {
  const size_t count = (blocks.size() + 31) / 32 * 32;
  std::vector<int> samples(64 * count);
  for (size_t row = 0; row < 8 * count; ++row) {
    std::copy_n(&blocks[row % count % blocks.size()][row / count * 8], 8, &samples[8 * row]);
  }
  const std::vector<uint8_t> in = Stored(options_, samples.data(), samples.size());
  std::vector<uint8_t> out(count * block_bytes_);
  Check(exactdct_transform_plane(get(), in.data(), in.size(), 8 * count, 8,
                                 static_cast<ptrdiff_t>(in.size() / 8), out.data(), out.size(), 1));
  return Decode(out.data(), blocks.size());
}

}  // namespace support
