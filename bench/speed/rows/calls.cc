// Calls of a few blocks, as a video encoder makes them, with the blocks in the cache.
#include <algorithm>
#include <bit>
#include <memory>

#include "bench/speed/rows/catalogue.h"
#include "bench/speed/rows/reference.h"
#include "tests/support/expected.h"

// libjpeg-turbo's own SIMD routines, which only its static library offers.
extern "C" {
int jsimd_can_fdct_islow();
void jsimd_fdct_islow(int16_t* block);
void jsimd_quantize(int16_t* out, const uint16_t* reciprocals, int16_t* block);
}

namespace bench {
namespace {

// A tenth of the blocks of a frame's luma. A run passes over them ten times.
constexpr size_t kCallBlocks = 3240, kCallPasses = 10;

struct CallData {
  exactdct_options format;
  support::Divisors divisors;
  support::Blocks blocks;
  support::Values expected;
  alignas(64) int16_t out[kCallBlocks][64];

  support::Values Output() const { return {out[0], out[0] + 64 * kCallBlocks}; }
};
using SharedCallData = std::shared_ptr<CallData>;

SharedCallData MakeCallData(const Image& photograph, bool residuals) {
  auto data = std::make_shared<CallData>();
  const Picture luma = Component(photograph, 0);
  // The frame less the next one of a slow pan.
  const Picture difference = support::Draw(kWidth, kHeight, [&](size_t x, size_t y) {
    const size_t moved = std::min(y + 1, kHeight - 1) * kWidth + std::min(x + 2, kWidth - 1);
    return luma.samples[y * kWidth + x] - luma.samples[moved];
  });
  const support::Blocks all = (residuals ? difference : luma).ToBlocks();
  data->format = support::Options(residuals ? 9 : 8);
  if (residuals) data->format.sample_type = EXACTDCT_SAMPLE_S16;
  // For residuals, MPEG's flat matrix at a scale of 8.
  data->divisors =
      residuals ? support::Filled<support::Divisors>(16) : support::QualityDivisors(75);
  for (size_t i = 0; i < kCallBlocks; ++i) {
    data->blocks.push_back(all[kCallPasses * i]);
    ReferenceDct(data->blocks[i], data->divisors.data(), data->out[i]);
  }
  data->expected = data->Output();
  return data;
}

// The peer gets level-shifted words, ready in place. So after its first pass it works on its own
// leavings, which takes the same time.
Contender IslowCalls(const SharedCallData& data) {
  struct Work {
    alignas(64) int16_t blocks[kCallBlocks][64];
    alignas(64) uint16_t reciprocals[3][64];  // (|x| + [1]) * [0] >> 16, and that * [2] >> 16
  };
  const auto work = std::make_shared<Work>();
  for (size_t i = 0; i < 64; ++i) {
    const uint32_t divisor = 8U * data->divisors[i];  // islow's output is 8 F
    const auto bits = static_cast<uint32_t>(std::bit_width(divisor - 1)) - 1;
    const uint32_t one = 1U << (16 + bits);
    const bool rounds_down = one % divisor != 0 && one % divisor <= divisor / 2;
    work->reciprocals[0][i] =
        static_cast<uint16_t>((one + (rounds_down ? 0 : divisor - 1)) / divisor);
    work->reciprocals[1][i] = static_cast<uint16_t>(divisor / 2 + (rounds_down ? 1 : 0));
    work->reciprocals[2][i] = static_cast<uint16_t>(1U << (16 - bits));
  }
  for (size_t i = 0; i < kCallBlocks; ++i) {
    std::ranges::copy(data->blocks[i], work->blocks[i]);
  }
  const auto pass = [data, work] {
    for (size_t i = 0; i < kCallBlocks; ++i) {
      jsimd_fdct_islow(work->blocks[i]);
      jsimd_quantize(data->out[i], work->reciprocals[0], work->blocks[i]);
    }
  };
  pass();
  double wrong = 0;
  for (size_t i = 0; i < data->expected.size(); ++i) {
    const int error = std::abs(data->out[i / 64][i % 64] - data->expected[i]);
    if (error > 1) throw std::runtime_error("libjpeg-turbo's routines did not give a DCT");
    wrong += error;
  }
  const auto run = [pass] {
    for (size_t i = 0; i < kCallPasses; ++i) {
      pass();
    }
  };
  return {.run = run,
          .blocks = kCallPasses * kCallBlocks,
          .misrounded = wrong / static_cast<double>(data->expected.size())};
}

Contender OurCalls(const SharedCallData& data, const Method& method, const char* target,
                   size_t per_call) {
  exactdct_options options = method.On(target, data->format.sample_bits);
  options.sample_type = data->format.sample_type;
  const support::Plan plan(data->divisors, options);
  const auto run = [data, plan, per_call, in = support::Stored(options, data->blocks)] {
    const size_t in_bytes = in.size() / kCallBlocks;
    exactdct_status status = EXACTDCT_OK;
    for (size_t pass = 0; pass < kCallPasses; ++pass) {
      for (size_t i = 0; i < kCallBlocks; i += per_call) {
        const size_t count = std::min(per_call, kCallBlocks - i);
        status |= exactdct_transform_blocks(plan.get(), &in[i * in_bytes], count * in_bytes, count,
                                            data->out[i], count * sizeof(data->out[i]));
      }
    }
    support::Check(status);
  };
  std::fill_n(data->out[0], 64 * kCallBlocks, INT16_MIN);
  run();
  const std::string mismatch = support::Mismatch(data->Output(), data->expected);
  if (!mismatch.empty()) throw std::runtime_error(mismatch);
  return {.run = run, .blocks = kCallPasses * kCallBlocks, .misrounded = 0};
}

}  // namespace

void AddCalls(const Image& photograph, Rows& rows) {
  if (jsimd_can_fdct_islow() == 0) return;
  const char* best = support::Targets().front();
  for (const bool residuals : {false, true}) {
    const Lazy<SharedCallData> data(
        [&photograph, residuals] { return MakeCallData(photograph, residuals); });
    rows.Open(residuals ? "calls, 9-bit residuals" : "calls, 8-bit samples", kIslow,
              [=] { return IslowCalls(*data); });
    for (const Method& method : {kShiftAdd, kMultiply}) {
      for (const size_t count : {1, 6, 256}) {
        rows.Add(method.NameOn(best) + ", " + std::to_string(count) + " a call",
                 [=] { return OurCalls(*data, method, best, count); });
      }
    }
  }
}

}  // namespace bench
