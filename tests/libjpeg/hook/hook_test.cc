// Whole files from the hook, against the same libjpeg on the oracle's DCT.
#include <gtest/gtest.h>
#include <malloc.h>

#include <csetjmp>
#include <thread>

#include "exactdct_jpeg.h"
#include "tests/libjpeg/hook/scenario.h"
#include "tests/support/plan.h"

#include <jerror.h>

namespace support {
namespace {

void Attach(j_compress_ptr cinfo) { Check(exactdct_jpeg_attach(cinfo)); }

Bytes Reference(const Scenario& scenario) {
  Compressor cinfo;
  return Encode(scenario, cinfo, AttachOracle);
}

Bytes Hooked(const Scenario& scenario, const exactdct_options& options, size_t* suspensions) {
  Compressor cinfo;
  const auto attach = [&](j_compress_ptr started) {
    Check(exactdct_jpeg_attach_with_options(started, &options));
  };
  return Encode(scenario, cinfo, attach, suspensions);
}

TEST(Hook, MatchesTheOracleHoweverLibjpegIsDriven) {
  const std::vector<exactdct_options> variants = Variants();
  size_t suspensions = 0, unlike_stock = 0;
  for (uint32_t seed = 0; seed < 800; ++seed) {
    const Bytes expected = Reference({seed});
    for (size_t i = seed % 2; i < variants.size(); i += 2) {
      ASSERT_TRUE(Hooked({seed}, variants[i], &suspensions) == expected)
          << "seed " << seed << ", " << Describe(variants[i]);
    }
    Compressor stock;
    unlike_stock += Encode({seed}, stock, [](j_compress_ptr) {}) != expected ? 1 : 0;
  }
  EXPECT_GT(suspensions, 10000U);
  EXPECT_GT(unlike_stock, 400U) << "these pictures would not show a hook that did nothing";
}

TEST(Hook, MatchesTheOracleAtTheSmallestAndLargestSizes) {
  for (uint32_t seed = 0; seed < 12; ++seed) {
    for (const Scenario& scenario : {Scenario{seed, 1, 1}, {seed, 65500, 9}, {seed, 1, 65500}}) {
      ASSERT_TRUE(Hooked(scenario, Options(), nullptr) == Reference(scenario))
          << "seed " << seed << ", " << scenario.width << "x" << scenario.height;
    }
  }
}

TEST(Hook, ServesOneImageAfterAnotherOnManyThreads) {
  std::vector<std::jthread> threads;
  for (uint32_t first = 0; first < 120; first += 20) {
    threads.emplace_back([first] {
      Compressor cinfo;
      for (uint32_t seed = first; seed < first + 20; ++seed) {
        // jpeg_set_defaults would keep the Huffman tables that the last image optimised.
        std::fill_n(cinfo.dc_huff_tbl_ptrs, NUM_HUFF_TBLS, nullptr);
        std::fill_n(cinfo.ac_huff_tbl_ptrs, NUM_HUFF_TBLS, nullptr);
        ASSERT_TRUE(Encode({seed}, cinfo, Attach) == Reference({seed})) << "seed " << seed;
      }
    });
  }
}

TEST(Hook, OptionsChooseTheFrsAndTheLastAttachWins) {
  const Scenario scenario = {7, 200, 40};
  const Bytes exact = Reference(scenario);
  const exactdct_options rough = Options(8, EXACTDCT_FRS_EF12);
  EXPECT_FALSE(Hooked(scenario, rough, nullptr) == exact);
  Compressor cinfo;
  const auto twice = [&](j_compress_ptr started) {
    Check(exactdct_jpeg_attach_with_options(started, &rough));
    Attach(started);
  };
  EXPECT_TRUE(Encode(scenario, cinfo, twice) == exact);
}

class HookState : public testing::Test {
 protected:
  HookState() {
    Random random(1);
    for (uint8_t& sample : pixels_) sample = static_cast<uint8_t>(random.Between(0, 255));
    cinfo_.SetDefaults(256, 64, JCS_RGB);
  }

