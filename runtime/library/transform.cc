// The two transforms of exactdct.h: their checks, and the spreading of planes over threads.
#include <algorithm>
#include <array>
#include <cstdint>

#include "exactdct.h"
#include "kernels/simd/builtins.h"
#include "runtime/library/plan.h"
#include "runtime/library/threads.h"

namespace exactdct {
namespace {

// About 30 microseconds of work, which is what waking a thread costs.
constexpr size_t kBlocksPerThread = 4096;

// a * b + c, or false if no object could be that large.
bool Span(size_t a, size_t b, size_t c, size_t* bytes) {
  return CheckedMultiply(a, b, bytes) && CheckedAdd(*bytes, c, bytes) && *bytes <= PTRDIFF_MAX;
}

size_t BlocksIn(size_t samples) { return samples / 8 + (samples % 8 != 0 ? 1 : 0); }

struct Plane {
  const exactdct_plan& plan;
  const uint8_t* top;
  size_t width, height;
  ptrdiff_t stride;
  uint8_t* out;

  const uint8_t* Row(size_t y) const {
    return top + static_cast<ptrdiff_t>(std::min(y, height - 1)) * stride;
  }

  // Both take a range of block rows.
  bool InRange(size_t begin, size_t end) const {
    for (size_t y = 8 * begin; y < std::min(8 * end, height); ++y) {
      if (!plan.kernel->in_range(plan.tables.settings, Row(y), width)) return false;
    }
    return true;
  }

  void Transform(size_t begin, size_t end) const {
    const Settings& settings = plan.tables.settings;
    const size_t row_bytes = BlocksIn(width) * settings.OutputBytes();
    std::array<Strip, 32> strips;  // enough to fill a batch when the plane is one block wide
    for (size_t row = begin; row < end;) {
      size_t count = 0;
      for (; count < strips.size() && row < end; ++count, ++row) {
        strips[count] = {{}, width, 8 * settings.SampleBytes(), out + row * row_bytes};
        for (size_t y = 0; y < 8; ++y) strips[count].rows[y] = Row(8 * row + y);
      }
      plan.kernel->transform(plan.tables, {strips.data(), count});
    }
  }
};

int TeamSize(const Plane& plane, int threads) {
  const size_t rows = BlocksIn(plane.height);
  const size_t worthwhile = std::min(rows, rows * BlocksIn(plane.width) / kBlocksPerThread);
  return worthwhile < 2 ? 1 : static_cast<int>(std::min(AllowedThreads(threads), worthwhile));
}

// All samples are checked before any output is written.
exactdct_status Run(const Plane& plane, int team) {
  const size_t rows = BlocksIn(plane.height);
  const bool checks = plane.plan.tables.settings.CanExceedRange();
  if (team == 1) {
    if (checks && !plane.InRange(0, rows)) return EXACTDCT_ERROR_SAMPLE_RANGE;
    plane.Transform(0, rows);
    return EXACTDCT_OK;
  }
  const auto shares = static_cast<size_t>(team);
  bool in_range = true;
  if (checks) {
#pragma omp parallel for num_threads(team) reduction(&& : in_range)
    for (size_t i = 0; i < shares; ++i) {
      in_range = in_range && plane.InRange(rows * i / shares, rows * (i + 1) / shares);
    }
  }
  if (!in_range) return EXACTDCT_ERROR_SAMPLE_RANGE;
#pragma omp parallel for num_threads(team)
  for (size_t i = 0; i < shares; ++i) plane.Transform(rows * i / shares, rows * (i + 1) / shares);
  return EXACTDCT_OK;
}

}  // namespace
}  // namespace exactdct

exactdct_status exactdct_transform_blocks(const exactdct_plan* plan, const void* samples,
                                          size_t samples_size, size_t count, void* out,
                                          size_t out_size) {
  using exactdct::Span;
  if (plan == nullptr || samples == nullptr || out == nullptr) return EXACTDCT_ERROR_NULL_POINTER;
  const exactdct::Settings& settings = plan->tables.settings;
  const size_t row_bytes = 8 * settings.SampleBytes();
  size_t in_bytes = 0, out_bytes = 0;
  if (!Span(count, 8 * row_bytes, 0, &in_bytes) ||
      !Span(count, settings.OutputBytes(), 0, &out_bytes)) {
    return EXACTDCT_ERROR_SIZE_OVERFLOW;
  }
  if (samples_size < in_bytes) return EXACTDCT_ERROR_SHORT_INPUT;
  if (out_size < out_bytes) return EXACTDCT_ERROR_SHORT_OUTPUT;
  if (count == 0) return EXACTDCT_OK;

  const auto* first = static_cast<const uint8_t*>(samples);
  if (settings.CanExceedRange() && !plan->kernel->in_range(settings, first, 64 * count)) {
    return EXACTDCT_ERROR_SAMPLE_RANGE;
  }
  exactdct::Strip strip = {{}, 8 * count, 8 * row_bytes, static_cast<uint8_t*>(out)};
  for (size_t y = 0; y < 8; ++y) strip.rows[y] = first + y * row_bytes;
  plan->kernel->transform(plan->tables, {&strip, 1});
  return EXACTDCT_OK;
}

exactdct_status exactdct_transform_plane(const exactdct_plan* plan, const void* samples,
                                         size_t samples_size, size_t width, size_t height,
                                         ptrdiff_t stride, void* out, size_t out_size,
                                         int threads) {
  using exactdct::BlocksIn, exactdct::Span;
  if (plan == nullptr || samples == nullptr || out == nullptr) return EXACTDCT_ERROR_NULL_POINTER;
  if (threads < 0) return EXACTDCT_ERROR_THREADS;
  if (width == 0 || height == 0) return EXACTDCT_OK;
  const exactdct::Settings& settings = plan->tables.settings;
  const size_t step = stride < 0 ? 0 - static_cast<size_t>(stride) : static_cast<size_t>(stride);
  size_t row_bytes = 0, in_bytes = 0, blocks = 0, out_bytes = 0;
  if (!Span(width, settings.SampleBytes(), 0, &row_bytes) ||
      !Span(height - 1, step, row_bytes, &in_bytes) ||
      !Span(BlocksIn(width), BlocksIn(height), 0, &blocks) ||
      !Span(blocks, settings.OutputBytes(), 0, &out_bytes)) {
    return EXACTDCT_ERROR_SIZE_OVERFLOW;
  }
  if (step < row_bytes) return EXACTDCT_ERROR_SHORT_STRIDE;
  if (samples_size < in_bytes) return EXACTDCT_ERROR_SHORT_INPUT;
  if (out_size < out_bytes) return EXACTDCT_ERROR_SHORT_OUTPUT;

  const exactdct::Plane plane = {*plan,  static_cast<const uint8_t*>(samples),
                                 width,  height,
                                 stride, static_cast<uint8_t*>(out)};
  return exactdct::Run(plane, exactdct::TeamSize(plane, threads));
}
