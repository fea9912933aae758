#include "runtime/encoder/files/file_encoder.h"

#include <algorithm>
#include <optional>

#include "runtime/encoder/scans/standard_tables.h"

namespace exactdct {
namespace {

// A stripe costs about 50 blocks' time to begin, and should leave its output in a near cache.
constexpr size_t kMinStripeBlocks = 1024, kMaxStripeBlocks = 8192;

size_t StripeHeight(const Frame& frame, size_t imcu_rows, size_t threads) {
  const size_t blocks = frame.BlocksInImcuRow();
  const size_t even = threads == 1 ? imcu_rows : DivideUp(imcu_rows, kStripesInRound * threads);
  return std::clamp(even, DivideUp(kMinStripeBlocks, blocks), DivideUp(kMaxStripeBlocks, blocks));
}

}  // namespace

exactdct_status FileEncoder::Init(const EncoderConfig& config, const QuantTables& tables,
                                  std::span<const uint8_t> preamble, const Memory& memory) {
  config_ = config;
  preamble_ = preamble;
  if (const exactdct_status status = SetTables(tables)) return status;
  const Frame frame = config.FrameWith(plans_);

  // Waking a thread costs about as much as two of the least stripes.
  const size_t worthwhile =
      frame.ImcuRows() / DivideUp(2 * kMinStripeBlocks, frame.BlocksInImcuRow());
  const size_t threads = worthwhile < 2 ? 1 : std::min(AllowedThreads(config.threads), worthwhile);
  converters_ = memory.New<Converter>(threads);
  next_imcu_rows_ = memory.New<size_t>(threads);
  auto* const stripes = memory.New<Stripe>(StripesToHold(threads));
  if (converters_ == nullptr || next_imcu_rows_ == nullptr || stripes == nullptr ||
      encoder_.Init(frame, memory, threads) != Failure::kNone) {
    return EXACTDCT_ERROR_NO_MEMORY;
  }
  stripes_ = {stripes, StripesToHold(threads)};
  for (size_t i = 0; i < threads && Converter::Serves(frame); ++i) {
    if (!converters_[i].Init(frame, config.format, memory)) return EXACTDCT_ERROR_NO_MEMORY;
  }
  std::copy(std::begin(kStandardDc), std::end(kStandardDc), encoder_.tables().dc.begin());
  std::copy(std::begin(kStandardAc), std::end(kStandardAc), encoder_.tables().ac.begin());
  return EXACTDCT_OK;
}

// A call's rows may begin and end inside iMCU rows. Whole iMCU rows are shared out, and an iMCU row
// that comes in parts waits in thread 0's converter:
//
//     iMCU rows  |       |       |       |       |
//     call           hhhh wwwwwww wwwwwww ttt          head, whole iMCU rows, tail
exactdct_status FileEncoder::Encode(const PixelRows& rows, Sink& sink) {
  StartCall(rows.first, sink);
  const size_t height = frame().ImcuHeight(), end = rows.first + rows.count;
  const size_t first_whole = DivideUp(rows.first, height);
  const size_t ended = end == frame().height ? frame().ImcuRows() : end / height;
  const auto fetch = [&](size_t thread, size_t imcu_row, size_t first_mcu) {
    const bool is_there =
        imcu_row < first_whole ||
        Convert(thread, rows, imcu_row * height, std::min((imcu_row + 1) * height, frame().height),
                true, first_mcu * frame().McuWidth());
    return is_there ? &converters_[thread].planes() : nullptr;
  };
  if (rows.first % height != 0 &&
      Convert(0, rows, rows.first, std::min(end, first_whole * height), false) &&
      ended >= first_whole) {
    EncodeImcuRows(first_whole - 1, first_whole, fetch);
  }
  if (ended >= first_whole) {
    EncodeImcuRows(first_whole, ended, fetch);
    Convert(0, rows, ended * height, end, false);
  }
  return FinishCall(end);
}

exactdct_status FileEncoder::Encode(const CoefficientRows& rows, Sink& sink) {
  StartCall(rows.first, sink);
  const size_t height = frame().ImcuHeight(), end = rows.first + rows.count;
  EncodeImcuRows(rows.first / height, DivideUp(end, height), [&](size_t, size_t imcu_row, size_t) {
    return std::optional(rows.At(imcu_row, frame()));
  });
  return FinishCall(end);
}

// Our Huffman tables are legal, and lack no code.
bool FileEncoder::Check(Failure failure) {
  if (failure == Failure::kNone) return true;
  Fail(failure == Failure::kCoefficientRange ? EXACTDCT_ERROR_COEFFICIENT_RANGE
                                             : EXACTDCT_ERROR_NO_MEMORY);
  return false;
}

void FileEncoder::StartCall(size_t first_row, Sink& sink) {
  sink_ = &sink;
  status_ = EXACTDCT_OK;
  if (first_row != 0) return;
  std::fill_n(next_imcu_rows_, encoder_.workers().size(), 0);
  predictors_ = {};
  headers_ = {};
  scan_bytes_ = 0;
  if (Check(encoder_.StartPicture()) && encoder_.StreamsFirstScan()) WriteHeaders();
}

exactdct_status FileEncoder::FinishCall(size_t end_row) {
  if (end_row != frame().height) return status_;
  EncodeLaterScans();
  constexpr uint8_t kEndOfImage[] = {0xFF, 0xD9};
  if (!Failed()) sink_->Write(kEndOfImage, sizeof(kEndOfImage));
  return status_;
}

void FileEncoder::EncodeLaterScans() {
  const auto gather = [&](size_t thread, Stripe& stripe) {
    Check(encoder_.GatherStatistics(encoder_.workers()[thread], stripe.begin, stripe.end));
  };
  const auto emit = [&](size_t thread, Stripe& stripe) {
    Check(encoder_.EmitScan(encoder_.workers()[thread], stripe.begin, stripe.end, stripe.bits));
  };
  while (!Failed() && encoder_.NextScan()) {
    if (encoder_.NeedsStatistics()) Share(0, frame().ImcuRows(), gather, [](Stripe&) {});
    if (Failed() || !Check(encoder_.BuildTables())) return;
    WriteHeaders();
    Share(0, frame().ImcuRows(), emit, [&](Stripe& stripe) { WriteStripe(stripe); });
  }
}

void FileEncoder::WriteHeaders() {
  if (encoder_.IsFirstScan()) sink_->Write(preamble_.data(), preamble_.size());
  std::array<uint8_t, kMaxHeaderBytes> bytes;
  const uint8_t* end = headers_.Write(encoder_, bytes.data());
  sink_->Write(bytes.data(), std::min(static_cast<size_t>(end - bytes.data()), bytes.size()));
  scan_writer_ = {};
}

// As RunStripes, but it does no more after a failure.
template <class Code, class Write>
void FileEncoder::Share(size_t begin, size_t end, const Code& code, const Write& write) {
  // Asked each time, since the process may have been forked.
  const size_t threads = AllowedThreads(static_cast<int>(encoder_.workers().size()));
  RunStripes(
      begin, end, StripeHeight(frame(), end - begin, threads), threads, stripes_,
      [&](size_t thread, Stripe& stripe) { Failed() ? void() : code(thread, stripe); },
      [&](Stripe& stripe) { Failed() ? void() : write(stripe); });
}

void FileEncoder::WriteStripe(Stripe& stripe) {
  const uint64_t before = sink_->size();
  scan_writer_.Begin(stripe.bits, stripe.end == frame().ImcuRows());
  sink_->Drain(scan_writer_);
  scan_bytes_ += sink_->size() - before;
  if (sink_->refused()) Fail(EXACTDCT_ERROR_WRITE);
}

// fetch(thread, imcu_row, first_mcu) points to an iMCU row that is good from that MCU on, or fails.
template <class Fetch>
void FileEncoder::EncodeImcuRows(size_t begin, size_t end, const Fetch& fetch) {
  const Predictors first = predictors_;
  const bool streams = encoder_.StreamsFirstScan();
  const auto encode = [&](size_t thread, Stripe& stripe) {
    Worker& worker = encoder_.workers()[thread];
    if (stripe.begin == begin) {
      worker.predictors = first;
    } else if (stripe.begin != next_imcu_rows_[thread] && encoder_.UsesPredictors()) {
      // Working out the MCU before again is cheaper than waiting for the thread that has it.
      const auto before = fetch(thread, stripe.begin - 1, frame().McusPerRow() - 1);
      if (!before || !Check(encoder_.Predict(worker, *before, stripe.begin - 1))) return;
    }
    if (streams) encoder_.OpenBits(stripe.bits);
    for (size_t imcu_row = stripe.begin; imcu_row < stripe.end; ++imcu_row) {
      const auto input = fetch(thread, imcu_row, 0);
      if (!input || !Check(encoder_.EncodeImcuRow(worker, *input, imcu_row, stripe.bits))) return;
    }
    if (streams) Check(stripe.bits.Close());
    next_imcu_rows_[thread] = stripe.end;
    // A thread may get its stripes in any order, so the last one hands on its predictors at once.
    if (stripe.end == end) predictors_ = worker.predictors;
  };
  Share(begin, end, encode, [&](Stripe& stripe) {
    if (streams) WriteStripe(stripe);
  });
}

bool FileEncoder::Convert(size_t thread, const PixelRows& rows, size_t begin, size_t end,
                          bool stays, size_t first_pixel) {
  const size_t height = frame().ImcuHeight();
  for (size_t y = begin; y < end; ++y) {
    if (!converters_[thread].Add(rows.At(y, config_.format, height), y, stays, first_pixel)) {
      Fail(EXACTDCT_ERROR_SAMPLE_RANGE);
      return false;
    }
  }
  return true;
}

}  // namespace exactdct