  void Start() { jpeg_start_compress(&cinfo_, TRUE); }
  void WriteRows(int count) {
    JSAMPROW row = pixels_.data();
    for (int y = 0; y < count; ++y) jpeg_write_scanlines(&cinfo_, &row, 1);
  }
  Bytes Finish() {
    cinfo_.WritePixels(pixels_.data(), 3 * 256);
    return cinfo_.file;
  }

  // After `spoil` the hook must refuse, and once `mend` has run libjpeg must be as it was.
  void ExpectRefusal(exactdct_status status, const std::function<void()>& spoil,
                     const std::function<void()>& mend, const exactdct_options* options = nullptr) {
    Start();
    const Bytes stock = Finish();
    Start();
    spoil();
    EXPECT_EQ(exactdct_jpeg_attach_with_options(&cinfo_, options), status);
    mend();
    EXPECT_TRUE(Finish() == stock);
  }

  template <class Field>
  void ExpectRefusal(exactdct_status status, Field& (*field)(Compressor&), Field value) {
    const auto exchange = [&] { std::swap(field(cinfo_), value); };
    ExpectRefusal(status, exchange, exchange);
  }

  // With one entry of libjpeg's message table replaced.
  void ExpectForeign(int code, const char* message) {
    const char* const* own = cinfo_.errors.jpeg_message_table;
    std::vector<const char*> table(own, own + cinfo_.errors.last_jpeg_message + 1);
    table[code] = message;
    ExpectRefusal(
        EXACTDCT_ERROR_JPEG_ABI, [&] { cinfo_.errors.jpeg_message_table = table.data(); },
        [&] { cinfo_.errors.jpeg_message_table = own; });
  }

