#include "runtime/encoder/files/size_search.h"

#include <algorithm>
#include <bit>

namespace exactdct {
namespace {

constexpr int kLogBits = 24;

// Over the whole ladder, a photograph's size doubles about this many times.
constexpr int64_t kUsualSlope = (int64_t{6} << kLogBits) / kFinestStep;

// Interpolation can crawl, so after this many reports every other step halves the range.
constexpr int kTrustedReports = 4;

// log2, with kLogBits fraction bits. Squaring a mantissa doubles its logarithm.
int64_t Log(uint64_t n) {
  const int whole = static_cast<int>(std::bit_width(n | 1)) - 1;
  uint64_t mantissa = (n | uint64_t{n == 0}) << (63 - whole) >> 32;  // 31 fraction bits
  int64_t log = whole;
  for (int bit = 0; bit < kLogBits; ++bit) {
    mantissa = mantissa * mantissa >> 31;
    log = 2 * log + static_cast<int64_t>(mantissa >> 32);
    mantissa >>= mantissa >> 32;
  }
  return log;
}

}  // namespace

SizeSearch::SizeSearch(uint64_t limit, uint64_t fixed, uint64_t slack)
    : limit_(limit),
      fixed_(std::min(fixed, limit)),
      enough_(limit - (limit - fixed_) / slack),
      fits_{-1, 0},
      exceeds_{kFinestStep + 1, 0},
      slope_(kUsualSlope),
      next_(kFirstStep) {}

void SizeSearch::Follow(const SizeSearch& other) {
  next_ = std::max(other.best(), 0);
  slope_ = other.slope_;
}

void SizeSearch::Report(uint64_t size) {
  const uint64_t aim = enough_ + (limit_ - enough_) / 2;
  const Point point = {next_, Log(size - std::min(size, fixed_)) - Log(aim - fixed_)};
  (size <= limit_ ? fits_ : exceeds_) = point;
  if (last_.step >= 0) {
    slope_ = std::max((point.excess - last_.excess) / (point.step - last_.step), kUsualSlope / 16);
  }
  last_ = point;
  done_ = (size >= enough_ && size <= limit_) || fits_.step + 1 == exceeds_.step;
  if (done_) return;

  int64_t step = point.step - point.excess / slope_;
  const bool bracketed = fits_.step >= 0 && exceeds_.step <= kFinestStep;
  const bool outside = step < fits_.step || step > exceeds_.step;
  ++reports_;
  if ((reports_ >= kTrustedReports && reports_ % 2 == 0) || (bracketed && outside)) {
    step = bracketed ? (fits_.step + exceeds_.step) / 2 : point.step + 2 * (step - point.step);
  }
  next_ = static_cast<int>(std::clamp<int64_t>(step, fits_.step + 1, exceeds_.step - 1));
}

}  // namespace exactdct
