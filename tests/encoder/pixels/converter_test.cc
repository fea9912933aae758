// The converter's planes, for every format, colour space and sampling, on every target. They are
// compared with a model of libjpeg's arithmetic, and at 8 bits the model is compared with libjpeg.
#include "runtime/encoder/pixels/converter.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <deque>
#include <sstream>
#include <string_view>

#include "tests/kernels/colour/formulas.h"
#include "tests/kernels/targets.h"
#include "tests/support/blocks.h"
#include "tests/support/guarded.h"
#include "tests/support/jpeg.h"
#include "tests/support/range.h"

namespace exactdct {
namespace {

using namespace support;
using enum ColourSpace;

// What repeats along each plane's row: a sample's channel, or x if it is ignored. Halved chroma
// covers two pixels, and so does the pattern that holds it.
struct Arrangement {
  ColourSpace space;
  std::array<std::string_view, 3> planes;
  size_t h_expand = 1, v_expand = 1;
};

// By EXACTDCT_PIXELS_*.
constexpr Arrangement kArrangements[] = {{kGrey, {"0"}},
                                         {kRgb, {"012"}},
                                         {kRgb, {"210"}},
                                         {kRgb, {"012x"}},
                                         {kRgb, {"210x"}},
                                         {kRgb, {"x012"}},
                                         {kRgb, {"x210"}},
                                         {kYcbcr, {"012"}},
                                         {kYcbcr, {"0102"}, 2},
                                         {kYcbcr, {"0", "12"}, 2, 2},
                                         {kYcbcr, {"0", "1", "2"}, 2, 2},
                                         {kYcbcr, {"0", "1", "2"}, 2},
                                         {kYcbcr, {"0", "1", "2"}},
                                         {kYcbcr, {"1020"}, 2},
                                         {kYcbcr, {"0201"}, 2},
                                         {kYcbcr, {"0", "21"}, 2, 2},
                                         {kRgb, {"0", "1", "2"}},
                                         {kCmyk, {"0123"}},
                                         {kYcck, {"0123"}}};

size_t ChannelsOf(ColourSpace space) {
  return space == kGrey ? 1 : space == kYcbcr || space == kRgb ? 3 : 4;
}

using Pixel = std::array<int, 4>;
using Samples = std::array<std::vector<int>, 4>;  // by component, in whole blocks

struct Case {
  exactdct_encode_settings settings = {};
  Frame frame = {};
  std::vector<Pixel> pixels;  // halved chroma is repeated

