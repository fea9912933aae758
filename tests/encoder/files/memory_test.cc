// What the encoder takes from the heap and the stack, and a heap that runs out.
#include <dlfcn.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <atomic>
#include <cstring>

#include "exactdct_jpeg.h"
#include "tests/encoder/files/encoding.h"
#include "tests/encoder/files/transcoding.h"
#include "tests/support/stack.h"

#ifdef EXACTDCT_SANITIZE
#define REAL(function) __interceptor_##function
#else
#define REAL(function) __libc_##function
#endif

extern "C" void* REAL(malloc)(size_t size);  // NOLINT(bugprone-reserved-identifier)
extern "C" void REAL(free)(void* block);     // NOLINT(bugprone-reserved-identifier)

namespace {

// While one exists, it sees the library's own calls of malloc, and not those of OpenMP or the test.
struct WatchedHeap {
  explicit WatchedHeap(size_t failing_call = SIZE_MAX) : failing_call_(failing_call) {
    current = this;
  }
  ~WatchedHeap() { current = nullptr; }

  void* Allocate(size_t size, const void* caller) {
    Dl_info theirs, ours;
    if (dladdr(caller, &theirs) == 0 || dladdr(exactdct_version(), &ours) == 0 ||
        theirs.dli_fbase != ours.dli_fbase) {
      return REAL(malloc)(size);
    }
    const size_t call = calls++;
    bytes += size;
    void* const block = call == failing_call_ ? nullptr : REAL(malloc)(size);
    if (block != nullptr) std::memset(block, 0xA5, size);  // so that no test relies on zeros
    return blocks_.at(call) = block;
  }

  void Forget(void* block) {
    for (size_t i = 0; i < calls; ++i) {
      if (blocks_[i] == block) blocks_[i] = nullptr;
    }
  }

  bool IsEmpty() const {
    return std::ranges::all_of(blocks_, [](void* block) { return block == nullptr; });
  }

  static inline WatchedHeap* current = nullptr;
  std::atomic<size_t> calls = 0, bytes = 0;

 private:
  size_t failing_call_;
  std::array<std::atomic<void*>, 2048> blocks_ = {};
};

}  // namespace

// The loader calls these before the sanitizer is ready.
extern "C" EXACTDCT_API __attribute__((no_sanitize("address"))) void* malloc(size_t size) noexcept {
  return WatchedHeap::current != nullptr
             ? WatchedHeap::current->Allocate(size, __builtin_return_address(0))
             : REAL(malloc)(size);
}

extern "C" EXACTDCT_API __attribute__((no_sanitize("address"))) void free(void* block) noexcept {
  if (WatchedHeap::current != nullptr) WatchedHeap::current->Forget(block);
  REAL(free)(block);
}

// The leak checker forgives what the loader keeps, but now cannot see that the loader asked for it.
// NOLINTNEXTLINE(bugprone-reserved-identifier)
extern "C" EXACTDCT_API const char* __lsan_default_suppressions() { return "leak:ld-linux"; }

