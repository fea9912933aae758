// Scans of chosen coefficients on every target, against libjpeg's entropy coders. The coefficients
// go in through the hook, as the raw samples whose transform they are.
#include <gtest/gtest.h>

#include <cmath>
#include <functional>
#include <numbers>

#include "exactdct_jpeg.h"
#include "tests/kernels/entropy/tables.h"
#include "tests/oracle/oracle.h"
#include "tests/support/plan.h"

namespace support {
namespace {

using ZigzagBlock = std::array<int, 64>;  // in zigzag order
using Script = std::vector<jpeg_scan_info>;

// Large enough to hide the rounding of the samples.
constexpr int kDivisor = 4;

double Basis(int frequency, int sample) {
  const auto along = [](int n, int x) {
    return std::cos((2 * x + 1) * n * std::numbers::pi / 16) / std::sqrt(n == 0 ? 8 : 4);
  };
  return along(frequency % 8, sample % 8) * along(frequency / 8, sample / 8);
}

// Plain rounding can lose a faint wave altogether, so this rounds at random until none is lost.
Block SamplesOf(const ZigzagBlock& coefficients) {
  std::array<double, 64> exact = {};
  for (int k = 0; k < 64; ++k) {
    for (int i = 0; i < 64 && coefficients[k] != 0; ++i) {
      exact[i] += kDivisor * coefficients[k] * Basis(jpeg_natural_order[k], i);
    }
  }
  for (uint32_t seed = 0; seed < 10; ++seed) {
    Random random(seed);
    Block samples;
    for (int i = 0; i < 64; ++i) {
      const double rounded = std::floor(exact[i] + random.Between(1, 99) / 100.0);
      samples[i] = std::clamp(static_cast<int>(rounded), -128, 127);
    }
    const oracle::Spectrum spectrum = oracle::Dct(samples);
    ZigzagBlock found;
    for (int k = 0; k < 64; ++k) found[k] = spectrum[jpeg_natural_order[k]].Round(kDivisor);
    if (found == coefficients) return samples;
  }
  throw std::runtime_error("no samples have these coefficients");
}

struct Scene {
  Blocks kinds;
  std::vector<uint16_t> order = {};  // of the kinds, row by row; it repeats to fill each plane
  int divisor = kDivisor;

