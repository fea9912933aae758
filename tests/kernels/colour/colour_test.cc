// The colour stages on every target, against libjpeg's own.
#include "kernels/colour/colour.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cstring>

#include "tests/kernels/colour/formulas.h"
#include "tests/kernels/targets.h"
#include "tests/support/blocks.h"
#include "tests/support/guarded.h"
#include "tests/support/jpeg.h"
#include "tests/support/range.h"

namespace exactdct {
namespace {

using namespace support;

constexpr std::pair<J_COLOR_SPACE, RgbOrder> kOrders[] = {
    {JCS_EXT_RGB, {3, 0, 1, 2}},  {JCS_EXT_BGR, {3, 2, 1, 0}},  {JCS_EXT_RGBX, {4, 0, 1, 2}},
    {JCS_EXT_BGRX, {4, 2, 1, 0}}, {JCS_EXT_XRGB, {4, 1, 2, 3}}, {JCS_EXT_XBGR, {4, 3, 2, 1}}};

size_t Padded(size_t count, size_t unit) { return (count + unit - 1) / unit * unit; }

// The rows of pixels that make one row of chroma.
template <class T>
struct Rows {
  J_COLOR_SPACE space;
  RgbOrder order;
  size_t width, h_expand, v_expand;
  std::vector<T> samples = std::vector<T>(width * v_expand * order.samples);

