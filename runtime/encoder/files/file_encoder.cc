#include "runtime/encoder/files/file_encoder.h"

#include <algorithm>
#include <optional>

#include "runtime/encoder/scans/standard_tables.h"

namespace exactdct {
namespace {

// A stripe costs about 50 blocks' time to begin, and should leave its output in a near cache.
constexpr size_t kLeastStripeBlocks = 1024, kMostStripeBlocks = 8192;

size_t StripeHeight(const Frame& frame, size_t rows, size_t threads) {
  const size_t blocks = frame.BlocksInRow();
  const size_t even = threads == 1 ? rows : DivideUp(rows, kStripesInRound * threads);
  return std::clamp(even, DivideUp(kLeastStripeBlocks, blocks),
                    DivideUp(kMostStripeBlocks, blocks));
}

}  // namespace

exactdct_status FileEncoder::Init(const Recipe& recipe, const QuantTables& tables,
                                  std::span<const uint8_t> preamble, const Memory& memory) {
  recipe_ = recipe;
  preamble_ = preamble;
  if (const exactdct_status status = SetTables(tables)) return status;
  Frame frame = recipe.frame;
  for (Component& component : frame.components) component.plan = &plans_[component.quant_table];

  // Waking a thread costs about as much as two of the least stripes.
  const size_t worthwhile = frame.Rows() / DivideUp(2 * kLeastStripeBlocks, frame.BlocksInRow());
  const size_t threads = worthwhile < 2 ? 1 : std::min(AllowedThreads(recipe.threads), worthwhile);
  converters_ = memory.New<Converter>(threads);
  next_rows_ = memory.New<size_t>(threads);
  auto* const stripes = memory.New<Stripe>(StripesToHold(threads));
  if (converters_ == nullptr || next_rows_ == nullptr || stripes == nullptr ||
      encoder_.Init(frame, memory, threads) != Failure::kNone) {
    return EXACTDCT_ERROR_NO_MEMORY;
  }
  stripes_ = {stripes, StripesToHold(threads)};
  for (size_t i = 0; i < threads && Converter::Serves(frame); ++i) {
    if (!converters_[i].Init(frame, recipe.format, memory)) return EXACTDCT_ERROR_NO_MEMORY;
  }
  std::copy(std::begin(kStandardDc), std::end(kStandardDc), encoder_.dc_tables.begin());
  std::copy(std::begin(kStandardAc), std::end(kStandardAc), encoder_.ac_tables.begin());
  return EXACTDCT_OK;
}

// A call's lines may begin and end inside rows. Whole rows are shared out, and a row that comes in
// parts waits in thread 0's converter:
//
//     rows   |       |       |       |       |
//     call       hhhh wwwwwww wwwwwww ttt          head, whole rows, tail
exactdct_status FileEncoder::Encode(const PixelLines& lines, Sink& sink) {
  StartCall(lines.first, sink);
  const size_t height = frame().RowHeight(), end = lines.first + lines.count;
  const size_t first_whole = DivideUp(lines.first, height);
  const size_t ended = end == frame().height ? frame().Rows() : end / height;
  const auto fetch = [&](size_t thread, size_t row, size_t first_mcu) {
    const bool is_there = row < first_whole || Convert(thread, lines, row * height,
                                                       std::min((row + 1) * height, frame().height),
                                                       true, first_mcu * frame().McuWidth());
    return is_there ? &converters_[thread].planes() : nullptr;
  };
  if (lines.first % height != 0 &&
      Convert(0, lines, lines.first, std::min(end, first_whole * height), false) &&
      ended >= first_whole) {
    TakeRows(first_whole - 1, first_whole, fetch);
  }
  if (ended >= first_whole) {
    TakeRows(first_whole, ended, fetch);
    Convert(0, lines, ended * height, end, false);
  }
  return FinishCall(end);
}

exactdct_status FileEncoder::Encode(const CoefficientLines& lines, Sink& sink) {
  StartCall(lines.first, sink);
  const size_t height = frame().RowHeight(), end = lines.first + lines.count;
  TakeRows(lines.first / height, DivideUp(end, height),
           [&](size_t, size_t row, size_t) { return std::optional(lines.At(row, frame())); });
  return FinishCall(end);
}

// Our Huffman tables are legal, and lack no code.
bool FileEncoder::Check(Failure failure) {
  if (failure == Failure::kNone) return true;
  Fail(failure == Failure::kCoefficientRange ? EXACTDCT_ERROR_COEFFICIENT_RANGE
                                             : EXACTDCT_ERROR_NO_MEMORY);
  return false;
}

void FileEncoder::StartCall(size_t first_line, Sink& sink) {
  sink_ = &sink;
  status_ = EXACTDCT_OK;
  if (first_line != 0) return;
  std::fill_n(next_rows_, encoder_.workers().size(), 0);
  predictors_ = {};
  headers_ = {};
  scan_bytes_ = 0;
  if (Check(encoder_.StartPicture()) && encoder_.PacksWhileTaking()) WriteHeaders();
}

exactdct_status FileEncoder::FinishCall(size_t end_line) {
  if (end_line != frame().height) return status_;
  const auto share_rows = [&](Yield yield, const auto& code) {
    Share(0, frame().Rows(), yield,
          [&](size_t thread, Stripe& stripe) { code(encoder_.workers()[thread], stripe); });
  };
  const auto share_counting = [&](const auto& count) {
    share_rows(Yield::kNothing,
               [&](Worker& worker, Stripe& stripe) { count(worker, stripe.begin, stripe.end); });
  };
  while (!Failed() && encoder_.HasStoredScan() && Check(encoder_.StartStoredScan(share_counting))) {
    WriteHeaders();
    share_rows(Yield::kPieces, [&](Worker& worker, Stripe& stripe) {
      encoder_.Pack(worker, stripe.begin, stripe.end, stripe.piece);
    });
  }
  constexpr uint8_t kEndOfImage[] = {0xFF, 0xD9};
  if (!Failed()) sink_->Write(kEndOfImage, sizeof(kEndOfImage));
  return status_;
}

void FileEncoder::WriteHeaders() {
  if (encoder_.IsFirstScan()) sink_->Write(preamble_.data(), preamble_.size());
  std::array<uint8_t, kMostHeaderBytes> bytes;
  const uint8_t* end = headers_.Write(encoder_, bytes.data());
  sink_->Write(bytes.data(), std::min(static_cast<size_t>(end - bytes.data()), bytes.size()));
  joiner_ = {};
}

// Calls code(thread, stripe) for stripes that cover the rows, and writes their pieces in order.
template <class Code>
void FileEncoder::Share(size_t begin, size_t end, Yield yield, const Code& code) {
  const bool packs = yield == Yield::kPieces;
  const auto code_stripe = [&](size_t thread, Stripe& stripe) {
    if (Failed()) return;
    if (packs) encoder_.Open(stripe.piece);
    code(thread, stripe);
    if (packs) Check(stripe.piece.Close());
  };
  const auto write_stripe = [&](Stripe& stripe) {
    if (!packs || Failed()) return;
    const uint64_t before = sink_->size();
    joiner_.Take(stripe.piece, stripe.end == frame().Rows());
    sink_->Drain(joiner_);
    scan_bytes_ += sink_->size() - before;
    if (sink_->refused()) Fail(EXACTDCT_ERROR_WRITE);
  };
  // Asked each time, since the process may have been forked.
  const size_t threads = AllowedThreads(static_cast<int>(encoder_.workers().size()));
  RunStripes(begin, end, StripeHeight(frame(), end - begin, threads), threads, stripes_,
             code_stripe, write_stripe);
}

// fetch(thread, row, first_mcu) points to a row that is good from that MCU on, or fails.
template <class Fetch>
void FileEncoder::TakeRows(size_t begin, size_t end, const Fetch& fetch) {
  const Predictors first = predictors_;
  const Yield yield = encoder_.PacksWhileTaking() ? Yield::kPieces : Yield::kNothing;
  Share(begin, end, yield, [&](size_t thread, Stripe& stripe) {
    Worker& worker = encoder_.workers()[thread];
    if (stripe.begin == begin) {
      worker.predictors = first;
    } else if (stripe.begin != next_rows_[thread] && !frame().IsProgressive()) {
      // Working out the MCU before again is cheaper than waiting for the thread that has it.
      const auto before = fetch(thread, stripe.begin - 1, frame().McusAcross() - 1);
      if (!before || !Check(encoder_.Predict(worker, *before, stripe.begin - 1))) return;
    }
    for (size_t row = stripe.begin; row < stripe.end; ++row) {
      const auto input = fetch(thread, row, 0);
      if (!input || !Check(encoder_.TakeRow(worker, *input, row, stripe.piece))) return;
    }
    next_rows_[thread] = stripe.end;
    // A thread may get its stripes in any order, so the last one hands on its predictors at once.
    if (stripe.end == end) predictors_ = worker.predictors;
  });
}

bool FileEncoder::Convert(size_t thread, const PixelLines& lines, size_t begin, size_t end,
                          bool stays, size_t first_pixel) {
  const size_t height = frame().RowHeight();
  for (size_t y = begin; y < end; ++y) {
    if (!converters_[thread].Add(lines.At(y, recipe_.format, height), y, stays, first_pixel)) {
      Fail(EXACTDCT_ERROR_SAMPLE_RANGE);
      return false;
    }
  }
  return true;
}

}  // namespace exactdct
