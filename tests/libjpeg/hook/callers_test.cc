// What callers of libjpeg rely on, in each mode, and which of libjpeg's stages the hook replaces.
#include <gtest/gtest.h>

#include <algorithm>
#include <csetjmp>
#include <functional>

#include "tests/libjpeg/hook/caller.h"
#include "tests/support/stack.h"

#include <jerror.h>

namespace support {
namespace {

// The same program must see the same with the hook as with the oracle's DCT in libjpeg.
void ExpectAsLibjpeg(const std::function<void(Caller&)>& program) {
  for (const Mode mode : kModes) {
    Caller ours, theirs(AttachOracle);
    for (Caller* caller : {&theirs, &ours}) {
      caller->Configure(mode);
      program(*caller);
    }
    EXPECT_FALSE(ours.seen.empty());
    EXPECT_TRUE(ours.seen == theirs.seen) << "mode " << mode;
  }
}

// libjpeg's own destinations ignore both fields when they are emptied, and give a new buffer.
TEST(Callers, MayHaveADestinationOfAFewBytes) {
  for (const size_t size : {1, 2, 3, 100, 4096}) {
    ExpectAsLibjpeg([&](Caller& caller) {
      static const Guarded buffers[] = {Guarded(4096), Guarded(4096)};
      static size_t turn, room;
      room = size;
      static constexpr auto kBegin = [] { return buffers[turn % 2].data() + 4096 - room; };
      caller.destination.init_destination = [](j_compress_ptr cinfo) {
        ++turn;
        cinfo->dest->next_output_byte = kBegin();
        cinfo->dest->free_in_buffer = room;
      };
      caller.destination.empty_output_buffer = [](j_compress_ptr cinfo) -> boolean {
        Caller::Of(cinfo).file.insert(Caller::Of(cinfo).file.end(), kBegin(), kBegin() + room);
        cinfo->dest->init_destination(cinfo);
        return TRUE;
      };
      caller.destination.term_destination = [](j_compress_ptr cinfo) {
        Bytes& file = Caller::Of(cinfo).file;
        file.insert(file.end(), kBegin(), kBegin() + room - cinfo->dest->free_in_buffer);
      };
      caller.restart_interval = 2;
      caller.Start();
      caller.Finish();
    });
  }
}

// As Pillow does. Only the first scan may suspend, and only if its tables are known.
TEST(Callers, MaySuspendAndThenReuseTheBuffer) {
  ExpectAsLibjpeg([](Caller& caller) {
    const Guarded buffer(1500);
    size_t suspensions = 0;
    caller.resume = [&] {
      caller.seen.insert(caller.seen.end(), buffer.data(), caller.dest->next_output_byte);
      std::fill_n(buffer.data(), 1500, 0);
      caller.dest->next_output_byte = buffer.data();
      caller.dest->free_in_buffer = 1500;
      ++suspensions;
    };
    caller.destination = {buffer.data(), 1500, [](j_compress_ptr) {},
                          [](j_compress_ptr) -> boolean { return FALSE; }, [](j_compress_ptr) {}};
    const int error = caller.ErrorOf([&] {
      caller.Start();
      caller.WriteRows(caller.image_height);
      caller.resume();
      caller.Finish();
      caller.resume();
    });
    const bool may_suspend = !caller.optimize_coding && !caller.arith_code && caller.num_scans == 1;
    EXPECT_TRUE(!may_suspend || (error == -1 && suspensions > 3));
    if (error != -1) caller.seen = {error};
  });
}

TEST(Callers, MayWriteMarkersBeforeAndAfterAttaching) {
  ExpectAsLibjpeg([](Caller& caller) {
    const Bytes data(70000, 0xFF);
    jpeg_start_compress(&caller, TRUE);
    jpeg_write_marker(&caller, JPEG_APP0 + 1, data.data(), 65533);
    caller.attach(&caller);
    jpeg_write_icc_profile(&caller, data.data(), 70000);
    jpeg_write_m_header(&caller, JPEG_COM, 1);
    jpeg_write_m_byte(&caller, 'a');
    caller.Finish();
  });
}

TEST(Callers, MayAbbreviateStreams) {
  ExpectAsLibjpeg([](Caller& caller) {
    jpeg_write_tables(&caller);
    caller.Keep();
    for (int image = 0; image < 2; ++image) {
      caller.Start(FALSE);
      caller.Finish();
      jpeg_write_tables(&caller);  // only those that have not been sent
      caller.Keep();
    }
    jpeg_suppress_tables(&caller, FALSE);
    jpeg_write_tables(&caller);  // with those that were optimised
    caller.Keep();
  });
}

TEST(Callers, SeeTheSameProgress) {
  ExpectAsLibjpeg([](Caller& caller) {
    jpeg_progress_mgr progress = {};
    progress.progress_monitor = [](j_common_ptr cinfo) {
      const auto [monitor, counter, limit, passes, total] = *cinfo->progress;
      std::vector<long>& seen = Caller::Of(cinfo).seen;
      seen.insert(seen.end(), {counter, limit, passes, total});
    };
    caller.progress = &progress;
    caller.Start();
    caller.Finish();
  });
}

TEST(Callers, MayGiveNoRowsOrTooManyOrTooFew) {
  ExpectAsLibjpeg([](Caller& caller) {
    std::vector<JSAMPROW> rows(100, caller.buffer.data());
    caller.Start();
    caller.WriteRows(20);
    for (const JDIMENSION count : {0, 100, 100}) {
      caller.seen.push_back(jpeg_write_scanlines(&caller, rows.data(), count));
    }
    caller.seen.push_back(caller.errors.num_warnings);
    caller.Finish();
    caller.Start();
    caller.WriteRows(44);
    EXPECT_EQ(caller.ErrorOf([&] { jpeg_finish_compress(&caller); }), JERR_TOO_LITTLE_DATA);
  });
}

TEST(Callers, MayAbortAndGoOnInAnotherModeOrWithoutTheHook) {
  ExpectAsLibjpeg([](Caller& caller) {
    for (const Mode next : kModes) {
      caller.Start();
      caller.WriteRows(11 * next);
      jpeg_abort_compress(&caller);
      caller.Configure(next);
      caller.Start();
      caller.Finish();
      jpeg_start_compress(&caller, TRUE);
      caller.Finish();
    }
  });
}

TEST(Callers, MayUseEveryPixelOrder) {
  for (int space = JCS_EXT_RGB; space <= JCS_EXT_ARGB; ++space) {
    SCOPED_TRACE(space);
    Caller ours, theirs(AttachOracle);
    for (Caller* caller : {&theirs, &ours}) {
      for (int sampling = 0; sampling < 5; ++sampling) {
        caller->Configure(kSequential, static_cast<J_COLOR_SPACE>(space),
                          space == JCS_EXT_RGB || space == JCS_EXT_BGR ? 3 : 4);
        if (sampling == 4) jpeg_set_colorspace(caller, JCS_GRAYSCALE);
        caller->comp_info[0].h_samp_factor = 1 + sampling % 2;
        caller->comp_info[0].v_samp_factor = 1 + sampling / 2;
        caller->Start();
        caller->Finish();
      }
    }
    EXPECT_TRUE(ours.seen == theirs.seen);
  }
}

// Counts the calls that reach the caller's code or libjpeg's pool, and leaves from one of them.
struct Escape {
  static void Pass() {
    if (calls++ == leaving_call) std::longjmp(target, 1);
  }

