#include "runtime/encoder/files/series.h"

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

exactdct_status PictureSeries::Init(const exactdct_encode_settings& settings) {
  if (const exactdct_status status = MakeRecipe(settings, memory_, &recipe_)) return status;
  max_size_ = settings.max_size;
  for (size_t i = 0; i < planes(); ++i) line_bytes_[i] = LineBytes(settings, i);
  const uint64_t bytes = PreambleBytes(settings, recipe_.frame.space);
  if (bytes > PTRDIFF_MAX) return EXACTDCT_ERROR_SIZE_OVERFLOW;
  auto* const preamble = memory_.New<uint8_t>(static_cast<size_t>(bytes));
  if (preamble == nullptr) return EXACTDCT_ERROR_NO_MEMORY;
  WritePreamble(settings, recipe_.frame.space, preamble);
  preamble_ = {preamble, static_cast<size_t>(bytes)};
  if (max_size_ == 0) return SetQuality(settings.quality);
  const exactdct_status status = Make(kRecipesChroma, settings.quality);
  current_ = variants_[kRecipesChroma];
  return status;
}

exactdct_status PictureSeries::Make(Chroma chroma, int quality) {
  auto* const variant = memory_.New<Variant>();
  if (variant == nullptr) return EXACTDCT_ERROR_NO_MEMORY;
  const Recipe recipe = chroma == kFullChroma ? recipe_.WithFullChroma() : recipe_;
  exactdct_status status =
      variant->file.Init(recipe, recipe.TablesFor(quality), preamble_, memory_);
  if (status == EXACTDCT_OK && max_size_ != 0) {
    variant->limit = memory_.New<SizeLimit>();
    if (variant->limit == nullptr) return EXACTDCT_ERROR_NO_MEMORY;
    status = variant->limit->Init(max_size_, preamble_.size(), variant->file, memory_);
  }
  if (status == EXACTDCT_OK) variants_[chroma] = variant;
  return status;
}

exactdct_status PictureSeries::SetQuality(int quality) {
  if (!Within(quality, 1, 100)) return EXACTDCT_ERROR_QUALITY;
  next_line_ = 0;
  if (max_size_ != 0) return EXACTDCT_OK;
  const bool widens = recipe_.widens_chroma && quality >= kWebFullChromaQuality;
  const Chroma chroma = widens ? kFullChroma : kRecipesChroma;
  Variant* const made = variants_[chroma];
  const exactdct_status status = made == nullptr
                                     ? Make(chroma, quality)
                                     : made->file.SetTables(made->file.recipe().TablesFor(quality));
  if (status == EXACTDCT_OK) current_ = variants_[chroma];
  return status;
}

bool PictureSeries::Continues(Input input, size_t first, size_t count) const {
  return (first == 0 || (first == next_line_ && input == input_)) && count != 0 &&
         count <= recipe_.frame.height - first;
}

template <class Work>
exactdct_status PictureSeries::Deliver(Input input, size_t first, size_t count,
                                       exactdct_output& output, const Work& work) {
  sink_.Begin(output, first == 0 ? 0 : sink_.size());
  exactdct_status status = work();
  if (status == EXACTDCT_OK) status = sink_.End();
  const uint64_t size =
      status == EXACTDCT_ERROR_SIZE_LIMIT ? current_->limit->smallest() : sink_.delivered();
  output.size = static_cast<size_t>(std::min<uint64_t>(size, SIZE_MAX));
  input_ = input;
  next_line_ = status == EXACTDCT_OK ? first + count : 0;
  return status;
}

exactdct_status PictureSeries::Encode(PixelLines lines, exactdct_output& output) {
  if (!Converter::Serves(current_->file.frame())) return EXACTDCT_ERROR_SAMPLING_FACTORS;
  if (!Continues(Input::kPixels, lines.first, lines.count) ||
      (max_size_ != 0 && lines.count != recipe_.frame.height)) {
    return EXACTDCT_ERROR_ROWS;
  }
  for (size_t i = 0; i < planes(); ++i) {
    const exactdct_status status =
        CheckPlane(lines.pixels.planes[i], line_bytes_[i], lines.count, lines.pixels.strides[i]);
    if (status != EXACTDCT_OK) return status;
  }
  return Deliver(Input::kPixels, lines.first, lines.count, output, [&] {
    return max_size_ != 0 ? EncodeWithinLimit(lines) : current_->file.Encode(lines, sink_);
  });
}

exactdct_status PictureSeries::Encode(CoefficientLines lines, exactdct_output& output) {
  if (max_size_ != 0) return EXACTDCT_ERROR_TABLE_CONFLICT;
  const Frame& frame = current_->file.frame();
  const size_t end = lines.first + lines.count;
  if (!Continues(Input::kCoefficients, lines.first, lines.count) ||
      (end != frame.height && end % frame.RowHeight() != 0)) {
    return EXACTDCT_ERROR_ROWS;
  }
  for (size_t i = 0; i < frame.count; ++i) {
    const exactdct_status status =
        CheckPlane(lines.blocks.planes[i], frame.BlocksAcross(i) * 64 * sizeof(int16_t),
                   DivideUp(lines.count, 8), lines.blocks.strides[i]);
    if (status != EXACTDCT_OK) return status;
  }
  return Deliver(Input::kCoefficients, lines.first, lines.count, output,
                 [&] { return current_->file.Encode(lines, sink_); });
}

// The first search tells what quality there is room for, and so whether 4:4:4 would pay.
exactdct_status PictureSeries::EncodeWithinLimit(const PixelLines& lines) {
  SizeLimit* limit = current_->limit;
  if (const exactdct_status status = limit->Search(lines)) return status;
  if (recipe_.widens_chroma && limit->step() >= kWebFullChromaStep) {
    exactdct_status status = variants_[kFullChroma] ? EXACTDCT_OK : Make(kFullChroma, 100);
    if (status == EXACTDCT_OK) status = variants_[kFullChroma]->limit->Search(lines);
    if (status == EXACTDCT_OK) limit = variants_[kFullChroma]->limit;
    if (status != EXACTDCT_OK && status != EXACTDCT_ERROR_SIZE_LIMIT) return status;
  }
  sink_.Write(limit->file().data(), limit->file().size());
  return EXACTDCT_OK;
}

}  // namespace exactdct
