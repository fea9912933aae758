#include "runtime/encoder/files/file_encoder.h"

#include <algorithm>

#include "runtime/encoder/files/markers.h"
#include "runtime/encoder/settings/checks.h"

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

exactdct_status FileEncoder::Init(const exactdct_encode_settings& settings,
                                  std::span<const uint8_t> preamble, const Memory& memory) {
  if (const exactdct_status status = InitPlans(settings, plans_)) return status;
  format_ = FormatOf(settings);
  preamble_ = preamble;

  const Frame frame = FrameOf(settings, plans_.data());
  // Waking a thread costs about as much as two of the least stripes.
  const size_t worthwhile = frame.Rows() / DivideUp(2 * kLeastStripeBlocks, frame.BlocksInRow());
  const size_t threads =
      worthwhile < 2 ? 1 : std::min(AllowedThreads(settings.threads), worthwhile);
  converters_ = memory.New<Converter>(threads);
  next_rows_ = memory.New<size_t>(threads);
  auto* const stripes = memory.New<Stripe>(StripesToHold(threads));
  if (converters_ == nullptr || next_rows_ == nullptr || stripes == nullptr ||
      !encoder_.Init(frame, memory, threads)) {
    return EXACTDCT_ERROR_NO_MEMORY;
  }
  stripes_ = {stripes, StripesToHold(threads)};
  for (Converter& converter : std::span(converters_, threads)) {
    if (!converter.Init(frame, format_, memory)) return EXACTDCT_ERROR_NO_MEMORY;
  }
  SetStandardTables(&encoder_);
  return EXACTDCT_OK;
}

void FileEncoder::SetTables(const QuantTables& tables) {
  for (size_t i = 0; i < plans_.size(); ++i) {
    Settings settings = plans_[i].tables.settings;
    settings.divisor = i == 0 ? tables.luma : tables.chroma;
    MakeTables(settings, &plans_[i].tables);
  }
}

exactdct_status FileEncoder::Encode(const Lines& lines, Sink& sink) {
  sink_ = &sink;
  status_ = EXACTDCT_OK;
  if (lines.first == 0) {
    encoder_.StartPicture();
    std::fill_n(next_rows_, encoder_.workers().size(), 0);
    predictors_ = {};
    restart_interval_ = scan_bytes_ = 0;
    if (encoder_.PacksWhileTaking()) BeginScan();
  }

  // Thread 0's converter holds a row that comes in parts. Whole rows are shared out.
  const size_t height = frame().RowHeight(), end = lines.first + lines.count;
  const bool ends_picture = end == frame().height;
  const size_t first_whole = DivideUp(lines.first, height);
  const size_t ended = ends_picture ? frame().Rows() : end / height;
  if (lines.first % height != 0 &&
      Convert(0, lines, lines.first, std::min(end, first_whole * height), false) &&
      ended >= first_whole) {
    TakeRows(lines, first_whole - 1, first_whole);
  }
  if (ended >= first_whole) {
    TakeRows(lines, first_whole, ended);
    Convert(0, lines, ended * height, end, false);
  }
  if (ends_picture && !Failed()) WriteStoredScans();
  return status_;
}

void FileEncoder::BeginScan() {
  if (&encoder_.scan() == frame().scans.data()) sink_->Write(preamble_.data(), preamble_.size());
  std::array<uint8_t, kMostHeaderBytes> headers;
  const uint8_t* end = WriteHeaders(encoder_, &restart_interval_, headers.data());
  sink_->Write(headers.data(), std::min(static_cast<size_t>(end - headers.data()), headers.size()));
  (void)encoder_.PrepareCodes();  // the tables are our own
  joiner_ = {};
}

template <class Code>
void FileEncoder::Run(size_t begin, size_t end, bool packs, const Code& code) {
  const size_t threads = encoder_.workers().size();
  const auto code_stripe = [&](size_t thread, Stripe& stripe) {
    if (Failed()) return;
    if (packs) encoder_.Open(stripe.piece);
    code(thread, stripe);
    // Our tables lack no code.
    if (packs && stripe.piece.Close() != Failure::kNone) Fail(EXACTDCT_ERROR_NO_MEMORY);
  };
  const auto write_stripe = [&](Stripe& stripe) {
    if (!packs || Failed()) return;
    const uint64_t before = sink_->size();
    joiner_.Take(stripe.piece, stripe.end == frame().Rows());
    sink_->Drain(joiner_);
    scan_bytes_ += sink_->size() - before;
    if (sink_->refused()) Fail(EXACTDCT_ERROR_WRITE);
  };
  RunStripes(begin, end, StripeHeight(frame(), end - begin, threads), threads, stripes_,
             code_stripe, write_stripe);
}