  static void Install(Caller& caller) {
    static jpeg_progress_mgr progress = {[](j_common_ptr) { Pass(); }, 0, 0, 0, 0};
    static const auto allocate = caller.mem->alloc_large;
    static const auto empty = caller.destination.empty_output_buffer;
    caller.progress = &progress;
    caller.mem->alloc_large = [](j_common_ptr cinfo, int pool, size_t size) {
      Pass();
      return allocate(cinfo, pool, size);
    };
    caller.destination.empty_output_buffer = [](j_compress_ptr cinfo) {
      Pass();
      return empty(cinfo);
    };
  }

  static bool Leaves(Caller& caller, size_t call) {
    calls = 0;
    leaving_call = call;
    if (setjmp(target) != 0) return true;
    caller.Start();
    caller.Finish();
    return false;
  }

  static inline size_t calls, leaving_call;
  static inline std::jmp_buf target;
};

TEST(Callers, MayLeaveByLongjmpFromAnywhere) {
  for (const Mode mode : kModes) {
    Caller caller, reference(AttachOracle);
    reference.Configure(mode);
    reference.Start();
    reference.Finish();
    caller.Configure(mode);
    Escape::Install(caller);
    size_t call = 0;
    for (; Escape::Leaves(caller, call); ++call) jpeg_abort_compress(&caller);
    EXPECT_GT(call, caller.image_height);
    EXPECT_TRUE(caller.file == reference.file) << "mode " << mode;
  }
}

// Gives the code to a value that no picture needs.
void Remove(int value, JHUFF_TBL* table, int count) {
  *std::find(table->huffval, table->huffval + count, value) = 0x0F;
}

TEST(Tables, ThatLackANeededCodeEndInAnError) {
  for (const Mode mode : {kSequential, kScanEach}) {
    for (const int value : {-1, 0x00, 0x01, 0x21, 0xF0, 0xFA}) {
      for (const exactdct_options& options : Variants()) {
        Caller caller(
            [&](auto cinfo) { Check(exactdct_jpeg_attach_with_options(cinfo, &options)); });
        caller.Configure(mode);
        jpeg_set_quality(&caller, 60, TRUE);
        caller.comp_info[0].h_samp_factor = caller.comp_info[0].v_samp_factor = 1;
        value < 0 ? Remove(2, caller.dc_huff_tbl_ptrs[1], 12)
                  : Remove(value, caller.ac_huff_tbl_ptrs[1], 162);
        const int error = caller.ErrorOf([&] {
          caller.Start();
          caller.Finish();
        });
        EXPECT_EQ(error, value == 0xFA ? -1 : JERR_HUFF_MISSING_CODE)
            << "mode " << mode << ", value " << value << ", " << Describe(options);
      }
    }
  }
}

TEST(Tables, ThatAreIllegalOrAbsentGiveLibjpegsError) {
  const std::function<void(Caller&)> spoilers[] = {
      [](Caller& c) { c.ac_huff_tbl_ptrs[1]->bits[1] = 2; },
      [](Caller& c) { c.dc_huff_tbl_ptrs[1]->huffval[0] = 16; },
      [](Caller& c) { c.comp_info[2].ac_tbl_no = 3; }};
  for (const auto& spoil : spoilers) {
    ExpectAsLibjpeg([&](Caller& caller) {
      spoil(caller);
      caller.seen.push_back(caller.ErrorOf([&] {
        caller.Start();
        caller.Finish();
      }));
    });
  }
}

struct Stages {
  bool colour, entropy;
  bool operator==(const Stages&) const = default;
};

// Encodes a picture, and finds which stages were ours by whether libjpeg's were called.
Stages TakenOver(Caller& caller) {
  static Stages ours;
  static decltype(jpeg_color_converter::color_convert) convert;
  static decltype(jpeg_entropy_encoder::encode_mcu) encode;
  ours = {true, true};
  jpeg_start_compress(&caller, TRUE);
  convert = std::exchange(caller.cconvert->color_convert, [](auto... arguments) {
    ours.colour = false;
    convert(arguments...);
  });
  encode = std::exchange(caller.entropy->encode_mcu, [](auto... arguments) {
    ours.entropy = false;
    return encode(arguments...);
  });
  caller.attach(&caller);
  caller.Finish();
  return ours;
}

TEST(Takeover, IsAsDocumented) {
  const struct {
    J_COLOR_SPACE space;
    int components, across, down, smoothing;
    Stages expected;
  } cases[] = {{JCS_RGB, 3, 2, 2, 0, {true, true}},      {JCS_EXT_BGR, 3, 2, 1, 0, {true, true}},
               {JCS_EXT_RGBA, 4, 1, 2, 0, {true, true}}, {JCS_EXT_XBGR, 4, 1, 1, 0, {true, true}},
               {JCS_YCbCr, 3, 2, 2, 0, {true, true}},    {JCS_GRAYSCALE, 1, 1, 1, 0, {true, true}},
               {JCS_RGB, 3, 2, 2, 10, {false, true}},    {JCS_RGB, 3, 4, 1, 0, {true, true}},
               {JCS_CMYK, 4, 1, 1, 0, {true, true}}};
  for (const Mode mode : kModes) {
    for (const auto& [space, components, across, down, smoothing, expected] : cases) {
      Caller caller;
      caller.Configure(mode, space, components);
      caller.comp_info[0].h_samp_factor = across;
      caller.comp_info[0].v_samp_factor = down;
      caller.smoothing_factor = smoothing;
      EXPECT_TRUE(TakenOver(caller) == (mode == kArithmetic ? Stages{} : expected))
          << "mode " << mode << ", space " << space << ", " << across << "x" << down;
    }
  }
  Caller five, reference(AttachOracle);
  for (Caller* caller : {&five, &reference}) {
    caller->Configure(kScanEach, JCS_UNKNOWN, 5);
    EXPECT_TRUE(TakenOver(*caller) == Stages{});
  }
  EXPECT_TRUE(five.file == reference.file);
}

// Encodes the hardest picture. Returns the bytes that the hook took from libjpeg's pool.
size_t BytesTaken(Caller& caller, Mode mode, JDIMENSION height, Stages* stages) {
  static size_t bytes;
  static const auto allocate = caller.mem->alloc_large;
  bytes = 0;
  caller.attach = [attach = caller.attach](j_compress_ptr cinfo) {
    cinfo->mem->alloc_large = [](j_common_ptr common, int pool, size_t size) {
      bytes += size;
      return allocate(common, pool, size);
    };
    attach(cinfo);
  };
  caller.Configure(mode);
  jpeg_set_quality(&caller, 100, TRUE);
  caller.image_width = 480;
  caller.image_height = height;
  caller.restart_interval = 1;
  *stages = TakenOver(caller);
  return bytes;
}

TEST(Memory, OfASinglePassDoesNotGrowWithTheHeight) {
  Caller low, high;
  Stages stages;
  const size_t bytes = BytesTaken(low, kSequential, 48, &stages);
  high.mem->max_memory_to_use = 1;
  EXPECT_EQ(BytesTaken(high, kSequential, 960, &stages), bytes);
  EXPECT_LT(bytes, size_t{400} << 10);
  EXPECT_TRUE(stages.entropy);
}

TEST(Memory, StaysWithinTheCallersLimit) {
  constexpr size_t kArray =
      480 * 960 * 3 / 2 * sizeof(JCOEF);  // libjpeg's, which it allocates first
  for (const Mode mode : {kScanEach, kOptimised, kProgressive}) {
    Caller reference(AttachOracle);
    Stages stages;
    BytesTaken(reference, mode, 960, &stages);
    for (size_t limit = kArray * 5 / 4; !stages.entropy; limit += kArray / 4) {
      ASSERT_LT(limit, 5 * kArray);
      Caller caller;
      caller.mem->max_memory_to_use = static_cast<long>(limit);
      EXPECT_LE(kArray + BytesTaken(caller, mode, 960, &stages), limit) << "mode " << mode;
      EXPECT_TRUE(caller.file == reference.file) << "mode " << mode << ", limit " << limit;
    }
  }
}

#if defined(NDEBUG) && !defined(EXACTDCT_SANITIZE)
TEST(Memory, OnTheStackIsAtMost64KiB) {
  for (const exactdct_options& options : Variants()) {
    for (const Mode mode : kModes) {
      Caller caller([&](auto cinfo) { Check(exactdct_jpeg_attach_with_options(cinfo, &options)); });
      caller.Configure(mode);
      jpeg_set_quality(&caller, 100, TRUE);
      const size_t used = StackUsedBy([&] {
        caller.Start();
        caller.Finish();
      });
      EXPECT_LE(used, size_t{64} << 10) << "mode " << mode << ", " << Describe(options);
    }
  }
}
#endif

}  // namespace
}  // namespace support
