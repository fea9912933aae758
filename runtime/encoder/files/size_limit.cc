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
             ? sample_->Init(fewer, fewer.Ladder().AtStep(0), {&kNothing, size_t{0}}, memory)
             : EXACTDCT_ERROR_NO_MEMORY;
}

exactdct_status SizeLimit::EncodeAtQuality(const PixelRows& rows, int quality) {
  const QuantTables tables = whole_->config().TablesFor(quality);
  if (const exactdct_status status = Try(*whole_, rows, tables, limit_)) return status;
  if (sink_.size() > limit_) return EXACTDCT_ERROR_SIZE_LIMIT;
  found_ = {file_.data, static_cast<size_t>(sink_.size())};
  return EXACTDCT_OK;
}

exactdct_status SizeLimit::ExpectRoomAtStep(const PixelRows& rows, int step) {
  uint64_t size = 0;
  if (const exactdct_status status = Estimate(rows, step, &size)) return status;
  return size <= limit_ ? EXACTDCT_OK : EXACTDCT_ERROR_SIZE_LIMIT;
}

exactdct_status SizeLimit::Search(const PixelRows& rows) {
  SizeSearch search(limit_, preamble_bytes_);
  if (sample_ != nullptr) {
    const uint64_t aim =
        limit_ - (limit_ - std::min(limit_, preamble_bytes_)) / (3 * SizeSearch::kUsualSlack);
    SizeSearch estimate(aim, preamble_bytes_, kSampleSlack);
    while (!estimate.done()) {
      uint64_t size = 0;
      if (const exactdct_status status = Estimate(rows, estimate.next(), &size)) return status;
      estimate.Report(size);
    }
    search.Follow(estimate);
  }

  size_t best_size = 0, fits = 0;
  while (!search.done()) {
    const QuantTables tables = whole_->config().Ladder().AtStep(search.next());
    if (const exactdct_status status = Try(*whole_, rows, tables, limit_)) return status;
    search.Report(sink_.size());
    if (sink_.size() > limit_) continue;
    best_size = static_cast<size_t>(sink_.size());
    std::swap(file_, best_);
    ++fits;
  }
  if (best_size == 0) return EXACTDCT_ERROR_SIZE_LIMIT;
  found_ = {best_.data, best_size};
  // A picture like this one then finds each buffer as large as it needs.
  if (fits % 2 != 0) std::swap(file_, best_);
  return EXACTDCT_OK;
}

// A picture of few iMCU rows is its own sample.
exactdct_status SizeLimit::Estimate(const PixelRows& rows, int step, uint64_t* size) {
  const QuantTables tables = whole_->config().Ladder().AtStep(step);
  if (sample_ == nullptr) {
    const exactdct_status status = Try(*whole_, rows, tables, 0);
    *size = sink_.size();
    return status;
  }
  const PixelRows some = {rows.pixels, 0, sample_->frame().height, imcu_row_step_};
  if (const exactdct_status status = Try(*sample_, some, tables, 0)) return status;
  const uint64_t scans = sample_->scan_bytes();
  *size = preamble_bytes_ + sink_.size() - scans + scans * rows.count / some.count;
  return EXACTDCT_OK;
}

exactdct_status SizeLimit::Try(FileEncoder& encoder, const PixelRows& rows,
                               const QuantTables& tables, size_t room) {
  if (const exactdct_status status = encoder.SetTables(tables)) return status;
  struct Keeper {
    SizeLimit& self;
    uint64_t room, size;
  } keeper = {*this, room, 0};
  const auto keep = [](void* context, const void* bytes, size_t count) {
    auto& [self, most, size] = *static_cast<Keeper*>(context);
    const auto held = static_cast<size_t>(size);
    size += count;
    if (size > most) return 0;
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
