#include "runtime/encoder/files/session.h"

#include <algorithm>

#include "kernels/simd/builtins.h"
#include "runtime/encoder/files/markers.h"
#include "runtime/encoder/settings/checks.h"

namespace exactdct {
namespace {

exactdct_status CheckPlane(const void* plane, size_t bytes, size_t count, ptrdiff_t& stride) {
  if (plane == nullptr) return EXACTDCT_ERROR_NULL_POINTER;
  if (stride == 0) stride = static_cast<ptrdiff_t>(bytes);
  const size_t step = stride < 0 ? 0 - static_cast<size_t>(stride) : static_cast<size_t>(stride);
  if (step < bytes) return EXACTDCT_ERROR_SHORT_STRIDE;
  size_t span = 0;
  const bool fits = CheckedMultiply(step, count, &span) && span <= PTRDIFF_MAX;
  return fits ? EXACTDCT_OK : EXACTDCT_ERROR_SIZE_OVERFLOW;
}

}  // namespace

exactdct_status EncoderSession::Init(const exactdct_encode_settings& settings) {
  if (const exactdct_status status = MakeConfig(settings, memory_, &config_)) return status;
  max_size_ = settings.max_size;
  max_quality_ = settings.max_quality;
  for (size_t i = 0; i < planes(); ++i) row_bytes_[i] = RowBytes(settings, i);
  const uint64_t bytes = PreambleBytes(settings, config_.frame.space);
  if (bytes > PTRDIFF_MAX) return EXACTDCT_ERROR_SIZE_OVERFLOW;
  auto* const preamble = memory_.New<uint8_t>(static_cast<size_t>(bytes));
  if (preamble == nullptr) return EXACTDCT_ERROR_NO_MEMORY;
  WritePreamble(settings, config_.frame.space, preamble);
  preamble_ = {preamble, static_cast<size_t>(bytes)};
  if (max_size_ == 0) return SetQuality(settings.quality);
  const exactdct_status status = Make(kConfiguredChroma, settings.quality);
  current_ = variants_[kConfiguredChroma];
  return status;
}

exactdct_status EncoderSession::Make(Chroma chroma, int quality) {
  auto* const variant = memory_.New<Variant>();
  if (variant == nullptr) return EXACTDCT_ERROR_NO_MEMORY;
  const EncoderConfig config = chroma == kFullChroma ? config_.WithFullChroma() : config_;
  exactdct_status status =
      variant->file.Init(config, config.TablesFor(quality), preamble_, memory_);
  if (status == EXACTDCT_OK && max_size_ != 0) {
    variant->limit = memory_.New<SizeLimit>();
    if (variant->limit == nullptr) return EXACTDCT_ERROR_NO_MEMORY;
    status = variant->limit->Init(max_size_, preamble_.size(), variant->file, memory_);
  }
  if (status == EXACTDCT_OK) variants_[chroma] = variant;
  return status;
}

EncoderSession::Chroma EncoderSession::ChromaAt(int quality) const {
  return config_.widens_chroma && quality >= kWebFullChromaQuality ? kFullChroma
                                                                   : kConfiguredChroma;
}

exactdct_status EncoderSession::SetQuality(int quality) {
  if (!Within(quality, 1, 100)) return EXACTDCT_ERROR_QUALITY;
  next_row_ = 0;
  if (max_quality_ != 0) max_quality_ = quality;
  if (max_size_ != 0) return EXACTDCT_OK;
  const Chroma chroma = ChromaAt(quality);
  Variant* const made = variants_[chroma];
  const exactdct_status status = made == nullptr
                                     ? Make(chroma, quality)
                                     : made->file.SetTables(made->file.config().TablesFor(quality));
  if (status == EXACTDCT_OK) current_ = variants_[chroma];
  return status;
}

bool EncoderSession::Continues(InputKind input, size_t first, size_t count) const {
  return (first == 0 || (first == next_row_ && input == input_)) && count != 0 &&
         count <= config_.frame.height - first;
}

template <class Work>
exactdct_status EncoderSession::Deliver(InputKind input, size_t first, size_t count,
                                        exactdct_output& output, const Work& work) {
  sink_.Begin(output, first == 0 ? 0 : sink_.size());
  exactdct_status status = work();
  if (status == EXACTDCT_OK) status = sink_.End();
  const uint64_t size =
      status == EXACTDCT_ERROR_SIZE_LIMIT ? current_->limit->smallest() : sink_.delivered();
  output.size = static_cast<size_t>(std::min<uint64_t>(size, SIZE_MAX));
  input_ = input;
  next_row_ = status == EXACTDCT_OK ? first + count : 0;
  return status;
}

exactdct_status EncoderSession::Encode(PixelRows rows, exactdct_output& output) {
  if (!Converter::Serves(current_->file.frame())) return EXACTDCT_ERROR_SAMPLING_FACTORS;
  if (!Continues(InputKind::kPixels, rows.first, rows.count) ||
      (max_size_ != 0 && rows.count != config_.frame.height)) {
    return EXACTDCT_ERROR_ROWS;
  }
  for (size_t i = 0; i < planes(); ++i) {
    const exactdct_status status =
        CheckPlane(rows.pixels.planes[i], row_bytes_[i], rows.count, rows.pixels.strides[i]);
    if (status != EXACTDCT_OK) return status;
  }
  return Deliver(InputKind::kPixels, rows.first, rows.count, output, [&] {
    return max_size_ != 0 ? EncodeWithinLimit(rows) : current_->file.Encode(rows, sink_);
  });
}

exactdct_status EncoderSession::Encode(CoefficientRows rows, exactdct_output& output) {
  if (max_size_ != 0) return EXACTDCT_ERROR_TABLE_CONFLICT;
  const Frame& frame = current_->file.frame();
  const size_t end = rows.first + rows.count;
  if (!Continues(InputKind::kCoefficients, rows.first, rows.count) ||
      (end != frame.height && end % frame.ImcuHeight() != 0)) {
    return EXACTDCT_ERROR_ROWS;
  }
  for (size_t i = 0; i < frame.count; ++i) {
    const exactdct_status status =
        CheckPlane(rows.blocks.planes[i], frame.WidthInBlocks(i) * 64 * sizeof(int16_t),
                   DivideUp(rows.count, 8), rows.blocks.strides[i]);
    if (status != EXACTDCT_OK) return status;
  }
  return Deliver(InputKind::kCoefficients, rows.first, rows.count, output,
                 [&] { return current_->file.Encode(rows, sink_); });
}

// Each way that finds no room hands on to the next: the quality that was asked for, a search at
// 4:4:4 if there is room for the quality from which that pays, and a search as configured.
exactdct_status EncoderSession::EncodeWithinLimit(const PixelRows& rows) {
  const auto attempt = [&](Chroma chroma, const auto& encode) {
    exactdct_status status = variants_[chroma] != nullptr ? EXACTDCT_OK : Make(chroma, 100);
    if (status != EXACTDCT_OK) return status;
    SizeLimit& limit = *variants_[chroma]->limit;
    status = encode(limit);
    if (status == EXACTDCT_OK) sink_.Write(limit.file().data(), limit.file().size());
    return status;
  };
  const auto at_quality = [&](SizeLimit& limit) {
    return limit.EncodeAtQuality(rows, max_quality_);
  };
  const auto search = [&](SizeLimit& limit) { return limit.Search(rows); };

  exactdct_status status = EXACTDCT_ERROR_SIZE_LIMIT;
  if (max_quality_ != 0) status = attempt(ChromaAt(max_quality_), at_quality);
  if (status == EXACTDCT_ERROR_SIZE_LIMIT && config_.widens_chroma) {
    status = current_->limit->ExpectRoomAtStep(rows, kWebFullChromaStep);
    if (status == EXACTDCT_OK) status = attempt(kFullChroma, search);
  }
  return status == EXACTDCT_ERROR_SIZE_LIMIT ? attempt(kConfiguredChroma, search) : status;
}

}  // namespace exactdct
