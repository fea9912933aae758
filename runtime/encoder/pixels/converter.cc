#include "runtime/encoder/pixels/converter.h"

#include <algorithm>
#include <cstring>
#include <utility>

#include "runtime/encoder/check.h"

namespace exactdct {
namespace {

constexpr size_t kWidestMcu = 32;
static_assert(kWidestMcu <= kRowPadding);

constexpr size_t kSumRows = 2, kSpareRows = 4;

// For a ratio of 1 to 4. A true division would show in the time of narrow pictures.
constexpr size_t Over(size_t n, size_t ratio) { return ratio == 3 ? n / 3 : n >> ratio / 2; }

// Gives each of `width` pixels its own sample, and repeats the last to fill the widest MCU.
template <size_t kBytes>
void Widen(const uint8_t* in, size_t h_expand, size_t width, uint8_t* out) {
  if (h_expand == 1) {
    std::memcpy(out, in, width * kBytes);
  } else {
    for (size_t x = 0; x < DivideUp(width, 2); ++x) {
      std::memcpy(out + 2 * x * kBytes, in + x * kBytes, kBytes);
      std::memcpy(out + (2 * x + 1) * kBytes, in + x * kBytes, kBytes);
    }
  }
  uint8_t last[kBytes];
  std::memcpy(last, out + (width - 1) * kBytes, kBytes);
  for (size_t x = 0; x < kWidestMcu; ++x) std::memcpy(out + (width + x) * kBytes, last, kBytes);
}

}  // namespace

bool Converter::Serves(const Frame& frame) {
  const size_t max_h_samp = frame.MaxHSamp(), max_v_samp = frame.MaxVSamp();
  const Component* const first = frame.components.data();
  return std::all_of(first, first + frame.count, [&](const Component& one) {
    return max_h_samp % one.h_samp == 0 && max_v_samp % one.v_samp == 0;
  });
}

bool Converter::Init(const Frame& frame, const PixelFormat& format, const Memory& memory) {
  format_ = format;
  is_usual_rgb_ = false;
  conversion_ = format.bt709                         ? Conversion::kFromBt709
                : format.space == frame.space        ? Conversion::kNone
                : format.space == ColourSpace::kRgb  ? Conversion::kFromRgb
                : format.space == ColourSpace::kCmyk ? Conversion::kFromCmyk
                                                     : Conversion::kNone;
  plan_ = &frame.FirstPlan();
  kernel_ = &ColourKernelFor(plan_->kernel->target, plan_->tables.settings.bits);
  width_ = frame.width;
  height_ = frame.height;
  imcu_height_ = static_cast<uint32_t>(frame.ImcuHeight());
  components_ = frame.count;
  sample_bytes_ = frame.SampleBytes();

  // A row may start at any MCU. An odd number of cache lines keeps a block's rows in apart sets.
  stride_ = 64 * (DivideUp((width_ + kRowPadding) * sample_bytes_, 64) | 1);
  size_t rows = channels_.size() + 1 + kSpareRows;
  for (size_t i = 0; i < components_; ++i) rows += 8 * frame.components[i].v_samp + kSumRows;
  uint8_t* next = memory.New<uint8_t>(rows * stride_);
  if (next == nullptr) return false;
  const auto take = [&](size_t count) {
    EXACTDCT_CHECK(count <= rows);
    rows -= count;
    return std::exchange(next, next + count * stride_);
  };

  const size_t max_h_samp = frame.MaxHSamp();
  for (size_t i = 0; i < components_; ++i) {
    const Component& component = frame.components[i];
    ChannelState& channel = channels_[i];
    channel.h_expand = Over(max_h_samp, component.h_samp);
    channel.v_expand = Over(imcu_height_ / 8, component.v_samp);
    channel.resamples =
        channel.h_expand != format.HExpand(i) || channel.v_expand != format.VExpand(i);
    channel.plane = take(8 * component.v_samp);
    channel.sums = reinterpret_cast<int16_t*>(take(kSumRows));
    // The kernels that convert RGB or downsample fill the last block.
    const size_t samples = Over(width_ + channel.h_expand - 1, channel.h_expand);
    const bool from_rgb = conversion_ == Conversion::kFromRgb;
    planes_.width[i] = from_rgb || channel.resamples ? RoundUp(samples, 8) : samples;
  }
  for (size_t i = components_; i < channels_.size(); ++i) channels_[i] = {};
  for (ChannelState& channel : channels_) channel.staging = take(1);
  wide_ = take(1);
  spare_ = take(kSpareRows);
  if (conversion_ == Conversion::kFromRgb || conversion_ == Conversion::kFromCmyk) ChooseForRgb();
  return true;
}

void Converter::ChooseForRgb() {
  const auto& [red, green, blue, black] = format_.sources;
  const RgbOrder order = {red.step, red.offset, green.offset, blue.offset};
  blue_first_ = order.HasBlueFirst();
  const auto& [luma, cb, cr, fourth] = channels_;
  fuses_chroma_ = cb.h_expand == cr.h_expand && cb.v_expand == cr.v_expand && cb.h_expand <= 2 &&
                  cb.v_expand <= 2;
  for (size_t row = 0; row < 2; ++row) {
    const Downsampling how = components_ == 1 ? Downsampling{}
                             : fuses_chroma_  ? DownsamplingOf(1, row)
                                              : Downsampling{1, 1, 0};
    convert_rgb_[row] = kernel_->rgb_converter(order, how);
  }
  is_usual_rgb_ = components_ == 3 && fuses_chroma_ && !luma.resamples && !format_.limited_range;
}

// AddRgb with none of its choices, which counts where rows are short.
bool Converter::AddUsualRgb(const PixelRow& pixels, size_t row) {
  const auto& [luma, cb, cr, fourth] = channels_;
  const size_t index = row >> (cb.v_expand - 1);
  const YccRow out = {
      luma.plane + row * stride_,
      {{{cb.plane + index * stride_, cb.sums}, {cr.plane + index * stride_, cr.sums}}}};
  planes_.rows[0][row] = out.luma;
  planes_.rows[1][index] = out.chroma[0].out;
  planes_.rows[2][index] = out.chroma[1].out;
  return convert_rgb_[row % 2](pixels, width_, blue_first_, out);
}

bool Converter::AddAnyRow(const PixelRow& row, size_t y, bool stays, size_t first) {
  EXACTDCT_CHECK(y < height_ && first < width_);
  RowPart part = {RowInImcu(y), first, width_ - first};
  if (y + 1 != height_) return AddRow(row, part, stays);
  // As in libjpeg, the last row is repeated up to a multiple of the largest factor, and after that
  // each plane's last row is.
  for (const size_t end = RoundUp(part.row + 1, imcu_height_ / 8); part.row < end; ++part.row) {
    if (!AddRow(row, part, stays)) return false;
  }
  for (size_t i = 0; i < components_; ++i) {
    auto& rows = planes_.rows[i];
    const size_t real = Over(part.row, channels_[i].v_expand);
    std::fill(rows.data() + real, rows.data() + rows.size(), rows[real - 1]);
  }
  return true;
}

bool Converter::AddRow(const PixelRow& pixels, RowPart part, bool stays) {
  switch (conversion_) {
    case Conversion::kFromRgb:
      return AddRgb(pixels, part);
    case Conversion::kFromCmyk:
      return AddRgb(pixels, part) && AddChannel(pixels, 3, part, stays);
    case Conversion::kFromBt709:
      return AddBt709(pixels, part);
    case Conversion::kNone:
      break;
  }
  for (size_t i = 0; i < components_; ++i) {
    if (!AddChannel(pixels, i, part, stays)) return false;
  }
  return true;
}

bool Converter::AddChannel(const PixelRow& pixels, size_t i, RowPart part, bool stays) {
  const ChannelState& channel = channels_[i];
  const bool is_repeat = channel.v_expand == 2 && part.row % 2 != 0;
  if (is_repeat && !channel.resamples) return true;
  uint8_t* const place = PlaceForInput(i, part);
  const uint8_t* const samples = Read(pixels, i, part, place, !stays && !channel.resamples);
  if (samples == nullptr) return false;
  if (channel.resamples) {
    Resample(samples, i, part);
  } else {
    planes_.rows[i][Over(part.row, channel.v_expand)] =
        samples - Over(part.first, channel.h_expand) * sample_bytes_;
  }
  return true;
}

// Also for the first three channels of CMYK, which are the complement of RGB.
bool Converter::AddRgb(PixelRow pixels, RowPart part) {
  const size_t samples = format_.sources[0].step, count = part.width * samples;
  for (size_t plane = 0; plane < format_.planes; ++plane) {
    uint8_t* const copy = spare_ + plane * stride_;
    EXACTDCT_CHECK(plane * stride_ + count * sample_bytes_ <= kSpareRows * stride_);
    pixels[plane] += part.first * samples * sample_bytes_;
    if (format_.limited_range) {
      kernel_->expand_range(std::exchange(pixels[plane], copy), count, false, copy);
    }
    if (conversion_ == Conversion::kFromCmyk) {
      kernel_->complement(std::exchange(pixels[plane], copy), count, copy);
    }
  }

  YccRow out = {PlaceForInput(0, part), {}};
  for (size_t i = 1; i < std::min<size_t>(components_, 3); ++i) {
    out.chroma[i - 1] = {fuses_chroma_ ? PlaceInPlane(i, part) : PlaceForInput(i, part),
                         channels_[i].sums};
  }
  if (!convert_rgb_[part.row % 2](pixels, part.width, blue_first_, out)) return false;
  for (size_t i = 0; i < (fuses_chroma_ ? 1 : 3); ++i) {
    if (channels_[i].resamples) Resample(channels_[i].staging, i, part);
  }
  return true;
}

// A row of chroma also gives what it adds to luma, which waits for a second row at 4:2:0.
bool Converter::AddBt709(const PixelRow& pixels, RowPart part) {
  const bool has_chroma = format_.chroma_v_expand == 1 || part.row % 2 == 0;
  PixelRow in = {};
  std::array<uint8_t*, 3> out = {};
  for (size_t i = 0; i < (has_chroma ? 3 : 1); ++i) {
    out[i] = PlaceForInput(i, part);
    in[i] = Read(pixels, i, part, out[i], false);
    if (in[i] == nullptr) return false;
  }
  const Bt709Row how = {part.width, format_.chroma_h_expand, format_.limited_range,
                        reinterpret_cast<int16_t*>(spare_)};
  kernel_->convert_bt709(how, in, out);
  for (size_t i = 0; i < components_; ++i) {
    if (channels_[i].resamples) Resample(channels_[i].staging, i, part);
  }
  return true;
}

// It also makes that row of the buffer the plane's own.
uint8_t* Converter::PlaceInPlane(size_t i, RowPart part) {
  const ChannelState& channel = channels_[i];
  const size_t index = Over(part.row, channel.v_expand);
  uint8_t* const row = channel.plane + index * stride_;
  EXACTDCT_CHECK(row + stride_ <=
                 reinterpret_cast<uint8_t*>(channel.sums));  // which follow the plane
  planes_.rows[i][index] = row;
  return row + Over(part.first, channel.h_expand) * sample_bytes_;
}

// Where a channel's samples go while they are as many as in the input.
uint8_t* Converter::PlaceForInput(size_t i, RowPart part) {
  const ChannelState& channel = channels_[i];
  return channel.resamples || channel.plane == nullptr ? channel.staging : PlaceInPlane(i, part);
}

Downsampling Converter::DownsamplingOf(size_t i, size_t row) const {
  const ChannelState& channel = channels_[i];
  return {static_cast<uint8_t>(channel.h_expand), static_cast<uint8_t>(channel.v_expand),
          static_cast<uint8_t>(row - Over(row, channel.v_expand) * channel.v_expand)};
}

// The samples of one channel, side by side: where they are, or in `copy`. Null if one is out of
// range. BT.709 keeps its range, to be rounded only once.
const uint8_t* Converter::Read(const PixelRow& pixels, size_t i, RowPart part, uint8_t* copy,
                               bool must_copy) {
  const auto [plane, offset, step] = format_.sources[i];
  const size_t h_expand = format_.HExpand(i), count = Over(part.width + h_expand - 1, h_expand);
  const uint8_t* samples =
      pixels[plane] + (offset + Over(part.first, h_expand) * step) * sample_bytes_;
  const bool expands = format_.limited_range && !format_.bt709;
  if (step != 1 || (must_copy && !expands)) {
    kernel_->extract(std::exchange(samples, copy), count, step, copy);
  }
  if (expands) {
    kernel_->expand_range(std::exchange(samples, copy), count, format_.IsChroma(i), copy);
  }
  const Settings& settings = plan_->tables.settings;
  const bool checks = !format_.limited_range && settings.CanExceedRange();
  return !checks || plan_->kernel->in_range(settings, samples, count) ? samples : nullptr;
}

// Halved input is first repeated to full size, as libjpeg would have to be given it.
void Converter::Resample(const uint8_t* samples, size_t i, RowPart part) {
  EXACTDCT_CHECK((part.width + kWidestMcu) * sample_bytes_ <= stride_);
  (sample_bytes_ == 1 ? Widen<1> : Widen<2>)(samples, format_.HExpand(i), part.width, wide_);
  kernel_->downsample(wide_, part.width, DownsamplingOf(i, part.row),
                      {PlaceInPlane(i, part), channels_[i].sums});
}

void ExpandRange(uint8_t* samples, size_t count, bool is_chroma) {
  const Kernel* const chosen = ChooseKernel(nullptr);
  const Target target = chosen != nullptr ? chosen->target : Target::kScalar;
  ColourKernelFor(target, 8).expand_range(samples, count, is_chroma, samples);
}

}  // namespace exactdct
