#include "runtime/encoder/files/size_limit.h"

#include <algorithm>
#include <utility>

namespace exactdct {
namespace {

// An eighth of a photograph's iMCU rows, if they are eight or more, tells its size to a few per
// cent.
constexpr size_t kMaxImcuRowStep = 8, kMinSampleImcuRows = 8;

// The aim lies midway between the limit and enough. So the sample's limit is that aim.
constexpr uint64_t kSampleSlack = 100;

}  // namespace

exactdct_status SizeLimit::Init(size_t limit, size_t preamble_bytes, FileEncoder& encoder,
                                const Memory& memory) {
  whole_ = &encoder;
  sample_ = nullptr;
  memory_ = &memory;
  limit_ = limit;
  preamble_bytes_ = preamble_bytes;

  const size_t height = encoder.frame().ImcuHeight(), imcu_rows = encoder.frame().height / height;
  imcu_row_step_ = std::min(imcu_rows / kMinSampleImcuRows, kMaxImcuRowStep);
  if (imcu_row_step_ < 2) return EXACTDCT_OK;
  EncoderConfig fewer = encoder.config();
  fewer.frame.height = imcu_rows / imcu_row_step_ * height;
  sample_ = memory.New<FileEncoder>();
  static constexpr uint8_t kNothing = 0;
  return sample_ != nullptr
             ? sample_->Init(fewer, fewer.TablesAt(0), {&kNothing, size_t{0}}, memory)
             : EXACTDCT_ERROR_NO_MEMORY;
}

exactdct_status SizeLimit::Search(const PixelRows& rows) {
  SizeSearch search(limit_, preamble_bytes_);
  if (sample_ != nullptr) {
    const uint64_t aim =
        limit_ - (limit_ - std::min(limit_, preamble_bytes_)) / (3 * SizeSearch::kUsualSlack);
    SizeSearch estimate(aim, preamble_bytes_, kSampleSlack);
    const PixelRows some = {rows.pixels, 0, sample_->frame().height, imcu_row_step_};
    while (!estimate.done()) {
      if (const exactdct_status status = Try(*sample_, some, estimate.next(), false)) return status;
      const uint64_t scans = sample_->scan_bytes();
      estimate.Report(preamble_bytes_ + sink_.size() - scans + scans * rows.count / some.count);
    }
    search.Follow(estimate);
  }

  size_t best_size = 0, fits = 0;
  while (!search.done()) {
    if (const exactdct_status status = Try(*whole_, rows, search.next(), true)) return status;
    search.Report(sink_.size());
    if (sink_.size() > limit_) continue;
    best_size = static_cast<size_t>(sink_.size());
    std::swap(file_, best_);
    ++fits;
  }
  if (best_size == 0) return EXACTDCT_ERROR_SIZE_LIMIT;
  found_ = {best_.data, best_size};
  step_ = search.best();
  // A picture like this one then finds each buffer as large as it needs.
  if (fits % 2 != 0) std::swap(file_, best_);
  return EXACTDCT_OK;
}

exactdct_status SizeLimit::Try(FileEncoder& encoder, const PixelRows& rows, int step, bool keeps) {
  if (const exactdct_status status = encoder.SetTables(encoder.config().TablesAt(step))) {
    return status;
  }
  struct Keeper {
    SizeLimit& self;
    uint64_t room, size;
  } keeper = {*this, keeps ? limit_ : 0, 0};
  const auto keep = [](void* context, const void* bytes, size_t count) {
    auto& [self, room, size] = *static_cast<Keeper*>(context);
    const auto held = static_cast<size_t>(size);
    size += count;
    if (size > room) return 0;
    if (!self.file_.Reserve(*self.memory_, held + count, held)) return 1;
    std::memcpy(self.file_.data + held, bytes, count);
    return 0;
  };
  sink_.Begin({nullptr, 0, keep, &keeper, 0}, 0);
  exactdct_status status = encoder.Encode(rows, sink_);
  if (status == EXACTDCT_OK) status = sink_.End();
  return status == EXACTDCT_ERROR_WRITE ? EXACTDCT_ERROR_NO_MEMORY : status;
}

}  // namespace exactdct
