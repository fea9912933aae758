// Callers that bend libjpeg's rules. Where it survives, they get its bytes or one of its errors.
#include <gtest/gtest.h>

#include <deque>
#include <map>
#include <utility>

#include "tests/libjpeg/hook/caller.h"
#include "tests/libjpeg/hook/meddling.h"

#include <jerror.h>

namespace support {
namespace {

// The hook stands at another place for each: before libjpeg's colour stages, after them, or alone.
enum Entry { kPixels, kSmoothedPixels, kPlanes };

void ForEachWay(const std::function<void(Mode, Entry)>& test) {
  for (const Mode mode : kModes) {
    for (const Entry entry : {kPixels, kSmoothedPixels, kPlanes}) {
      SCOPED_TRACE("mode " + std::to_string(mode) + ", entry " + std::to_string(entry));
      test(mode, entry);
    }
  }
}

void Start(Caller& caller, Mode mode, Entry entry) {
  caller.Configure(mode);
  caller.image_height = 256;
  caller.smoothing_factor = entry == kSmoothedPixels ? 20 : 0;
  caller.raw_data_in = entry == kPlanes;
  caller.Start();
}

// Offers each row once, whether it is taken or not.
void Offer(j_compress_ptr cinfo, size_t lines) {
  static Bytes noise = [] {
    Random random(1);
    Bytes made(1000);
    for (uint8_t& byte : made) byte = random.Between(0, 255);
    return made;
  }();
  JSAMPROW rows[16];
  JSAMPARRAY planes[] = {rows, rows, rows};
  for (size_t i = 0; i < 16; ++i) rows[i] = &noise[31 * i];
  for (size_t y = 0; y < lines; y += cinfo->raw_data_in ? 16 : 1) {
    cinfo->raw_data_in ? jpeg_write_raw_data(cinfo, planes, 16)
                       : jpeg_write_scanlines(cinfo, &rows[cinfo->next_scanline % 16], 1);
  }
}

// libjpeg's message code, or -1 and the file.
using Result = std::pair<int, Bytes>;

Result ResultOf(Mode mode, Entry entry, void (*dct)(j_compress_ptr),
                const std::function<void(Caller&)>& write) {
  Caller caller(dct);
  Start(caller, mode, entry);
  const int error = caller.ErrorOf([&] {
    write(caller);
    jpeg_finish_compress(&caller);
  });
  return {error, error == -1 ? caller.file : Bytes()};
}

TEST(BentRules, CinfoMayMoveBetweenAnyTwoCalls) {
  ForEachWay([](Mode mode, Entry entry) {
    Caller caller;
    caller.client_data = &caller;
    static const auto empty = caller.destination.empty_output_buffer;
    static const auto term = caller.destination.term_destination;
    Start(caller, mode, entry);
    // Those callbacks take cinfo for the Caller, and need only its `dest`.
    caller.destination.empty_output_buffer = [](j_compress_ptr c) {
      return empty(static_cast<Caller*>(c->client_data));
    };
    caller.destination.term_destination = [](j_compress_ptr c) {
      term(static_cast<Caller*>(c->client_data));
    };
    jpeg_compress_struct& home = caller;
    std::deque<jpeg_compress_struct> places = {home};
    home = {};
    home.dest = &caller.destination;
    for (size_t y = 0; y < 256; y += 16) {
      Offer(&places.back(), 16);
      places.push_back(std::exchange(places.back(), {}));
    }
    jpeg_finish_compress(&places.back());
    home = places.back();
    EXPECT_TRUE(caller.file ==
                ResultOf(mode, entry, AttachOracle, [](Caller& c) { Offer(&c, 256); }).second);
  });
}

TEST(BentRules, ALoweredHeightEndsAsInLibjpeg) {
  ForEachWay([](Mode mode, Entry entry) {
    for (const JDIMENSION height : {0, 48, 53, 250}) {
      for (const bool at_first : {false, true}) {
        const auto write = [&](Caller& caller) {
          if (at_first && height != 0) caller.image_height = height;
          Offer(&caller, height);
          caller.image_height = height;
        };
        const Result ours = ResultOf(mode, entry, AttachHook, write);
        EXPECT_TRUE(ours == ResultOf(mode, entry, AttachOracle, write))
            << height << ": " << ours.first;
        if (height != 48) continue;
        EXPECT_EQ(ours.first,
                  mode == kSequential || mode == kArithmetic ? -1 : JERR_BAD_VIRTUAL_ACCESS);
      }
    }
  });
}

TEST(BentRules, ARaisedHeightIsAnError) {
  ForEachWay([](Mode mode, Entry entry) {
    const auto write = [](Caller& caller) {
      caller.image_height = 4000;
      Offer(&caller, 4000);
    };
    EXPECT_EQ(ResultOf(mode, entry, AttachHook, write).first, JERR_TOO_LITTLE_DATA);
    if (entry == kPlanes) return;  // there libjpeg writes more MCUs than its header has
    EXPECT_EQ(ResultOf(mode, entry, AttachOracle, write).first, JERR_TOO_LITTLE_DATA);
  });
}

TEST(BentRules, ADestinationThatGivesNoRoomIsAnError) {
  ForEachWay([](Mode mode, Entry entry) {
    if (mode == kArithmetic) return;  // whose bytes libjpeg writes
    const auto write = [](Caller& caller) {
      caller.destination.empty_output_buffer = [](j_compress_ptr) -> boolean { return TRUE; };
      caller.destination.free_in_buffer = 3000;
      Offer(&caller, 256);
    };
    EXPECT_EQ(ResultOf(mode, entry, AttachHook, write).first, JERR_BUFFER_SIZE);
  });
}

TEST(BentRules, AnotherShapeOfLinesOrMcusIsAnError) {
  const std::function<void(Caller&)> changes[] = {
      [](Caller& c) { c.image_width = 20; }, [](Caller& c) { c.image_width = 200; },
      [](Caller& c) { c.in_color_space = JCS_EXT_BGR; }, [](Caller& c) { c.num_components = 1; },
      [](Caller& c) { c.comp_info[0].h_samp_factor = 1; }};
  for (const Mode mode : {kSequential, kScanEach, kOptimised, kProgressive}) {
    for (const auto& change : changes) {
      const auto write = [&](Caller& caller) {
        change(caller);
        Offer(&caller, 256);
      };
      EXPECT_EQ(ResultOf(mode, kPixels, AttachHook, write).first, JERR_BAD_STATE)
          << "mode " << mode;
    }
  }
}

// libjpeg never reads these again, and programs that set them late are about.
TEST(BentRules, AChangeThatReachesNoHeaderIsNoError) {
  const auto write = [](Caller& caller) {
    caller.optimize_coding = TRUE;
    caller.restart_in_rows = 1;
    caller.dct_method = JDCT_IFAST;
    Offer(&caller, 256);
  };
  const Result ours = ResultOf(kSequential, kPixels, AttachHook, write);
  EXPECT_EQ(ours.first, -1);
  EXPECT_TRUE(ours ==
              ResultOf(kSequential, kPixels, AttachOracle, [](Caller& c) { Offer(&c, 256); }));
}

TEST(BentRules, NoLateChangeGivesACorruptFile) {
  std::map<Outcome, size_t> counts;
  for (uint32_t seed = 0; seed < 2000; ++seed) {
    const Outcome outcome = Meddle({seed % 400}, seed / 3, seed % 3 == 0 ? 0 : seed % 23);
    ASSERT_NE(outcome, Outcome::kCorrupt) << "seed " << seed;
    ++counts[outcome];
  }
  EXPECT_GT(counts[Outcome::kError], 200U);
  EXPECT_GT(counts[Outcome::kRightPicture], 200U);
}

}  // namespace
}  // namespace support
