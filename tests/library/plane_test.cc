// Planes of every shape, and threads.
#include <gtest/gtest.h>
#include <pthread.h>

#include <cstring>
#include <filesystem>
#include <thread>

#include "tests/support/expected.h"
#include "tests/support/guarded.h"
#include "tests/support/picture.h"

namespace support {
namespace {

struct Layout {
  size_t padding = 0;  // bytes between rows
  bool bottom_up = false;
  bool flush_at_end = true;
  int threads = 1;
};

Values TransformPlane(const Plan& plan, const exactdct_options& options, const Picture& picture,
                      const Layout& layout) {
  const std::vector<uint8_t> packed =
      Stored(options, picture.samples.data(), picture.samples.size());
  const size_t row = packed.size() / picture.height, step = row + layout.padding;
  const size_t size = (picture.height - 1) * step + row;
  const Guarded in(size, layout.flush_at_end);
  std::memset(in.data(), 0x7F, size);  // out of range for most depths, so padding must go unread
  const auto stride = static_cast<ptrdiff_t>(layout.bottom_up ? -step : step);
  uint8_t* top = in.data() + (layout.bottom_up ? size - row : 0);
  for (size_t y = 0; y < picture.height; ++y) {
    std::memcpy(top + static_cast<ptrdiff_t>(y) * stride, &packed[y * row], row);
  }
  const size_t blocks = (picture.width + 7) / 8 * ((picture.height + 7) / 8);
  const size_t out_size = blocks * plan.BlockBytes(), misalignment = layout.padding % 2;
  const Guarded out(out_size + misalignment, layout.flush_at_end);
  Check(exactdct_transform_plane(plan.get(), top, size, picture.width, picture.height, stride,
                                 out.data(), out_size, layout.threads));
  return plan.Decode(out.data(), blocks);
}

// Cut from one field of noise, so that the oracle sees most blocks more than once.
Picture Noise(size_t width, size_t height, int bits) {
  return Draw(width, height, [&](size_t x, size_t y) {
    const auto hash = static_cast<uint32_t>((x % 88 * 40 + y % 40 + 1) * 2654435761U);
    return static_cast<int>((hash ^ hash >> 15) * 2246822519U >> (32 - bits)) - (1 << (bits - 1));
  });
}

TEST(Plane, EverySizeTo33BetweenGuardPages) {
  const Divisors divisors = QualityDivisors(97);
  for (const int bits : {8, 11}) {
    for (size_t size = 0; size < 33 * 33; ++size) {
      const Picture picture = Noise(size % 33 + 1, size / 33 + 1, bits);
      const Values expected = Expected(picture.ToBlocks()).For(divisors);
      const size_t row = picture.width * (bits > 8 ? 2 : 1);
      for (const char* target : Targets()) {
        exactdct_options options = Options(bits);
        options.target = target;
        for (const bool flush_at_end : {false, true}) {
          const Layout layout = {row % 2 + 1 + 2 * (size % 3), size % 5 == 0, flush_at_end};
          ASSERT_EQ(
              Mismatch(TransformPlane(Plan(divisors, options), options, picture, layout), expected),
              "")
              << picture.width << "x" << picture.height << ", " << Describe(options);
        }
      }
    }
  }
}

// Wide enough for whole segments, which are read in place, mixed with copied edges.
TEST(Plane, WideOnesInEveryOutput) {
  Random random(1);
  for (int round = 0; round < 60; ++round) {
    const int bits = random.Between(4, 12);
    const Picture picture =
        Noise(random.Between(1, 600), random.Between(1, round % 6 ? 40 : 300), bits);
    const Blocks blocks = picture.ToBlocks();
    const Layout layout = {static_cast<size_t>(random.Between(0, 3)), random.OneIn(2),
                           random.OneIn(2)};
    for (const char* target : Targets()) {
      exactdct_options options = Options(bits, round % 8 < 4 ? round % 4 : 0);
      options.target = target;
      if (round % 3 == 0) options.sample_type = EXACTDCT_SAMPLE_S16;
      for (const Plan& plan : {Plan(Filled<Divisors>(1), options),
                               Plan(Filled<FractionBits>(round % 16), options), Plan(options)}) {
        ASSERT_EQ(Mismatch(TransformPlane(plan, options, picture, layout), plan.Transform(blocks)),
                  "")
            << "round " << round << ", " << Describe(options);
      }
    }
  }
}

size_t ThreadsInProcess() {
  return std::distance(std::filesystem::directory_iterator("/proc/self/task"), {});
}

TEST(Threads, SmallJobsStayOnTheCallerAndLargeOnesSpread) {
  // A new thread has no OpenMP team yet.
  std::thread([] {
    const Plan plan(QualityDivisors(75), Options());
    const size_t before = ThreadsInProcess();
    TransformPlane(plan, Options(), Noise(256, 256, 8), {.threads = 8});
    TransformPlane(plan, Options(), Noise(1920, 1080, 8), {.threads = 1});
    EXPECT_EQ(ThreadsInProcess(), before);
    TransformPlane(plan, Options(), Noise(1920, 1080, 8), {.threads = 3});
    EXPECT_EQ(ThreadsInProcess(), before + 2);
  }).join();
}

TEST(Threads, NeverChangeTheResult) {
  for (const int bits : {8, 12}) {
    const Picture picture = Noise(1917, 1075, bits);
    const Values expected = Expected(picture.ToBlocks()).For(QualityDivisors(90));
    const Plan plan(QualityDivisors(90), Options(bits));
    for (const int threads : {0, 1, 2, 3, 7, 1000000}) {
      EXPECT_EQ(
          Mismatch(TransformPlane(plan, Options(bits), picture, {.threads = threads}), expected),
          "");
    }
  }
}

TEST(Threads, ShareOnePlan) {
  const Plan plan(Filled<Divisors>(1), Options());
  std::vector<std::jthread> threads;
  threads.reserve(6);
  for (uint32_t seed = 0; seed < 6; ++seed) {
    threads.emplace_back([&plan, seed] {
      const Blocks blocks = SeededBlocks(8, 20, seed);
      const Values expected = Expected(blocks).For(Filled<Divisors>(1));
      for (int i = 0; i < 100; ++i) ASSERT_EQ(Mismatch(plan.Transform(blocks), expected), "");
    });
  }
}

#if defined(__OPTIMIZE__) && !defined(EXACTDCT_SANITIZE)
TEST(Threads, Need64KiBOfStackAtMost) {
  const auto transform = [](void*) -> void* {
    for (exactdct_options options : Variants(Options(12))) {
      options.frs[63] = EXACTDCT_FRS_DM;  // the deepest calls, beside those of the hard cases
      const Plan plan(Filled<Divisors>(1), options);
      const Picture picture = Draw(20, 20, [](size_t, size_t) { return 0; });
      EXPECT_EQ(TransformPlane(plan, options, picture, {}), Values(9 * 64));
      plan.Transform(HardBlocks(12));
    }
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setguardsize(&attributes, 1 << 20);  // too wide for a frame to step over
  pthread_attr_setstacksize(&attributes, std::max<size_t>(64 << 10, PTHREAD_STACK_MIN));
  pthread_t thread;
  ASSERT_EQ(pthread_create(&thread, &attributes, transform, nullptr), 0);
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
}
#endif

}  // namespace
}  // namespace support