namespace support {
namespace {

exactdct_status EncodeTo(Bytes* file, exactdct_encoder* encoder, const Band& band, size_t rows) {
  file->clear();
  exactdct_output output = WritingTo(file);
  return exactdct_encode_rows(encoder, &band.pixels, 0, rows, &output);
}

void ExpectEachAllocationToBeAbleToFail(const FileSettings& settings) {
  const Image image = Mosaic(settings, 0);
  const Band band(image, settings);
  const Bytes expected = Encode(settings, image);
  size_t failures = 0;
  for (size_t call = 0, calls = 1; call < calls; ++call) {
    const WatchedHeap heap(call);
    exactdct_encoder* encoder = nullptr;
    Bytes file;
    exactdct_status status = exactdct_encoder_create(&settings, &encoder);
    if (status == EXACTDCT_OK) status = EncodeTo(&file, encoder, band, settings.height);
    if (status != EXACTDCT_OK) {
      ++failures;
      ASSERT_EQ(status, EXACTDCT_ERROR_NO_MEMORY) << "call " << call;
      ASSERT_LT(file.size(), expected.size());
      if (encoder != nullptr) Check(EncodeTo(&file, encoder, band, settings.height));
    }
    ASSERT_TRUE(encoder == nullptr || file == expected) << "call " << call;
    exactdct_encoder_destroy(encoder);
    ASSERT_TRUE(heap.IsEmpty()) << "call " << call;
    calls = heap.calls + 1;
  }
  EXPECT_GT(failures, 5U);
}

TEST(Memory, ThatRunsOutGivesAStatusAndLeaksNothing) {
  for (const FileMode mode : kModes) {
    for (const int kind : {0, 1, 2}) {
      FileSettings settings = Defaults(kind == 1 ? 640 : 40, 288, mode);
      settings.quality = 95;
      settings.threads = kind == 1 ? 2 : 1;
      settings.max_size = kind == 2 ? 4000 : 0;
      SCOPED_TRACE(Describe(settings));
      ExpectEachAllocationToBeAbleToFail(settings);
    }
  }
}

TEST(Memory, IsNotAllocatedForEachFrame) {
  for (uint32_t i = 0; i < 12; ++i) {
    FileSettings settings = Defaults(640, 480, kModes[i % 3]);
    settings.format = EXACTDCT_PIXELS_NV12;
    settings.threads = i % 2 == 0 ? 1 : 3;
    settings.max_size = i < 6 ? 0 : 60000;
    Image image = Noise(settings, i);
    const Band hard(image, settings);
    for (uint16_t& sample : image.samples) sample /= 2;
    const Band easier(image, settings);
    for (uint16_t& sample : image.samples) sample /= 4;
    const Band easiest(image, settings);
    Bytes file;
    const WatchedHeap heap;
    const OwnedEncoder encoder = Create(settings);
    Check(EncodeTo(&file, encoder.get(), hard, 480));
    const size_t calls = heap.calls;
    ASSERT_GT(calls, 0U) << "the test does not see malloc";
    for (int frame = 0; frame < 4; ++frame) {
      const bool easy = frame % 2 == 0 && settings.max_size == 0;
      Check(EncodeTo(&file, encoder.get(), !easy ? hard : frame == 0 ? easier : easiest, 480));
    }
    EXPECT_EQ(heap.calls, calls) << Describe(settings);
  }
}

// For a picture that repeats `image` down to the settings' height.
size_t BytesTaken(const FileSettings& settings, const Image& image) {
  const Band band(image, settings);
  exactdct_output output = {nullptr, 0, [](void*, const void*, size_t) { return 0; }, nullptr, 0};
  const WatchedHeap heap;
  const OwnedEncoder encoder = Create(settings);
  for (size_t first = 0; first < settings.height; first += image.height) {
    Check(exactdct_encode_rows(encoder.get(), &band.pixels, first, image.height, &output));
  }
  return heap.bytes;
}

TEST(Memory, OfASinglePassDoesNotGrowWithTheHeight) {
  const Image image = Noise(Defaults(1024, 512), 0);
  for (const int threads : {1, 2}) {
    FileSettings settings = Defaults(1024, 512);
    settings.threads = threads;
    const size_t low = BytesTaken(settings, image);
    settings.height *= 10;
    EXPECT_EQ(BytesTaken(settings, image), low);
    EXPECT_LT(low, size_t{2} << 20);
  }
}

TEST(Memory, ForEachSampleIsAsDocumented) {
  const Image photograph = ColourPhotograph("jxl/flower/flower_small.rgb.depth8.ppm");
  const Image noise = Noise(Defaults(512, 256), 0, true);
  for (const FileMode mode : {kOptimised, kProgressive}) {
    for (const bool worst : {false, true}) {
      const Image& image = worst ? noise : photograph;
      FileSettings settings = Defaults(image.width, image.height, mode);
      settings.quality = worst ? 100 : 75;
      settings.restart_mcus = worst ? 1 : 0;
      const size_t low = BytesTaken(settings, image);
      settings.height *= 17;
      const double samples = 16 * 1.5 * static_cast<double>(image.width * image.height);
      const double usual = mode == kProgressive ? 0.9 : 0.6;
      EXPECT_LE(static_cast<double>(BytesTaken(settings, image) - low) / samples,
                worst ? 3.7 : usual)
          << Describe(settings);
    }
  }
}

// What the hook asks of libjpeg's pool in large blocks.
size_t hook_bytes = 0;

template <int kTimes>
void AttachAndCount(j_compress_ptr cinfo) {
  static const auto allocate = cinfo->mem->alloc_large;
  hook_bytes = 0;
  cinfo->mem->alloc_large = [](j_common_ptr common, int pool, size_t bytes) {
    hook_bytes += bytes;
    return allocate(common, pool, bytes);
  };
  for (int i = 0; i < kTimes; ++i) Check(exactdct_jpeg_attach(cinfo));
}

// Noise needs more than those arrays hold, and a second attachment does not find them.
TEST(Memory, OfTheHooksStoreIsThatOfLibjpegsIdleArrays) {
  for (const FileMode mode : {kOptimised, kProgressive}) {
    for (const bool dense : {false, true}) {
      FileSettings settings = Defaults(1201, 1001, mode);
      settings.quality = dense ? 100 : 10;
      const Image image = Noise(settings, mode);
      const Bytes expected = Encode(settings, image);
      EXPECT_TRUE(Reference(settings, image, AttachAndCount<2>) == expected);
      const size_t without_arrays = hook_bytes;
      EXPECT_TRUE(Reference(settings, image, AttachAndCount<1>) == expected);
      EXPECT_LT(hook_bytes + (dense ? 3000000 : 500000), without_arrays) << Describe(settings);
      EXPECT_EQ(hook_bytes > 1 << 20, dense) << hook_bytes << ": " << Describe(settings);
    }
  }
}

TEST(Memory, OfSequentialScansFromArraysIsNoStoreOfThePicture) {
  for (const FileMode mode : {kSequential, kOptimised}) {
    FileSettings settings = Defaults(1024, 4096, mode);
    Random random(mode);
    const Spectra spectra(settings, random);
    EXPECT_TRUE(spectra.FromLibjpeg(AttachAndCount<1>) == spectra.FromLibjpeg());
    EXPECT_GT(hook_bytes, 0U);
    EXPECT_LT(hook_bytes, size_t{3} << 20) << Describe(settings);
  }
}

#if defined(NDEBUG) && !defined(EXACTDCT_SANITIZE)
TEST(Memory, OnTheStackIsAtMost64KiB) {
  for (const exactdct_options& options : Variants()) {
    for (uint32_t i = 0; i < 12; ++i) {
      FileSettings settings = Defaults(600, i < 3 ? 300 : 32, kModes[i % 3]);
      settings.options = &options;
      settings.precision = i % 2 == 0 ? 8 : 12;
      settings.quality = 100;
      settings.threads = 2;
      settings.max_size = i < 6 ? 0 : 30000;
      // Overshoot needs divisors over 1, and has buffers of its own.
      settings.web = i == 4 || i == 8;
      if (settings.web != 0) settings.quality = 75;
      const Band band(Noise(settings, i), settings);
      Bytes file;
      const size_t used = StackUsedBy(
          [&] { Check(EncodeTo(&file, Create(settings).get(), band, settings.height)); });
      ASSERT_LE(used, size_t{64} << 10) << Describe(settings);
    }
  }
}
#endif

}  // namespace
}  // namespace support
