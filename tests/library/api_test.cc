// Bad arguments, the environment, and the promise not to allocate.
#include <gtest/gtest.h>
#include <malloc.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <set>

#include "tests/support/expected.h"

#ifndef EXACTDCT_SANITIZE  // the sanitizer has its own malloc
namespace {
thread_local size_t allocations = 0;
}

extern "C" void* __libc_malloc(size_t size);  // NOLINT(bugprone-reserved-identifier)
extern "C" EXACTDCT_API void* malloc(size_t size) noexcept {
  ++allocations;
  return __libc_malloc(size);
}

TEST(Allocation, NoneWhileTransforming) {
  const size_t at_start = allocations;
  const support::Plan plan(support::Filled<support::Divisors>(1), support::Options());
  const support::Blocks blocks = support::HardBlocks(8);
  const auto in = support::Stored(support::Options(), blocks[0].data(), 64 * blocks.size());
  std::vector<int16_t> out(2 * in.size());
  const size_t before = allocations;
  ASSERT_GT(before, at_start) << "the counter does not see malloc";
  EXPECT_EQ(exactdct_transform_blocks(plan.get(), in.data(), in.size(), blocks.size(), out.data(),
                                      2 * out.size()),
            EXACTDCT_OK);
  EXPECT_EQ(exactdct_transform_plane(plan.get(), in.data(), in.size(), 99, 99, 99, out.data(),
                                     2 * out.size(), 0),
            EXACTDCT_OK);
  EXPECT_EQ(allocations, before);
}
#endif