  const Arrangement& arrangement() const { return kArrangements[settings.format]; }
  int top() const { return (1 << settings.precision) - 1; }
  size_t Index(size_t x, size_t y) const {
    return std::min(y, frame.height - 1) * frame.width + std::min(x, frame.width - 1);
  }
};

std::string Describe(const Case& c) {
  std::ostringstream text;
  text << c.frame.width << "x" << c.frame.height << ", format " << c.settings.format << ", "
       << c.settings.precision << " bits, limited " << c.settings.limited_range << ", matrix "
       << c.settings.matrix << ", space " << int(c.frame.space) << ", factors";
  for (size_t i = 0; i < c.frame.count; ++i) {
    text << " " << c.frame.components[i].h_samp << "x" << c.frame.components[i].v_samp;
  }
  return text.str();
}

Case RandomCase(Random& random) {
  Case c;
  c.settings.format = random.Between(0, EXACTDCT_PIXELS_YCCK);
  c.settings.precision = random.OneIn(3) ? 12 : 8;
  c.settings.limited_range = random.OneIn(3);
  c.settings.matrix = random.Between(0, 1);
  c.frame.width = c.settings.width = random.Between(1, random.OneIn(2) ? 40 : 200);
  c.frame.height = random.Between(1, 40);
  const Arrangement& from = c.arrangement();
  c.frame.space = from.space == kCmyk && random.OneIn(2)           ? kYcck
                  : ChannelsOf(from.space) == 3 && random.OneIn(5) ? kGrey
                  : from.space == kRgb && !random.OneIn(4)         ? kYcbcr
                                                                   : from.space;
  c.frame.count = ChannelsOf(c.frame.space);
  const bool usual = random.OneIn(2);
  do {
    for (size_t i = 0; i < c.frame.count; ++i) {
      const int most = !usual ? 4 : i % 3 == 0 ? 2 : 1;
      c.frame.components[i].h_samp = random.Between(1, most);
      c.frame.components[i].v_samp = random.Between(1, most);
    }
  } while (!Converter::Serves(c.frame));

  const bool extremes = random.OneIn(4);
  c.pixels.resize(c.frame.width * c.frame.height);
  for (size_t i = 0; i < c.pixels.size(); ++i) {
    Pixel& pixel = c.pixels[i];
    for (int& v : pixel) v = extremes ? c.top() * random.Between(0, 1) : random.Between(0, c.top());
    const size_t x = i % c.frame.width, y = i / c.frame.width;
    const Pixel first = c.pixels[c.Index(x - x % from.h_expand, y - y % from.v_expand)];
    std::copy_n(&first[1], 2, &pixel[1]);
  }
  return c;
}

// What libjpeg would be given. matrix_test.cc holds the matrix's kernel to its bounds.
std::vector<Pixel> InFullRange(const Case& c) {
  const ColourSpace space = c.arrangement().space;
  const int bits = c.settings.precision;
  std::vector<Pixel> pixels = c.pixels;
  for (Pixel& pixel : pixels) {
    if (space == kYcbcr && c.settings.matrix == EXACTDCT_MATRIX_BT709) {
      std::array<std::array<uint16_t, 2>, 3> words = {};
      int16_t terms[2];
      const auto at = [&](size_t i) { return reinterpret_cast<uint8_t*>(words[i].data()); };
      for (size_t i = 0; i < 3; ++i) words[i][0] = bits == 8 ? 0x101 * pixel[i] : pixel[i];
      const Bt709Row row = {1, 1, c.settings.limited_range != 0, terms};
      ColourKernelFor(Target::kScalar, bits)
          .convert_bt709(row, {at(0), at(1), at(2)}, {at(0), at(1), at(2)});
      for (size_t i = 0; i < 3; ++i) pixel[i] = bits == 8 ? *at(i) : words[i][0];
    } else if (c.settings.limited_range != 0) {
      for (size_t i = 0; i < 4; ++i) {
        pixel[i] = FullRange(pixel[i], bits, i % 3 != 0 && (space == kYcbcr || space == kYcck));
      }
    }
  }
  return pixels;
}

Samples FromModel(const Case& c, std::vector<Pixel> pixels) {
  const ColourSpace from = c.arrangement().space;
  for (Pixel& pixel : pixels) {
    if (from == c.frame.space || from == kYcbcr) break;
    for (size_t i = 0; i < 3 && from == kCmyk; ++i) pixel[i] = c.top() - pixel[i];
    const auto ycc = YccOf(pixel[0], pixel[1], pixel[2], c.settings.precision);
    std::copy(ycc.begin(), ycc.end(), pixel.begin());
  }
  Samples planes;
  const size_t max_v_samp = c.frame.ImcuHeight() / 8;
  for (size_t i = 0; i < c.frame.count; ++i) {
    const size_t h_expand = c.frame.McuWidth() / 8 / c.frame.components[i].h_samp;
    const size_t v_expand = max_v_samp / c.frame.components[i].v_samp, area = h_expand * v_expand;
    const size_t last = RoundUp(c.frame.height, max_v_samp) / v_expand - 1;
    for (size_t y = 0; y < 8 * c.frame.HeightInBlocks(i); ++y) {
      for (size_t x = 0; x < 8 * c.frame.WidthInBlocks(i); ++x) {
        size_t sum = h_expand == 2 && v_expand <= 2 ? v_expand - 1 + x % 2 : area / 2;
        for (size_t k = 0; k < area; ++k) {
          sum += pixels[c.Index(x * h_expand + k % h_expand,
                                std::min(y, last) * v_expand + k / h_expand)][i];
        }
        planes[i].push_back(int(sum / area));
      }
    }
  }
  return planes;
}

// Takes the planes on their way to the transform.
Samples FromLibjpeg(const Case& c, const std::vector<Pixel>& pixels) {
  constexpr J_COLOR_SPACE kSpaces[] = {JCS_GRAYSCALE, JCS_YCbCr, JCS_RGB, JCS_CMYK, JCS_YCCK};
  static Samples planes;
  planes = {};
  const size_t channels = ChannelsOf(c.arrangement().space);
  Compressor cinfo;
  cinfo.SetDefaults(c.frame.width, c.frame.height, kSpaces[size_t(c.arrangement().space)]);
  jpeg_set_colorspace(&cinfo, kSpaces[size_t(c.frame.space)]);
  jpeg_scan_info scans[4] = {};  // one each, so that an MCU may have any number of blocks
  for (size_t i = 0; i < c.frame.count; ++i) {
    cinfo.comp_info[i].h_samp_factor = int(c.frame.components[i].h_samp);
    cinfo.comp_info[i].v_samp_factor = int(c.frame.components[i].v_samp);
    scans[i] = {1, {int(i)}, 0, 63, 0, 0};
  }
  cinfo.scan_info = scans;
  cinfo.num_scans = int(c.frame.count);
  jpeg_start_compress(&cinfo, TRUE);
  cinfo.coef->compress_data = [](j_compress_ptr started, JSAMPIMAGE image) -> boolean {
    for (int i = 0; i < started->num_components; ++i) {
      const jpeg_component_info& info = started->comp_info[i];
      const size_t size = 64 * info.width_in_blocks * info.height_in_blocks;
      for (int y = 0; y < 8 * info.v_samp_factor && planes[i].size() < size; ++y) {
        planes[i].insert(planes[i].end(), image[i][y], image[i][y] + 8 * info.width_in_blocks);
      }
    }
    return TRUE;
  };
  for (size_t y = 0; y < c.frame.height; ++y) {
    Bytes row(c.frame.width * channels);
    for (size_t i = 0; i < row.size(); ++i) row[i] = pixels[c.Index(i / channels, y)][i % channels];
    JSAMPROW first = row.data();
    jpeg_write_scanlines(&cinfo, &first, 1);
  }
  return planes;
}

Bytes RowOf(const Case& c, size_t plane, size_t y) {
  const std::string_view pattern = c.arrangement().planes[plane];
  const size_t step = pattern == "0" ? 1 : c.arrangement().h_expand;
  Bytes row;
  for (size_t x = 0; x < c.frame.width; x += step) {
    size_t lumas = 0;
    for (const char channel : pattern) {
      const size_t at = channel == '0' ? x + lumas++ : x;
      const uint16_t sample =
          channel == 'x' || at == c.frame.width ? 0xF5F5 : c.pixels[c.Index(at, y)][channel - '0'];
      row.resize(row.size() + c.frame.SampleBytes(), sample);
      if (c.frame.SampleBytes() == 2) std::memcpy(&row.back() - 1, &sample, 2);
    }
  }
  return row;
}

// A converter whose memory ends at a guard page.
class Rig {
 public:
  Rig(const Case& given, Target target) : case_(given) {
    exactdct_options options;
    EXPECT_EQ(ReadOptions(nullptr, &options), EXACTDCT_OK);
    options.sample_bits = case_.settings.precision;
    options.sample_type = options.sample_bits == 8 ? EXACTDCT_SAMPLE_U8 : EXACTDCT_SAMPLE_U16;
    options.target = NameOf(target);
    EXPECT_EQ(InitPlan(Output::kZigzag, nullptr, nullptr, options, &plan_), EXACTDCT_OK);
    case_.frame.components[0].plan = &plan_;
    const auto allocate = [](void* blocks, size_t bytes) -> void* {
      return static_cast<std::deque<Guarded>*>(blocks)->emplace_back(bytes).data();
    };
    EXPECT_TRUE(converter_.Init(case_.frame, FormatOf(case_.settings), {allocate, &memory_}));
    for (size_t i = 0; i < 3 && !case_.arrangement().planes[i].empty(); ++i) {
      EXPECT_EQ(RowBytes(case_.settings, i), RowOf(case_, i, 0).size());
      guarded_.emplace_back(RowBytes(case_.settings, i), case_.frame.height % 2 == 0);
    }
  }

