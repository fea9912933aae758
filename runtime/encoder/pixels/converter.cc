#include "runtime/encoder/pixels/converter.h"

#include <algorithm>
#include <cstring>

namespace exactdct {
namespace {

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
  for (size_t x = width; x < RoundUp(width, kRowPadding); ++x) {
    std::memcpy(out + x * kBytes, out + (width - 1) * kBytes, kBytes);
  }
}

}  // namespace

bool Converter::Serves(const Frame& frame) {
  const auto& [luma, cb, cr, unused] = frame.components;
  return frame.count == 1 || (frame.count == 3 && luma.across <= 2 && luma.down <= 2 &&
                              cb.across * cb.down == 1 && cr.across * cr.down == 1);
}

bool Converter::Init(const Frame& frame, const PixelFormat& format, const Memory& memory) {
  format_ = format;
  plan_ = &frame.FirstPlan();
  kernel_ = &ColourKernelFor(plan_->kernel->target, plan_->tables.settings.bits);
  width_ = frame.width;
  height_ = frame.height;
  row_height_ = frame.RowHeight();
  components_ = frame.count;
  sample_bytes_ = frame.SampleBytes();
  across_ = components_ == 1 ? 1 : frame.components[0].across;
  down_ = components_ == 1 ? 1 : frame.components[0].down;
  const bool is_rgb = format.rgb.samples != 0;
  resamples_ = is_rgb || format.chroma_across != across_ || format.chroma_down != down_;

  // A line may start at any MCU. An odd number of cache lines keeps a block's lines in apart sets.
  stride_ = 64 * (DivideUp((width_ + kRowPadding) * sample_bytes_, 64) | 1);
  const size_t lines = row_height_ + (components_ - 1) * (8 + 2) + 4;
  uint8_t* next = memory.New<uint8_t>(lines * stride_);
  if (next == nullptr) return false;
  for (size_t i = 0; i < components_; ++i) {
    buffers_[i] = next;
    next += (i == 0 ? row_height_ : 8) * stride_;
    sums_[i] = reinterpret_cast<int16_t*>(next);
    next += (i == 0 ? 0 : 2) * stride_;
    const bool padded = i == 0 ? is_rgb : resamples_;
    planes_.width[i] = padded ? 8 * frame.BlocksAcross(i) : DivideUp(width_, i == 0 ? 1 : across_);
  }
  spare_ = next;
  return true;
}

bool Converter::Add(const PixelLine& line, size_t y, bool stays, size_t first) {
  size_t used = y % row_height_;
  if (!AddLine(line, used++, stays, first)) return false;
  if (y + 1 != height_) return true;
  // As in libjpeg, the last line is repeated to complete the chroma, and after that each plane's
  // is.
  if (used % down_ != 0 && !AddLine(line, used++, stays, first)) return false;
  for (size_t i = 0; i < components_; ++i) {
    auto& lines = planes_.lines[i];
    const size_t real = i == 0 ? used : used / down_;
    std::fill(lines.data() + real, lines.data() + lines.size(), lines[real - 1]);
  }
  return true;
}

ChromaRow Converter::ChromaAt(size_t component, size_t line, size_t first) {
  uint8_t* const buffer = Buffer(component, ChromaLine(line));
  planes_.lines[component][ChromaLine(line)] = buffer;
  return {buffer + (first >> (across_ - 1)) * sample_bytes_, sums_[component]};
}

Downsampling Converter::DownsamplingAt(size_t line) const {
  if (down_ == 1) return {across_, Downsampling::kOnly};
  return {across_, line % 2 == 0 ? Downsampling::kUpper : Downsampling::kLower};
}

bool Converter::AddLine(const PixelLine& pixels, size_t line, bool stays, size_t first) {
  if (format_.rgb.samples != 0) return AddRgb(pixels[0], line, first);
  for (size_t i = 0; i < components_; ++i) {
    const bool has_news = i == 0 || resamples_ || line % down_ == 0;
    if (has_news && !AddPlane(pixels, i, line, stays, first)) return false;
  }
  return true;
}

bool Converter::AddRgb(const uint8_t* pixels, size_t line, size_t first) {
  const size_t width = width_ - first;
  pixels += first * format_.rgb.samples * sample_bytes_;
  if (format_.limited_range) {
    kernel_->expand_range(pixels, width * format_.rgb.samples, false, spare_);
    pixels = spare_;
  }
  planes_.lines[0][line] = Buffer(0, line);
  YccRow out = {Buffer(0, line) + first * sample_bytes_, {}};
  for (size_t i = 1; i < components_; ++i) out.chroma[i - 1] = ChromaAt(i, line, first);
  return kernel_->convert_rgb(pixels, width, format_.rgb, DownsamplingAt(line), out);
}

bool Converter::AddPlane(const PixelLine& pixels, size_t component, size_t line, bool stays,
                         size_t first) {
  const PixelFormat::Source& source = format_.sources[component];
  const bool is_chroma = component != 0, resamples = is_chroma && resamples_;
  const size_t across = is_chroma ? format_.chroma_across : 1,
               count = DivideUp(width_ - first, across);
  const size_t skipped = first / across * sample_bytes_,
               index = is_chroma ? ChromaLine(line) : line;
  const uint8_t* samples =
      pixels[source.plane] + source.offset * sample_bytes_ + skipped * source.step;
  uint8_t* const copy = resamples ? spare_ : Buffer(component, index) + skipped;

  if (source.step != 1 || !(stays || resamples || format_.limited_range)) {
    kernel_->extract(samples, count, source.step, copy);
    samples = copy;
  }
  const Settings& settings = plan_->tables.settings;
  if (format_.limited_range) {
    kernel_->expand_range(samples, count, is_chroma, copy);
    samples = copy;
  } else if (settings.CanExceedRange() && !plan_->kernel->in_range(settings, samples, count)) {
    return false;
  }
  if (!resamples) {
    planes_.lines[component][index] = samples - skipped;
    return true;
  }
  uint8_t* const wide = spare_ + stride_;
  (sample_bytes_ == 1 ? Widen<1> : Widen<2>)(samples, across, width_ - first, wide);
  kernel_->downsample(wide, width_ - first, DownsamplingAt(line), ChromaAt(component, line, first));
  return true;
}

}  // namespace exactdct