namespace support {
namespace {

exactdct_status Make(const exactdct_options* options,
                     const Divisors& divisors = Filled<Divisors>(1)) {
  exactdct_plan* plan = nullptr;
  const exactdct_status status = exactdct_plan_quantised(divisors.data(), options, &plan);
  EXPECT_EQ(plan != nullptr, status == EXACTDCT_OK);
  exactdct_plan_destroy(plan);
  return status;
}

template <class Change>
exactdct_status MakeWith(Change change) {
  exactdct_options options = exactdct_default_options();
  change(options);
  return Make(&options);
}

TEST(Plans, RefuseBadArguments) {
  exactdct_plan* plan = nullptr;
  Divisors divisors = Filled<Divisors>(1);
  FractionBits bits = {};
  EXPECT_EQ(Make(nullptr), EXACTDCT_OK);
  EXPECT_EQ(exactdct_plan_quantised(nullptr, nullptr, &plan), EXACTDCT_ERROR_NULL_POINTER);
  EXPECT_EQ(exactdct_plan_quantised(divisors.data(), nullptr, nullptr),
            EXACTDCT_ERROR_NULL_POINTER);
  EXPECT_EQ(exactdct_plan_fixed_point(nullptr, nullptr, &plan), EXACTDCT_ERROR_NULL_POINTER);
  EXPECT_EQ(exactdct_plan_error_free(nullptr, nullptr), EXACTDCT_ERROR_NULL_POINTER);
  EXPECT_EQ(exactdct_plan_zigzag(nullptr, nullptr, &plan), EXACTDCT_ERROR_NULL_POINTER);
  EXPECT_EQ(exactdct_plan_truncated(nullptr, nullptr, &plan), EXACTDCT_ERROR_NULL_POINTER);
  divisors[63] = 0;
  EXPECT_EQ(exactdct_plan_zigzag(divisors.data(), nullptr, &plan), EXACTDCT_ERROR_ZERO_DIVISOR);
  EXPECT_EQ(Make(nullptr, divisors), EXACTDCT_ERROR_ZERO_DIVISOR);
  bits[63] = 16;
  EXPECT_EQ(exactdct_plan_fixed_point(bits.data(), nullptr, &plan), EXACTDCT_ERROR_FRACTION_BITS);
  EXPECT_EQ(exactdct_plan_truncated(bits.data(), nullptr, &plan), EXACTDCT_ERROR_FRACTION_BITS);
  EXPECT_EQ(plan, nullptr);

  EXPECT_EQ(MakeWith([](auto& o) { o.size = 0; }), EXACTDCT_ERROR_OPTIONS_SIZE);
  EXPECT_EQ(MakeWith([](auto& o) { o.size += 8; }), EXACTDCT_ERROR_OPTIONS_SIZE);
  EXPECT_EQ(MakeWith([](auto& o) { o.sample_bits = 3; }), EXACTDCT_ERROR_SAMPLE_FORMAT);
  EXPECT_EQ(MakeWith([](auto& o) { o.sample_bits = 9; }), EXACTDCT_ERROR_SAMPLE_FORMAT);
  EXPECT_EQ(MakeWith([](auto& o) { o = Options(13); }), EXACTDCT_ERROR_SAMPLE_FORMAT);
  EXPECT_EQ(MakeWith([](auto& o) { o.sample_type = 3; }), EXACTDCT_ERROR_SAMPLE_FORMAT);
  EXPECT_EQ(MakeWith([](auto& o) { o.frs[63] = 4; }), EXACTDCT_ERROR_FRS);
  EXPECT_EQ(MakeWith([](auto& o) { o.estimator = 3; }), EXACTDCT_ERROR_ESTIMATOR);
  EXPECT_EQ(MakeWith([](auto& o) { o.target = "mmx"; }), EXACTDCT_ERROR_TARGET);
}

// The struct as 0.1.0 declared it, which programs and bindings have compiled in.
struct FirstOptions {
  size_t size;
  int sample_type, sample_bits;
  uint8_t frs[64];
  int estimator;
  const char* target;
};

TEST(Options, OfTheFirstReleaseAreFilledAndRead) {
  struct {
    FirstOptions options;
    uint8_t after[64];
  } caller;
  std::memset(&caller, 0xAB, sizeof(caller));
  auto* options = reinterpret_cast<exactdct_options*>(&caller.options);
  EXPECT_EQ(exactdct_init_options(nullptr, sizeof(FirstOptions)), EXACTDCT_ERROR_NULL_POINTER);
  for (const size_t size : {size_t{0}, sizeof(FirstOptions) - 1, sizeof(exactdct_options) + 8}) {
    EXPECT_EQ(exactdct_init_options(options, size), EXACTDCT_ERROR_OPTIONS_SIZE);
  }
  EXPECT_EQ(caller.options.frs[0], 0xAB);

  ASSERT_EQ(exactdct_init_options(options, sizeof(FirstOptions)), EXACTDCT_OK);
  EXPECT_EQ(caller.options.size, sizeof(FirstOptions));
  EXPECT_EQ(caller.options.sample_type, EXACTDCT_SAMPLE_U8);
  EXPECT_EQ(caller.options.sample_bits, 8);
  EXPECT_EQ(std::ranges::count(caller.options.frs, EXACTDCT_FRS_EXACT), 64);
  EXPECT_EQ(caller.options.estimator, EXACTDCT_ESTIMATOR_DEFAULT);
  EXPECT_EQ(caller.options.target, nullptr);
  EXPECT_EQ(std::ranges::count(caller.after, 0xAB), 64);
  EXPECT_EQ(Make(options), EXACTDCT_OK);
  caller.options.target = "mmx";
  EXPECT_EQ(Make(options), EXACTDCT_ERROR_TARGET);
}

// What lies after an old caller's struct is not its `dead_zone`.
TEST(Options, OfTheFirstReleaseHaveNoDeadZone) {
  const Blocks blocks = SeededBlocks(8, 4, 1);
  const auto divisors = Filled<Divisors>(16);
  exactdct_options options;
  std::memset(&options, 0xAB, sizeof(options));
  ASSERT_EQ(exactdct_init_options(&options, sizeof(FirstOptions)), EXACTDCT_OK);
  EXPECT_EQ(Plan(divisors, options).Transform(blocks), Expected(blocks).For(divisors));
  options.size = sizeof(options);
  EXPECT_EQ(Plan(divisors, options).Transform(blocks), Expected(blocks).For(divisors, true));
  EXPECT_NE(Expected(blocks).For(divisors, true), Expected(blocks).For(divisors));

  ASSERT_EQ(exactdct_init_options(&options, sizeof(options)), EXACTDCT_OK);
  EXPECT_EQ(options.dead_zone, 0);
}

TEST(Version, OfTheHeaderIsThatOfTheLibrary) {
  EXPECT_EQ(exactdct_version(), std::to_string(EXACTDCT_VERSION_MAJOR) + "." +
                                    std::to_string(EXACTDCT_VERSION_MINOR) + "." +
                                    std::to_string(EXACTDCT_VERSION_PATCH));
}

const char* Reported(const char* cap) { return std::string(cap) == "avx512bw" ? "avx512" : cap; }

TEST(Environment, CapsTheTargetUnlessTheOptionsDo) {
  for (const char* target : Targets()) {
    setenv("EXACTDCT_TARGET", target, 1);
    EXPECT_STREQ(exactdct_target(nullptr), Reported(target));
    EXPECT_STREQ(exactdct_target(Plan(Options()).get()), Reported(target));
  }
  setenv("EXACTDCT_TARGET", "Scalar", 1);
  EXPECT_STREQ(exactdct_target(nullptr), "scalar");
  setenv("EXACTDCT_TARGET", "avx3", 1);
  EXPECT_STREQ(exactdct_target(nullptr), "none");
  EXPECT_EQ(Make(nullptr), EXACTDCT_ERROR_TARGET);
  EXPECT_EQ(MakeWith([](auto& o) { o.target = "avx2"; }), EXACTDCT_OK);
  setenv("EXACTDCT_TARGET", "", 1);
  EXPECT_STREQ(exactdct_target(nullptr), Reported(Targets().front()));
  unsetenv("EXACTDCT_TARGET");
}

#ifdef __x86_64__
TEST(Environment, TheBestTargetOfTheCpuIsChosen) {
  const char* best = __builtin_cpu_supports("avx512vbmi2") ? "avx512"
                     : __builtin_cpu_supports("avx512bw")  ? "avx512bw"
                     : __builtin_cpu_supports("avx2")      ? "avx2"
                     : __builtin_cpu_supports("sse4.2")    ? "sse4"
                                                           : "scalar";
  EXPECT_STREQ(Targets().front(), best);
}
#endif

TEST(Transforms, RefuseBadArgumentsAndWriteNothing) {
  const Plan holder(Filled<Divisors>(1), Options(12));
  const exactdct_plan* plan = holder.get();
  const std::vector<uint8_t> samples(1024);
  std::vector<uint8_t> output(1024, 0xAB);
  const void* in = samples.data();
  void* out = output.data();
  const auto plane = exactdct_transform_plane;
  const auto blocks = exactdct_transform_blocks;
  const std::pair<exactdct_status, exactdct_status> outcomes[] = {
      {blocks(nullptr, in, 256, 2, out, 256), EXACTDCT_ERROR_NULL_POINTER},
      {blocks(plan, nullptr, 256, 2, out, 256), EXACTDCT_ERROR_NULL_POINTER},
      {blocks(plan, in, 256, 2, nullptr, 256), EXACTDCT_ERROR_NULL_POINTER},
      {blocks(plan, in, 255, 2, out, 256), EXACTDCT_ERROR_SHORT_INPUT},
      {blocks(plan, in, 256, 2, out, 255), EXACTDCT_ERROR_SHORT_OUTPUT},
      {blocks(plan, in, SIZE_MAX, SIZE_MAX / 128 + 2, out, SIZE_MAX), EXACTDCT_ERROR_SIZE_OVERFLOW},
      {blocks(plan, in, 0, 0, out, 0), EXACTDCT_OK},
      {plane(nullptr, in, 178, 9, 9, 20, out, 512, 1), EXACTDCT_ERROR_NULL_POINTER},
      {plane(plan, nullptr, 178, 9, 9, 20, out, 512, 1), EXACTDCT_ERROR_NULL_POINTER},
      {plane(plan, in, 178, 9, 9, 20, nullptr, 512, 1), EXACTDCT_ERROR_NULL_POINTER},
      {plane(plan, in, 178, 9, 9, 20, out, 512, -1), EXACTDCT_ERROR_THREADS},
      {plane(plan, in, 178, 9, 9, 17, out, 512, 1), EXACTDCT_ERROR_SHORT_STRIDE},
      {plane(plan, in, 178, 9, 9, -17, out, 512, 1), EXACTDCT_ERROR_SHORT_STRIDE},
      {plane(plan, in, 177, 9, 9, 20, out, 512, 1), EXACTDCT_ERROR_SHORT_INPUT},
      {plane(plan, in, 178, 9, 9, 20, out, 511, 1), EXACTDCT_ERROR_SHORT_OUTPUT},
      {plane(plan, in, SIZE_MAX, SIZE_MAX, 1, 20, out, SIZE_MAX, 1), EXACTDCT_ERROR_SIZE_OVERFLOW},
      {plane(plan, in, SIZE_MAX, 9, SIZE_MAX, 20, out, SIZE_MAX, 1), EXACTDCT_ERROR_SIZE_OVERFLOW},
      {plane(plan, in, SIZE_MAX, 9, 3, PTRDIFF_MIN, out, 512, 1), EXACTDCT_ERROR_SIZE_OVERFLOW},
      {plane(plan, in, 0, 0, 9, 0, out, 0, 1), EXACTDCT_OK},
      {plane(plan, in, 0, 9, 0, 20, out, 0, 1), EXACTDCT_OK}};
  for (size_t i = 0; i < std::size(outcomes); ++i) {
    EXPECT_EQ(outcomes[i].first, outcomes[i].second) << "call " << i;
  }
  EXPECT_EQ(std::ranges::count(output, 0xAB), 1024);
  EXPECT_EQ(plane(plan, in, 178, 9, 9, 20, out, 512, 1), EXACTDCT_OK);
}

// One sample just past either end of the range, in a full vector or in a row's tail.
void ExpectRangeErrors(const exactdct_options& options, size_t width, size_t height) {
  const Plan plan(Filled<Divisors>(1), options);
  std::vector<uint8_t> out((width + 7) / 8 * ((height + 7) / 8) * 128, 0xAB);
  const int limit = 1 << (options.sample_bits - 1);
  for (const size_t place : {size_t{0}, width - 1, width * height / 2, width * height - 1}) {
    for (const int value : {limit, -limit - 1}) {
      std::vector<int> samples(width * height);
      samples[place] = value;
      const std::vector<uint8_t> in = Stored(options, samples.data(), samples.size());
      const auto stride = static_cast<ptrdiff_t>(in.size() / height);
      ASSERT_EQ(exactdct_transform_plane(plan.get(), in.data(), in.size(), width, height, stride,
                                         out.data(), out.size(), 2),
                EXACTDCT_ERROR_SAMPLE_RANGE);
      ASSERT_EQ(exactdct_transform_blocks(plan.get(), in.data(), in.size(), samples.size() / 64,
                                          out.data(), out.size()),
                EXACTDCT_ERROR_SAMPLE_RANGE);
    }
  }
  EXPECT_EQ(static_cast<size_t>(std::ranges::count(out, 0xAB)), out.size());
}

TEST(Transforms, RefuseSamplesOutOfRange) {
  for (int bits = 4; bits <= 12; ++bits) {
    for (int type = bits >= 8 ? 1 : 0; type <= EXACTDCT_SAMPLE_S16; ++type) {
      for (exactdct_options options : Variants(Options(bits))) {
        options.sample_type = type;
        SCOPED_TRACE(Describe(options));
        ExpectRangeErrors(options, 67, 64);
      }
    }
  }
  ExpectRangeErrors(Options(12), 1024, 1024);  // large enough for two threads
}

TEST(Statuses, EachHasItsOwnMessage) {
  std::set<std::string> messages;
  for (int status = -1; status <= EXACTDCT_ERROR_JPEG_SCALING; ++status) {
    EXPECT_TRUE(messages.insert(exactdct_status_message(status)).second) << status;
  }
}

}  // namespace
}  // namespace support