  // A row that does not stay lies at a guard page, until the next overwrites it.
  bool Add(size_t y, bool stays, size_t first) {
    PixelRow row = {};
    for (size_t i = 0; i < guarded_.size(); ++i) {
      const Bytes& bytes = staying_.emplace_back(RowOf(case_, i, y));
      std::copy(bytes.begin(), bytes.end(), guarded_[i].data());
      row[i] = stays ? bytes.data() : guarded_[i].data();
    }
    return converter_.Add(row, y, stays, first);
  }

  // Overwrites the samples from an MCU on. As for the transform, a row's last sample repeats.
  void Convert(bool stays, size_t first_mcu, Samples& planes) {
    const Frame& frame = case_.frame;
    for (size_t y = 0; y < frame.height; ++y) {
      ASSERT_TRUE(Add(y, stays, first_mcu * frame.McuWidth()));
      for (size_t i = 0; i < frame.count && converter_.EndsImcuRow(y); ++i) {
        const size_t width = 8 * frame.WidthInBlocks(i), rows = 8 * frame.components[i].v_samp;
        ASSERT_EQ(RoundUp(converter_.planes().width[i], 8), width);
        const size_t top = y / frame.ImcuHeight() * rows;
        for (size_t k = 0; k < std::min(rows, 8 * frame.HeightInBlocks(i) - top); ++k) {
          for (size_t x = 8 * first_mcu * frame.components[i].h_samp; x < width; ++x) {
            planes[i][(top + k) * width + x] = Sample(i, k, x);
          }
        }
      }
    }
  }