  Bytes pixels_ = Bytes(3 * 256 * 64);
  Compressor cinfo_;
};

TEST_F(HookState, RefusesTheWrongMoment) {
  EXPECT_EQ(exactdct_jpeg_attach(nullptr), EXACTDCT_ERROR_NULL_POINTER);
  EXPECT_EQ(exactdct_jpeg_attach(&cinfo_), EXACTDCT_ERROR_JPEG_STATE);
  Start();
  WriteRows(1);
  EXPECT_EQ(exactdct_jpeg_attach(&cinfo_), EXACTDCT_ERROR_JPEG_STATE);
  Finish();
  EXPECT_EQ(exactdct_jpeg_attach(&cinfo_), EXACTDCT_ERROR_JPEG_STATE);

  // A raw write that suspends has coded blocks, though next_scanline is still 0.
  cinfo_.SetDefaults(4096, 8, JCS_GRAYSCALE);
  cinfo_.raw_data_in = TRUE;
  Start();
  cinfo_.destination.empty_output_buffer = [](j_compress_ptr) -> boolean { return FALSE; };
  JSAMPROW rows[8];
  for (size_t y = 0; y < 8; ++y) rows[y] = &pixels_[4096 * y];
  JSAMPARRAY plane = rows;
  ASSERT_EQ(jpeg_write_raw_data(&cinfo_, &plane, 8), 0U);
  EXPECT_EQ(exactdct_jpeg_attach(&cinfo_), EXACTDCT_ERROR_JPEG_STATE);
}

TEST_F(HookState, RefusesWhatItCannotBeSureOf) {
  ExpectForeign(JMSG_VERSION, "9e  16-Jan-2022");
  ExpectForeign(JMSG_COPYRIGHT, "Copyright (C) someone else");
  ExpectForeign(cinfo_.errors.last_jpeg_message, "Bogus parameter");
  ExpectRefusal<int>(
      EXACTDCT_ERROR_JPEG_ABI, [](Compressor& c) -> int& { return c.data_precision; }, 16);
  ExpectRefusal<int>(
      EXACTDCT_ERROR_JPEG_LOSSLESS, [](Compressor& c) -> int& { return c.Ss; }, 1);
#if JPEG_LIB_VERSION < 70
  ExpectRefusal<int>(
      EXACTDCT_ERROR_JPEG_SCALING,
      [](Compressor& c) -> int& { return c.comp_info[2].DCT_scaled_size; }, 16);
#endif
  ExpectRefusal<UINT16>(
      EXACTDCT_ERROR_ZERO_DIVISOR,
      [](Compressor& c) -> UINT16& { return c.quant_tbl_ptrs[1]->quantval[5]; }, 0);
  const exactdct_options unknown = Options(8, 9);
  ExpectRefusal(
      EXACTDCT_ERROR_FRS, [] {}, [] {}, &unknown);
}

// Under the sanitizer mallinfo2 reads zero, and its leak check stands in.
TEST_F(HookState, LeaksNothingOnAbortOrLongjmp) {
  static std::jmp_buf escape;
  Start();
  AttachOracle(&cinfo_);
  const Bytes expected = Finish();
  const jpeg_destination_mgr sound = cinfo_.destination;
  cinfo_.errors.error_exit = [](j_common_ptr) { std::longjmp(escape, 1); };
  cinfo_.destination.empty_output_buffer = [](j_compress_ptr cinfo) -> boolean {
    ERREXIT(cinfo, JERR_FILE_WRITE);
    return FALSE;
  };
  static size_t in_use, errors, round;  // static, so that they survive the jump
  errors = 0;
  for (round = 0; round < 200; ++round) {
    if (round == 20) in_use = mallinfo2().uordblks;
    if (setjmp(escape) == 0) {
      Start();
      Attach(&cinfo_);
      round % 2 == 0 ? WriteRows(17) : cinfo_.WritePixels(pixels_.data(), 3 * 256);
    } else {
      ++errors;
    }
    jpeg_abort_compress(&cinfo_);
  }
  EXPECT_EQ(errors, 100U);
  EXPECT_LE(mallinfo2().uordblks, in_use + 16384);

  cinfo_.destination = sound;
  Start();
  Attach(&cinfo_);
  EXPECT_TRUE(Finish() == expected);
}

#if LIBJPEG_TURBO_VERSION_NUMBER >= 3000000

TEST_F(HookState, RefusesLosslessMode) {
  jpeg_enable_lossless(&cinfo_, 1, 0);
  ExpectRefusal(
      EXACTDCT_ERROR_JPEG_LOSSLESS, [] {}, [] {});
}

Bytes EncodeTwelveBits(uint32_t seed, void (*attach)(j_compress_ptr), int most = 4095) {
  Random random(seed);
  Compressor cinfo;
  const size_t width = random.Between(1, 150), height = random.Between(1, 40);
  cinfo.SetDefaults(width, height, seed % 2 == 0 ? JCS_GRAYSCALE : JCS_RGB);
  cinfo.data_precision = 12;
  cinfo.arith_code = seed % 3 == 0;  // the one 12-bit mode with a single pass
  if (seed % 5 == 0) jpeg_simple_progression(&cinfo);
  jpeg_set_quality(&cinfo, random.Between(50, 100), FALSE);
  jpeg_start_compress(&cinfo, TRUE);
  const jpeg_entropy_encoder* const theirs = cinfo.entropy;
  attach(&cinfo);
  EXPECT_EQ(cinfo.entropy != theirs, attach == Attach && !cinfo.arith_code);
  for (std::vector<J12SAMPLE> row(3 * width); cinfo.next_scanline < height;) {
    for (J12SAMPLE& sample : row) sample = static_cast<J12SAMPLE>(random.Between(0, most));
    J12SAMPROW rows = row.data();
    jpeg12_write_scanlines(&cinfo, &rows, 1);
  }
  jpeg_finish_compress(&cinfo);
  return cinfo.file;
}

TEST(Hook, MatchesTheOracleAtTwelveBits) {
  for (uint32_t seed = 0; seed < 120; ++seed) {
    ASSERT_TRUE(EncodeTwelveBits(seed, Attach) == EncodeTwelveBits(seed, AttachOracle)) << seed;
  }
  EXPECT_THROW(EncodeTwelveBits(2, Attach, 8191), std::runtime_error);
}

#endif

}  // namespace
}  // namespace support