  const T* Pixel(size_t x, size_t y) const { return &samples[(y * width + x) * order.samples]; }
  size_t PlaneWidth(size_t i) const { return i == 0 ? Padded(width, 8) : ChromaWidth(); }
  size_t ChromaWidth() const { return Padded(width, 8 * h_expand) / h_expand; }
};

// The last row of luma, and the rows of chroma, up to whole blocks.
template <class T>
using Ycc = std::array<std::vector<T>, 3>;

// Takes the planes on their way to the transform.
Ycc<uint8_t> FromLibjpeg(const Rows<uint8_t>& rows) {
  static Ycc<uint8_t> planes;
  Compressor cinfo;
  cinfo.SetDefaults(rows.width, rows.v_expand, rows.space);
  cinfo.input_components = rows.order.samples;
  cinfo.comp_info[0].h_samp_factor = static_cast<int>(rows.h_expand);
  cinfo.comp_info[0].v_samp_factor = static_cast<int>(rows.v_expand);
  jpeg_start_compress(&cinfo, TRUE);
  cinfo.coef->compress_data = [](j_compress_ptr started, JSAMPIMAGE image) -> boolean {
    for (size_t i = 0; i < 3; ++i) {
      const jpeg_component_info& component = started->comp_info[i];
      const JSAMPLE* row = image[i][component.v_samp_factor - 1];
      planes[i].assign(row, row + 8 * component.width_in_blocks);
    }
    return TRUE;
  };
  cinfo.WritePixels(rows.samples.data(), rows.width * rows.order.samples);
  return planes;
}

template <class T>
Ycc<T> FromFormulas(const Rows<T>& rows) {
  const auto convert = [&](size_t i, size_t x, size_t y) {
    const T* pixel = rows.Pixel(std::min(x, rows.width - 1), y);
    const auto [samples, red, green, blue] = rows.order;
    return YccOf(pixel[red], pixel[green], pixel[blue], sizeof(T) == 1 ? 8 : 12)[i];
  };
  Ycc<T> planes;
  for (size_t x = 0; x < rows.PlaneWidth(0); ++x) {
    planes[0].push_back(convert(0, x, rows.v_expand - 1));
  }
  const size_t area = rows.h_expand * rows.v_expand;
  for (size_t i = 1; i < 3; ++i) {
    for (size_t x = 0; x < rows.ChromaWidth(); ++x) {
      size_t sum = rows.v_expand - 1 + (rows.h_expand == 2 ? x % 2 : 0);
      for (size_t k = 0; k < area; ++k) {
        sum += convert(i, x * rows.h_expand + k % rows.h_expand, k / rows.h_expand);
      }
      planes[i].push_back(sum / area);
    }
  }
  return planes;
}

enum class Way { kFused, kGrey, kInTwoSteps };

// Each array has just the room that the header asks for, and then a guard page.
template <class T>
Ycc<T> FromKernel(const Rows<T>& rows, Target target, Way way) {
  const ColourKernel& kernel = ColourKernelFor(target, sizeof(T) == 1 ? 8 : 12);
  const size_t room = Padded(rows.width, kRowPadding), bytes = rows.width * rows.order.samples;
  const Guarded pixels(bytes * sizeof(T), rows.width % 4 != 0), luma(room * sizeof(T));
  const Guarded cb(room * sizeof(T)), cr(room * sizeof(T)), cb_sums(2 * room), cr_sums(2 * room);
  const std::array<ChromaRow, 2> chroma = {
      {{cb.data(), reinterpret_cast<int16_t*>(cb_sums.data())},
       {cr.data(), reinterpret_cast<int16_t*>(cr_sums.data())}}};
  std::vector<uint8_t> full(way == Way::kInTwoSteps ? 2 * room * sizeof(T) : 0);
  YccRow out = {luma.data(), {}};
  for (size_t i = 0; i < 2 && way != Way::kGrey; ++i) {
    out.chroma[i] = way == Way::kFused ? chroma[i] : ChromaRow{&full[i * room * sizeof(T)], {}};
  }
  for (size_t y = 0; y < rows.v_expand; ++y) {
    const Downsampling how = {uint8_t(rows.h_expand), uint8_t(rows.v_expand), uint8_t(y)};
    std::memcpy(pixels.data(), rows.Pixel(0, y), bytes * sizeof(T));
    const Downsampling fused = full.empty() ? how : Downsampling{1, 1, 0};
    const RgbConverter convert =
        kernel.rgb_converter(rows.order, way == Way::kGrey ? Downsampling{} : fused);
    EXPECT_TRUE(convert({pixels.data()}, rows.width, rows.order.HasBlueFirst(), out));
    for (size_t i = 0; i < 2 && !full.empty(); ++i) {
      kernel.downsample(out.chroma[i].out, rows.width, how, chroma[i]);
    }
  }
  Ycc<T> planes;
  for (size_t i = 0; i < 3; ++i) {
    const auto* first = reinterpret_cast<const T*>(i == 0 ? luma.data() : chroma[i - 1].out);
    planes[i].assign(first, first + rows.PlaneWidth(i));
  }
  return planes;
}

TEST(Colour, IsLibjpegsForAllColours) {
  Rows<uint8_t> rows = {JCS_EXT_RGB, kOrders[0].second, 1 << 15, 1, 1};
  for (uint32_t first = 0; first < 1 << 24; first += rows.width) {
    uint8_t* sample = rows.samples.data();
    for (uint32_t colour = first; colour < first + rows.width; ++colour) {
      for (const int shift : {16, 8, 0}) *sample++ = static_cast<uint8_t>(colour >> shift);
    }
    const Ycc<uint8_t> expected = FromLibjpeg(rows);
    for (const Target target : KernelTargets()) {
      ASSERT_TRUE(FromKernel(rows, target, Way::kFused) == expected)
          << NameOf(target) << ", from colour " << first;
    }
  }
}

template <class T>
void ExpectRows(Rows<T> rows, Random& random) {
  const int top = sizeof(T) == 1 ? 255 : 4095;
  const bool extremes = random.OneIn(3);
  for (size_t i = 0; i < rows.samples.size(); ++i) {
    const auto [samples, red, green, blue] = rows.order;
    const bool ignored = i % samples != red && i % samples != green && i % samples != blue;
    rows.samples[i] = ignored    ? random.Between(0, 65535)
                      : extremes ? top * random.Between(0, 1)
                                 : random.Between(0, top);
  }
  const Ycc<T> expected = FromFormulas(rows);
  if constexpr (sizeof(T) == 1) {
    ASSERT_TRUE(expected == FromLibjpeg(rows));
  }
  for (const Target target : KernelTargets()) {
    const auto way = static_cast<Way>(random.Between(0, 2));
    const Ycc<T> planes = FromKernel(rows, target, way);
    ASSERT_TRUE(way == Way::kGrey ? planes[0] == expected[0] : planes == expected)
        << NameOf(target) << ", " << sizeof(T) << " bytes, space " << rows.space << ", width "
        << rows.width << ", " << rows.h_expand << "x" << rows.v_expand << ", way " << int(way);
  }
}

TEST(Colour, IsLibjpegsInEveryOrderWidthAndSampling) {
  Random random(1);
  for (const auto& [space, order] : kOrders) {
    for (size_t width = 1; width <= 150 && !HasFailure(); ++width) {
      const size_t h_expand = random.Between(1, 2), v_expand = random.Between(1, 2);
      ExpectRows<uint8_t>({space, order, width, h_expand, v_expand}, random);
      ExpectRows<uint16_t>({space, order, width, h_expand, v_expand}, random);
    }
  }
}

TEST(Colour, FindsEachTwelveBitSampleOutOfRange) {
  constexpr size_t kWidth = 77;
  std::vector<uint8_t> luma(2 * Padded(kWidth, kRowPadding));
  for (const Target target : KernelTargets()) {
    for (const auto& [space, order] : kOrders) {
      for (size_t i = 0; i < kWidth * order.samples; ++i) {
        std::vector<uint16_t> samples(kWidth * order.samples, 4095);
        samples[i] = 4096 << i / 4 % 4;
        const size_t channel = i % order.samples;
        const RgbConverter convert = ColourKernelFor(target, 12).rgb_converter(order, {});
        ASSERT_EQ(convert({reinterpret_cast<const uint8_t*>(samples.data())}, kWidth,
                          order.HasBlueFirst(), {luma.data(), {}}),
                  channel != order.red && channel != order.green && channel != order.blue)
            << NameOf(target) << ", space " << space << ", sample " << i;
      }
    }
  }
}

TEST(Video, ExtractsEveryStepAndCount) {
  for (const Target target : KernelTargets()) {
    for (size_t i = 0; i < 8 * 140; ++i) {
      const size_t bytes = 1 + i % 2, step = 1 + i / 2 % 4, count = 1 + i / 8;
      const size_t size = ((count - 1) * step + 1) * bytes;
      const Guarded in(size), out(Padded(count, kRowPadding) * bytes);
      for (size_t k = 0; k < size; ++k) in.data()[k] = static_cast<uint8_t>(k * k + k / 3);
      ColourKernelFor(target, bytes == 1 ? 8 : 12).extract(in.data(), count, step, out.data());
      for (size_t k = 0; k < count; ++k) {
        ASSERT_EQ(std::memcmp(out.data() + k * bytes, in.data() + k * step * bytes, bytes), 0)
            << NameOf(target) << ", case " << i;
      }
    }
  }
}

// In runs of every length, every other one in place.
template <class T>
void ExpectEveryValueExpanded(Target target, bool is_chroma) {
  const int bits = sizeof(T) == 1 ? 8 : 12;
  for (size_t count = 1, first = 0; first < 1 << 16; first += count++) {
    const Guarded in(count * sizeof(T)), out(Padded(count, kRowPadding) * sizeof(T));
    auto* const samples = reinterpret_cast<T*>((count % 2 == 0 ? in : out).data());
    for (size_t i = 0; i < count; ++i) samples[i] = static_cast<T>(first + i);
    ColourKernelFor(target, bits)
        .expand_range(reinterpret_cast<uint8_t*>(samples), count, is_chroma, out.data());
    for (size_t i = 0; i < count; ++i) {
      const auto sample = static_cast<T>(first + i);
      ASSERT_EQ(reinterpret_cast<T*>(out.data())[i], FullRange(sample, bits, is_chroma))
          << NameOf(target) << ", " << bits << " bits, sample " << +sample;
    }
  }
}

TEST(Video, ExpandsEveryValue) {
  for (const Target target : KernelTargets()) {
    for (const bool is_chroma : {false, true}) {
      ExpectEveryValueExpanded<uint8_t>(target, is_chroma);
      ExpectEveryValueExpanded<uint16_t>(target, is_chroma);
    }
  }
}

}  // namespace
}  // namespace exactdct