  uint16_t Add(const Block& samples) {
    kinds.push_back(samples);
    return static_cast<uint16_t>(kinds.size() - 1);
  }
  void Append(uint16_t kind, size_t count = 1) { order.insert(order.end(), count, kind); }
};

void WritePlanes(const Scene& scene, Compressor& cinfo) {
  const Bytes kinds = Stored(Options(), scene.kinds);
  const size_t stride = 8 * (cinfo.image_width / 8 + 1);
  Bytes samples(4 * 32 * stride);
  JSAMPROW rows[4][32];
  JSAMPARRAY planes[4] = {rows[0], rows[1], rows[2], rows[3]};
  for (size_t y = 0; y < 4 * 32; ++y) rows[y / 32][y % 32] = &samples[y * stride];
  for (size_t next = 0; cinfo.next_scanline < cinfo.image_height;) {
    for (int i = 0; i < cinfo.num_components; ++i) {
      const size_t across = cinfo.comp_info[i].width_in_blocks;
      for (size_t n = 0; n < across * cinfo.comp_info[i].v_samp_factor; ++n) {
        const uint8_t* block = &kinds[64 * scene.order[next++ % scene.order.size()]];
        for (size_t y = 0; y < 8; ++y) {
          std::copy_n(block + 8 * y, 8, rows[i][n / across * 8 + y] + n % across * 8);
        }
      }
    }
    jpeg_write_raw_data(&cinfo, planes, 8 * cinfo.max_v_samp_factor);
  }
}

using Setup = std::function<void(Compressor&)>;

// Unless `setup` says otherwise, the picture is grey, and just holds the scene.
Bytes Encode(const Scene& scene, const Setup& setup, const exactdct_options* options) {
  Compressor cinfo;
  const size_t across = std::min<size_t>(scene.order.size(), 300);
  cinfo.SetDefaults(8 * across, 8 * ((scene.order.size() + across - 1) / across), JCS_GRAYSCALE);
  cinfo.raw_data_in = TRUE;
  std::ranges::fill(cinfo.quant_tbl_ptrs[0]->quantval, scene.divisor);
  setup(cinfo);
  jpeg_start_compress(&cinfo, TRUE);
  const jpeg_entropy_encoder* const theirs = cinfo.entropy;
  options == nullptr ? AttachOracle(&cinfo)
                     : Check(exactdct_jpeg_attach_with_options(&cinfo, options));
  EXPECT_EQ(cinfo.entropy == theirs, options == nullptr) << "libjpeg's coder was not replaced";
  WritePlanes(scene, cinfo);
  jpeg_finish_compress(&cinfo);
  return cinfo.file;
}

Bytes ExpectLibjpegsFile(const Scene& scene, const Setup& setup) {
  static const std::vector<const char*> targets = Targets();
  Bytes expected = Encode(scene, setup, nullptr);
  for (const char* target : targets) {
    exactdct_options options = Options();
    options.target = target;
    EXPECT_TRUE(Encode(scene, setup, &options) == expected) << "not libjpeg's file on " << target;
  }
  return expected;
}

void UseLongestCodes(Compressor& cinfo) {
  *cinfo.dc_huff_tbl_ptrs[0] = LongestCodes(false);
  *cinfo.ac_huff_tbl_ptrs[0] = LongestCodes(true);
}

void Use(const Script& script, Compressor& cinfo) {
  cinfo.scan_info = script.data();
  cinfo.num_scans = static_cast<int>(script.size());
}

// Coefficients of 1 are new in the last scan, where larger ones have a correction bit.
void RefineOnce(Compressor& cinfo) {
  static const Script script = {{1, {0}, 0, 0, 0, 0}, {1, {0}, 1, 63, 0, 1}, {1, {0}, 1, 63, 1, 0}};
  Use(script, cinfo);
}

void ExpectInEveryMode(const Scene& scene) {
  const Setup setups[] = {[](Compressor&) {}, UseLongestCodes,
                          [](Compressor& cinfo) { cinfo.optimize_coding = TRUE; },
                          [](Compressor& cinfo) { jpeg_simple_progression(&cinfo); }, RefineOnce};
  for (size_t i = 0; i < std::size(setups); ++i) {
    SCOPED_TRACE("mode " + std::to_string(i));
    ExpectLibjpegsFile(scene, setups[i]);
  }
}

TEST(Scans, HoldEveryRunOfZeros) {
  Scene scene;
  for (int position = 1; position < 64; ++position) {
    for (const int value : {1, -1, 2, -3, 4, -7, 15, -16, 63, -64}) {
      ZigzagBlock coefficients = {};
      coefficients[position] = value;
      scene.Append(scene.Add(SamplesOf(coefficients)));
      coefficients[63] = value % 2 == 0 ? 1 : -2;
      scene.Append(scene.Add(SamplesOf(coefficients)));
    }
  }
  ExpectInEveryMode(scene);
}

TEST(Scans, HoldTheLargestValuesInTheLongestCodes) {
  Scene scene;
  scene.divisor = 1;
  for (int n = 0; n < 128; ++n) {  // each coefficient at each extreme, and so DC from end to end
    Block samples;
    for (int i = 0; i < 64; ++i) samples[i] = (Basis(n / 2, i) > 0) == (n % 2 == 0) ? 127 : -128;
    scene.Append(scene.Add(samples));
  }
  scene.order.insert(scene.order.end(), {0, 1, 0, 1});
  for (const Block& samples : SeededBlocks(8, 30, 1)) scene.Append(scene.Add(samples));
  ExpectInEveryMode(scene);
}

TEST(Scans, HoldDenseFfBytes) {
  Scene scene;
  Random random(1);
  for (int n = 0; n < 20; ++n) {
    ZigzagBlock coefficients = {};
    for (int k = 1; k < 64; ++k) coefficients[k] = random.OneIn(4) ? 1 : -1;
    scene.Append(scene.Add(SamplesOf(coefficients)), 20);
  }
  for (const unsigned interval : {0, 1, 7}) {
    const Bytes file = ExpectLibjpegsFile(scene, [&](Compressor& cinfo) {
      JHUFF_TBL& table = *cinfo.ac_huff_tbl_ptrs[0] = {};
      std::fill_n(table.bits + 1, 16, 1);
      std::iota(table.huffval, table.huffval + 15, 0x41);
      table.huffval[15] = 0x01;  // fifteen ones and a zero
      // With such a DC code too, and many short stripes, some FF bytes are made where two meet.
      JHUFF_TBL& dc_table = *cinfo.dc_huff_tbl_ptrs[0] = table;
      std::iota(dc_table.huffval, dc_table.huffval + 15, 1);
      dc_table.huffval[15] = 0;
      cinfo.image_width = 8 * 3;
      cinfo.image_height = 8 * 200;
      cinfo.restart_interval = interval;
    });
    EXPECT_GT(4 * std::ranges::count(file, 0xFF), std::ssize(file));
  }
}

TEST(Scans, HoldRunsOfEmptyBlocksOfAnyLength) {
  Scene scene;
  ZigzagBlock open = {}, closed = {}, old = {};
  open[1] = closed[63] = 2;
  open[2] = closed[62] = 1;
  old[5] = 3;
  const uint16_t empty = scene.Add({}), with_correction = scene.Add(SamplesOf(old));
  const uint16_t ends_early = scene.Add(SamplesOf(open));
  const uint16_t ends_late = scene.Add(SamplesOf(closed));
  for (size_t length = 1; length <= 512; length *= 2) {
    for (const size_t run : {length - 1, length, length + 1}) {
      for (const uint16_t kind : {ends_early, ends_late}) {
        scene.Append(kind);
        scene.Append(empty, run);
      }
    }
  }
  for (const size_t run : {32765, 32766, 32767, 32768, 65534}) {
    scene.Append(ends_late);
    scene.Append(empty, run);
  }
  scene.Append(ends_early);
  for (int i = 0; i < 33; ++i) {
    scene.Append(empty, 1000);
    scene.Append(with_correction);
  }
  scene.Append(empty, 33000);
  ExpectLibjpegsFile(scene, RefineOnce);
}

TEST(Scans, CloseARunWhenTooManyCorrectionBitsWait) {
  Scene scene;
  Random random(1);
  for (int bits = 0; bits < 64; ++bits) {  // kind n has n correction bits, and nothing new
    ZigzagBlock coefficients = {};
    for (int k = 64 - bits; k < 64; ++k) coefficients[k] = random.Between(2, 3) * (k % 3 ? 1 : -1);
    scene.Add(SamplesOf(coefficients));
  }
  ZigzagBlock fresh = {};
  fresh[63] = 1;
  const uint16_t closing = scene.Add(SamplesOf(fresh));
  for (int total = 930; total < 945; ++total) {
    for (const int each : {1, 7, 63}) {
      scene.Append(closing);
      scene.Append(each, total / each);
      scene.Append(total % each);
      scene.order.insert(scene.order.end(), {0, 63, 0, 1});
    }
  }
  for (int i = 0; i < 20000; ++i) scene.Append(random.OneIn(2) ? 0 : random.Between(0, 63));
  ExpectLibjpegsFile(scene, RefineOnce);
}

// Some of the components for which `wanted` holds, and at least one.
jpeg_scan_info SomeOf(Random& random, int count, const std::function<bool(int)>& wanted) {
  jpeg_scan_info scan = {};
  while (scan.comps_in_scan == 0) {
    for (int i = 0; i < count; ++i) {
      if (wanted(i) && !random.OneIn(3)) scan.component_index[scan.comps_in_scan++] = i;
    }
  }
  return scan;
}

// Any that T.81 allows. A progressive one may stop before every bit is sent.
Script RandomScript(Random& random, int count, bool progressive) {
  std::vector<std::vector<int>> shifts(count, std::vector<int>(64, -1));  // -1 until first sent
  const auto lacks_dc = [](const std::vector<int>& shift) { return shift[0] < 0; };
  Script script;
  for (int tries = progressive ? random.Between(0, 60) : 0;
       tries > 0 || std::ranges::any_of(shifts, lacks_dc); --tries) {
    const int component = random.Between(0, count - 1);
    const std::vector<int>& own = shifts[component];
    const bool is_dc = lacks_dc(own) || !progressive || random.OneIn(5);
    const int first = is_dc ? 0 : random.OneIn(2) ? 1 : random.Between(1, 63), before = own[first];
    if (before == 0) continue;
    jpeg_scan_info scan = SomeOf(
        random, count, [&](int i) { return is_dc ? shifts[i][0] == before : i == component; });
    scan.Ss = scan.Se = first;
    const int last = is_dc ? (progressive ? 0 : 63) : random.OneIn(2) ? 63 : random.Between(1, 63);
    while (scan.Se < last && own[scan.Se + 1] == before) ++scan.Se;
    scan.Ah = std::max(before, 0);
    scan.Al = before > 0    ? before - 1
              : progressive ? random.Between(0, random.OneIn(5) ? 10 : 2)
                            : 0;
    for (int i = 0; i < scan.comps_in_scan; ++i) {
      std::fill_n(&shifts[scan.component_index[i]][first], scan.Se + 1 - first, scan.Al);
    }
    script.push_back(scan);
  }
  return script;
}

Blocks RandomKinds() {
  Random random(1);
  Blocks kinds = SeededBlocks(8, 4, 1);
  for (int n = 0; n < 200; ++n) {
    ZigzagBlock coefficients = {random.Between(-50, 50)};
    const int rarity = 1 << random.Between(0, 6), most = random.Between(1, 2 + rarity / 2);
    for (int k = random.OneIn(2) ? 63 : random.Between(0, 63); k > 0; --k) {
      if (random.OneIn(rarity)) coefficients[k] = random.Between(-most, most);
    }
    kinds.push_back(SamplesOf(coefficients));
  }
  return kinds;
}

void ChooseComponents(Random& random, Compressor& cinfo) {
  jpeg_set_colorspace(&cinfo, JCS_UNKNOWN);
  int spare = C_MAX_BLOCKS_IN_MCU - cinfo.num_components;
  for (int i = 0; i < cinfo.num_components; ++i) {
    jpeg_component_info& component = cinfo.comp_info[i];
    component.dc_tbl_no = random.Between(0, NUM_HUFF_TBLS - 1);
    component.ac_tbl_no = random.Between(0, NUM_HUFF_TBLS - 1);
    const int across = random.Between(1, 4), down = random.Between(1, 4);
    if (across * down - 1 > spare || random.OneIn(3)) continue;
    spare -= across * down - 1;
    component.h_samp_factor = across;
    component.v_samp_factor = down;
  }
  for (int i = 0; i < 2 * NUM_HUFF_TBLS; ++i) {
    JHUFF_TBL*& table = (i % 2 == 0 ? cinfo.dc_huff_tbl_ptrs : cinfo.ac_huff_tbl_ptrs)[i / 2];
    table = jpeg_alloc_huff_table(reinterpret_cast<j_common_ptr>(&cinfo));
    *table = RandomTable(random, i % 2 != 0);
  }
}

TEST(Scans, FollowAnyScriptWithAnyTables) {
  Scene scene = {RandomKinds()};
  for (uint32_t seed = 0; seed < 400 && !HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    scene.order.clear();
    for (const int longest = 1 << random.Between(0, 8); scene.order.size() < 2000;) {
      scene.Append(random.Between(0, static_cast<int>(scene.kinds.size()) - 1),
                   random.Between(1, longest));
    }
    const int count = random.Between(1, 4);
    const Script script = RandomScript(random, count, seed % 2 == 0);
    ExpectLibjpegsFile(scene, [&](Compressor& cinfo) {
      Random same = random;
      const bool large = seed % 50 < 2;  // enough for a later pass to take it in parts
      cinfo.image_width = large ? same.Between(1000, 1400) : same.Between(1, 200);
      cinfo.image_height = large ? same.Between(500, 600) : same.Between(1, 70);
      cinfo.input_components = count;
      cinfo.in_color_space = JCS_UNKNOWN;
      ChooseComponents(same, cinfo);
      Use(script, cinfo);
      cinfo.optimize_coding = same.OneIn(2);
      cinfo.restart_interval = same.OneIn(3) ? same.Between(1, 1 << same.Between(0, 10)) : 0;
      cinfo.restart_in_rows = same.OneIn(6) ? same.Between(1, 3) : 0;
    });
  }
}

}  // namespace
}  // namespace support