bool FileEncoder::Convert(size_t thread, const Lines& lines, size_t begin, size_t end, bool stays,
                          size_t first_pixel) {
  const size_t height = frame().RowHeight();
  const size_t skipped = (begin / height * (lines.row_step - 1) + lines.row_step / 2) * height;
  for (size_t y = begin; y < end; ++y) {
    PixelLine line = {};
    for (size_t plane = 0; plane < format_.planes; ++plane) {
      const size_t log_down = plane == 0 ? 0 : format_.chroma_down - 1U;
      const auto index =
          static_cast<ptrdiff_t>(((y + skipped) >> log_down) - (lines.first >> log_down));
      line[plane] = static_cast<const uint8_t*>(lines.pixels.planes[plane]) +
                    index * lines.pixels.strides[plane];
    }
    if (!converters_[thread].Add(line, y, stays, first_pixel)) {
      Fail(EXACTDCT_ERROR_SAMPLE_RANGE);
      return false;
    }
  }
  return true;
}

// A thread may get its stripes in any order, so the last stripe hands on its predictors at once.
void FileEncoder::TakeRows(const Lines& lines, size_t begin, size_t end) {
  const Predictors first = predictors_;
  Run(begin, end, encoder_.PacksWhileTaking(), [&](size_t thread, Stripe& stripe) {
    Predictors& own = encoder_.workers()[thread].predictors;
    if (stripe.begin == begin) {
      own = first;
      next_rows_[thread] = begin;
    }
    TakeStripe(lines, thread, stripe);
    if (stripe.end == end) predictors_ = own;
  });
}

void FileEncoder::TakeStripe(const Lines& lines, size_t thread, Stripe& stripe) {
  Worker& worker = encoder_.workers()[thread];
  const Planes& planes = converters_[thread].planes();
  const size_t height = frame().RowHeight();
  const auto convert = [&](size_t row, size_t first_pixel) {
    return row * height < lines.first ||  // it came in parts, and is there already
           Convert(thread, lines, row * height, std::min((row + 1) * height, frame().height), true,
                   first_pixel);
  };
  // Working out the MCU before a stripe again is cheaper than waiting for the thread that has it.
  if (stripe.begin != next_rows_[thread] && !frame().progressive) {
    if (!convert(stripe.begin - 1, (frame().McusAcross() - 1) * frame().McuWidth())) return;
    encoder_.Predict(worker, planes, stripe.begin - 1);
  }
  for (size_t row = stripe.begin; row < stripe.end && convert(row, 0); ++row) {
    if (!encoder_.TakeRow(worker, planes, row, stripe.piece)) return Fail(EXACTDCT_ERROR_NO_MEMORY);
  }
  next_rows_[thread] = stripe.end;
}

void FileEncoder::WriteStoredScans() {
  encoder_.FinishTaking();
  const std::span<Worker> workers = encoder_.workers();
  for (size_t i = 0; i < frame().scans.size() && frame().optimise && !Failed(); ++i) {
    encoder_.SelectScan(i);
    if (encoder_.scan().UsesDcTables() || encoder_.scan().UsesAcTables()) {
      if (encoder_.StartCounting()) {
        Run(0, frame().Rows(), false, [&](size_t thread, Stripe& stripe) {
          encoder_.Count(workers[thread], stripe.begin, stripe.end);
        });
      }
      encoder_.OptimiseTables();
    }
    BeginScan();
    Run(0, frame().Rows(), true, [&](size_t thread, Stripe& stripe) {
      encoder_.Pack(workers[thread], stripe.begin, stripe.end, stripe.piece);
    });
  }
  constexpr uint8_t kEndOfImage[] = {0xFF, 0xD9};
  if (!Failed()) sink_->Write(kEndOfImage, sizeof(kEndOfImage));
}

}  // namespace exactdct