 private:
  int Sample(size_t i, size_t row, size_t x) const {
    const Planes& planes = converter_.planes();
    x = std::min(x, planes.width[i] - 1);
    if (case_.frame.SampleBytes() == 1) return planes.rows[i][row][x];
    uint16_t sample;
    std::memcpy(&sample, planes.rows[i][row] + 2 * x, 2);
    return sample;
  }

  Converter converter_;
  Case case_;
  exactdct_plan plan_;
  std::deque<Guarded> memory_, guarded_;
  std::deque<Bytes> staying_;
};

TEST(Converter, GivesLibjpegsPlanes) {
  // libjpeg-turbo's NEON takes the wrong rows for a 2x2 ratio in a component whose v_samp is 2.
  setenv("JSIMD_FORCENONE", "1", 1);
  Random random(1);
  for (int round = 0; round < 2500; ++round) {
    const Case c = RandomCase(random);
    SCOPED_TRACE(Describe(c));
    const std::vector<Pixel> pixels = InFullRange(c);
    const Samples expected = FromModel(c, pixels);
    ASSERT_TRUE(c.settings.precision != 8 || expected == FromLibjpeg(c, pixels));
    for (const Target target : KernelTargets()) {
      const size_t first_mcu =
          random.OneIn(3) ? random.Between(0, int(c.frame.McusPerRow()) - 1) : 0;
      Samples planes = expected;
      Rig(c, target).Convert(random.OneIn(2), first_mcu, planes);
      ASSERT_TRUE(planes == expected) << NameOf(target) << ", from MCU " << first_mcu;
    }
  }
}

TEST(Converter, FindsAnyTwelveBitSampleOutOfRange) {
  Random random(2);
  for (int round = 0; round < 1000; ++round) {
    Case c = RandomCase(random);
    c.settings.precision = 12;
    const bool reads_all = c.frame.space != kGrey || c.arrangement().space == kRgb;
    const size_t x = random.Between(0, int(c.frame.width) - 1) & ~size_t{1};
    const int channel =
        reads_all ? random.Between(0, int(ChannelsOf(c.arrangement().space)) - 1) : 0;
    c.pixels[x][channel] = 4096 << random.Between(0, 3);
    for (const Target target : KernelTargets()) {  // limited range clamps it
      ASSERT_EQ(Rig(c, target).Add(0, random.OneIn(2), 0), c.settings.limited_range != 0)
          << Describe(c) << ", " << NameOf(target);
    }
  }
}

TEST(Converter, ServesOnlyIntegralRatios) {
  Frame frame = {};
  frame.count = 2;
  for (size_t i = 0; i < 32; ++i) {
    const size_t a = 1 + i % 4, b = 1 + i / 4 % 4;
    frame.components[0] = {i < 16 ? a : 1, i < 16 ? 1 : a};
    frame.components[1] = {i < 16 ? b : 1, i < 16 ? 1 : b};
    EXPECT_EQ(Converter::Serves(frame), a * b != 6 && a * b != 12) << a << " with " << b;
  }
}

TEST(ExpandRange, WritesOnlyItsSamples) {
  for (size_t count = 1; count <= 256; ++count) {
    const Guarded samples(count);
    for (size_t i = 0; i < count; ++i) samples.data()[i] = 255 - i;
    ExpandRange(samples.data(), count, count % 2 == 0);
    for (size_t i = 0; i < count; ++i) {
      ASSERT_EQ(samples.data()[i], FullRange(255 - i, 8, count % 2 == 0));
    }
  }
}

}  // namespace
}  // namespace exactdct
