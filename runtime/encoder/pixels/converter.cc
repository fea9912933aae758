#include "runtime/encoder/pixels/converter.h"

#include <algorithm>
#include <cstring>
#include <utility>

namespace exactdct {
namespace {

constexpr size_t kWidestMcu = 32;
static_assert(kWidestMcu <= kRowPadding);

// For a ratio of 1 to 4. A true division would show in the time of narrow pictures.
constexpr size_t Over(size_t n, size_t ratio) { return ratio == 3 ? n / 3 : n >> ratio / 2; }

// Gives each of `width` pixels its own sample, and repeats the last to fill the widest MCU.
template <size_t kBytes>
void Widen(const uint8_t* in, size_t across, size_t width, uint8_t* out) {
  if (across == 1) {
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
  const size_t across = frame.Most(&Component::across), down = frame.Most(&Component::down);
  const Component* const first = frame.components.data();
  return std::all_of(first, first + frame.count, [&](const Component& one) {
    return across % one.across == 0 && down % one.down == 0;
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
  row_height_ = static_cast<uint32_t>(frame.RowHeight());
  components_ = frame.count;
  sample_bytes_ = frame.SampleBytes();

  // A line may start at any MCU. An odd number of cache lines keeps a block's lines in apart sets.
  stride_ = 64 * (DivideUp((width_ + kRowPadding) * sample_bytes_, 64) | 1);
  constexpr size_t kSumLines = 2, kSpareLines = 4;
  size_t lines = channels_.size() + 1 + kSpareLines;
  for (size_t i = 0; i < components_; ++i) lines += 8 * frame.components[i].down + kSumLines;
  uint8_t* next = memory.New<uint8_t>(lines * stride_);
  if (next == nullptr) return false;
  const auto take = [&](size_t count) { return std::exchange(next, next + count * stride_); };

  const size_t most_across = frame.Most(&Component::across);
  for (size_t i = 0; i < components_; ++i) {
    const Component& component = frame.components[i];
    Channel& channel = channels_[i];
    channel.across = Over(most_across, component.across);
    channel.down = Over(row_height_ / 8, component.down);
    channel.resamples = channel.across != format.Across(i) || channel.down != format.Down(i);
    channel.plane = take(8 * component.down);
    channel.sums = reinterpret_cast<int16_t*>(take(kSumLines));
    // The kernels that convert RGB or downsample fill the last block.
    const size_t samples = Over(width_ + channel.across - 1, channel.across);
    const bool from_rgb = conversion_ == Conversion::kFromRgb;
    planes_.width[i] = from_rgb || channel.resamples ? RoundUp(samples, 8) : samples;
  }
  for (size_t i = components_; i < channels_.size(); ++i) channels_[i] = {};
  for (Channel& channel : channels_) channel.staging = take(1);
  wide_ = take(1);
  spare_ = take(kSpareLines);
  if (conversion_ == Conversion::kFromRgb || conversion_ == Conversion::kFromCmyk) ChooseForRgb();
  return true;
}

void Converter::ChooseForRgb() {
  const auto& [red, green, blue, black] = format_.sources;
  const RgbOrder order = {red.step, red.offset, green.offset, blue.offset};
  blue_first_ = order.HasBlueFirst();
  const auto& [luma, cb, cr, fourth] = channels_;
  fuses_chroma_ = cb.across == cr.across && cb.down == cr.down && cb.across <= 2 && cb.down <= 2;
  for (size_t line = 0; line < 2; ++line) {
    const Downsampling how = components_ == 1 ? Downsampling{}
                             : fuses_chroma_  ? DownsamplingOf(1, line)
                                              : Downsampling{1, 1, 0};
    convert_rgb_[line] = kernel_->rgb_converter(order, how);
  }
  is_usual_rgb_ = components_ == 3 && fuses_chroma_ && !luma.resamples && !format_.limited_range;
}

// AddRgb with none of its choices, which counts where lines are short.
bool Converter::AddUsualRgb(const PixelLine& pixels, size_t line) {
  const auto& [luma, cb, cr, fourth] = channels_;
  const size_t index = line >> (cb.down - 1);
  const YccRow out = {
      luma.plane + line * stride_,
      {{{cb.plane + index * stride_, cb.sums}, {cr.plane + index * stride_, cr.sums}}}};
  planes_.lines[0][line] = out.luma;
  planes_.lines[1][index] = out.chroma[0].out;
  planes_.lines[2][index] = out.chroma[1].out;
  return convert_rgb_[line % 2](pixels, width_, blue_first_, out);
}

bool Converter::AddAnyLine(const PixelLine& line, size_t y, bool stays, size_t first) {
  Part part = {LineInRow(y), first, width_ - first};
  if (y + 1 != height_) return AddLine(line, part, stays);
  // As in libjpeg, the last line is repeated up to a multiple of the largest factor, and after that
  // each plane's last line is.
  for (const size_t end = RoundUp(part.line + 1, row_height_ / 8); part.line < end; ++part.line) {
    if (!AddLine(line, part, stays)) return false;
  }
  for (size_t i = 0; i < components_; ++i) {
    auto& lines = planes_.lines[i];
    const size_t real = Over(part.line, channels_[i].down);
    std::fill(lines.data() + real, lines.data() + lines.size(), lines[real - 1]);
  }
  return true;
}

bool Converter::AddLine(const PixelLine& pixels, Part part, bool stays) {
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

bool Converter::AddChannel(const PixelLine& pixels, size_t i, Part part, bool stays) {
  const Channel& channel = channels_[i];
  const bool is_repeat = channel.down == 2 && part.line % 2 != 0;
  if (is_repeat && !channel.resamples) return true;
  uint8_t* const place = PlaceForInput(i, part);
  const uint8_t* const samples = Read(pixels, i, part, place, !stays && !channel.resamples);
  if (samples == nullptr) return false;
  if (channel.resamples) {
    Resample(samples, i, part);
  } else {
    planes_.lines[i][Over(part.line, channel.down)] =
        samples - Over(part.first, channel.across) * sample_bytes_;
  }
  return true;
}

// Also for the first three channels of CMYK, which are the complement of RGB.
bool Converter::AddRgb(PixelLine pixels, Part part) {
  const size_t samples = format_.sources[0].step, count = part.width * samples;
  for (size_t plane = 0; plane < format_.planes; ++plane) {
    uint8_t* const copy = spare_ + plane * stride_;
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
  if (!convert_rgb_[part.line % 2](pixels, part.width, blue_first_, out)) return false;
  for (size_t i = 0; i < (fuses_chroma_ ? 1 : 3); ++i) {
    if (channels_[i].resamples) Resample(channels_[i].staging, i, part);
  }
  return true;
}

// A line of chroma also gives what it adds to luma, which waits for a second line at 4:2:0.
bool Converter::AddBt709(const PixelLine& pixels, Part part) {
  const bool has_chroma = format_.chroma_down == 1 || part.line % 2 == 0;
  PixelLine in = {};
  std::array<uint8_t*, 3> out = {};
  for (size_t i = 0; i < (has_chroma ? 3 : 1); ++i) {
    out[i] = PlaceForInput(i, part);
    in[i] = Read(pixels, i, part, out[i], false);
    if (in[i] == nullptr) return false;
  }
  const Bt709Row row = {part.width, format_.chroma_across, format_.limited_range,
                        reinterpret_cast<int16_t*>(spare_)};
  kernel_->convert_bt709(row, in, out);
  for (size_t i = 0; i < components_; ++i) {
    if (channels_[i].resamples) Resample(channels_[i].staging, i, part);
  }
  return true;
}

// It also makes that line of the buffer the plane's own.
uint8_t* Converter::PlaceInPlane(size_t i, Part part) {
  const Channel& channel = channels_[i];
  const size_t index = Over(part.line, channel.down);
  uint8_t* const line = channel.plane + index * stride_;
  planes_.lines[i][index] = line;
  return line + Over(part.first, channel.across) * sample_bytes_;
}

// Where a channel's samples go while they are as many as in the input.
uint8_t* Converter::PlaceForInput(size_t i, Part part) {
  const Channel& channel = channels_[i];
  return channel.resamples || channel.plane == nullptr ? channel.staging : PlaceInPlane(i, part);
}

Downsampling Converter::DownsamplingOf(size_t i, size_t line) const {
  const Channel& channel = channels_[i];
  return {static_cast<uint8_t>(channel.across), static_cast<uint8_t>(channel.down),
          static_cast<uint8_t>(line - Over(line, channel.down) * channel.down)};
}

// The samples of one channel, side by side: where they are, or in `copy`. Null if one is out of
// range. BT.709 keeps its range, to be rounded only once.
const uint8_t* Converter::Read(const PixelLine& pixels, size_t i, Part part, uint8_t* copy,
                               bool must_copy) {
  const auto [plane, offset, step] = format_.sources[i];
  const size_t across = format_.Across(i), count = Over(part.width + across - 1, across);
  const uint8_t* samples =
      pixels[plane] + (offset + Over(part.first, across) * step) * sample_bytes_;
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
void Converter::Resample(const uint8_t* samples, size_t i, Part part) {
  (sample_bytes_ == 1 ? Widen<1> : Widen<2>)(samples, format_.Across(i), part.width, wide_);
  kernel_->downsample(wide_, part.width, DownsamplingOf(i, part.line),
                      {PlaceInPlane(i, part), channels_[i].sums});
}

void ExpandRange(uint8_t* samples, size_t count, bool is_chroma) {
  const Kernel* const chosen = ChooseKernel(nullptr);
  const Target target = chosen != nullptr ? chosen->target : Target::kScalar;
  ColourKernelFor(target, 8).expand_range(samples, count, is_chroma, samples);
}

}  // namespace exactdct
