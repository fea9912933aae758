#include "runtime/libjpeg/hook/takeover.h"

#include <algorithm>
#include <optional>

#include "runtime/encoder/encoder.h"
#include "runtime/encoder/pixels/converter.h"
#include "runtime/libjpeg/hook/hook.h"
#include "runtime/libjpeg/hook/parameters.h"

namespace exactdct {
namespace {

// A later pass packs this many rows at a time, between calls of the progress monitor.
size_t StripeHeight(const Frame& frame) { return DivideUp(8192, frame.BlocksInRow()); }

// It is libjpeg's coefficient controller, and is found from there.
struct Adapter : libjpeg::CoefficientController {
  static Adapter& Of(j_compress_ptr cinfo) {
    return static_cast<Adapter&>(libjpeg::ControllerOf(cinfo));
  }

  libjpeg::WholeEntropyEncoder entropy;
  Encoder encoder;
  Converter converter;
  Piece piece;
  Joiner joiner;
  size_t scan = 0, row = 0;
  bool counts = false;
  bool suspended = false;  // the row is coded, but some of its bytes wait
  size_t next = 0, end = 0;
  std::array<uint8_t, 4096> bytes;
};

// False if the destination suspends. The marker writer must never find the buffer full.
bool Deliver(j_compress_ptr cinfo, Adapter& self) {
  jpeg_destination_mgr& destination = *cinfo->dest;
  while (!(self.suspended =
               destination.free_in_buffer == 0 && !destination.empty_output_buffer(cinfo))) {
    if (self.next == self.end) {
      if (!self.joiner.HasMore()) return true;
      self.end = self.joiner.Write(self.bytes.data(), self.bytes.size());
      self.next = 0;
    }
    const size_t count = std::min(self.end - self.next, destination.free_in_buffer);
    destination.next_output_byte =
        std::copy_n(self.bytes.data() + self.next, count, destination.next_output_byte);
    destination.free_in_buffer -= count;
    self.next += count;
  }
  return false;
}

// libjpeg's pool never returns without memory, so only a code can be lacking.
void ClosePiece(j_compress_ptr cinfo, Adapter& self, size_t end_row) {
  if (self.piece.Close() != Failure::kNone) return Raise(cinfo, JERR_HUFF_MISSING_CODE);
  self.joiner.Take(self.piece, end_row == cinfo->total_iMCU_rows);
}

void TakeRow(j_compress_ptr cinfo, Adapter& self, const Planes& planes) {
  Encoder& encoder = self.encoder;
  if (encoder.PacksWhileTaking()) encoder.Open(self.piece);
  (void)encoder.TakeRow(encoder.workers()[0], planes, self.row++, self.piece);
  if (self.row == cinfo->total_iMCU_rows) encoder.FinishTaking();
  if (encoder.PacksWhileTaking()) ClosePiece(cinfo, self, self.row);
}

// A row that suspends is reported as not taken, and is passed over when it comes again.
void TakePixels(j_compress_ptr cinfo, JSAMPARRAY lines, JDIMENSION* taken, JDIMENSION count) {
  Adapter& self = Adapter::Of(cinfo);
  for (; *taken < count; ++*taken) {
    if (!self.suspended) {
      const size_t y = size_t{cinfo->next_scanline} + *taken;
      (void)self.converter.Add({lines[*taken]}, y, false);  // every byte is in range
      if (!self.converter.EndsRow(y)) continue;
      TakeRow(cinfo, self, self.converter.planes());
    }
    if (!Deliver(cinfo, self)) return;
  }
}

void TakePlanes(j_compress_ptr cinfo, Adapter& self, JSAMPIMAGE image) {
  const Frame& frame = self.encoder.frame();
  Planes planes;
  for (size_t i = 0; i < frame.count; ++i) {
    const size_t down = frame.components[i].down;
    const size_t lines = 8 * std::min(down, frame.BlocksDown(i) - self.row * down);
    std::copy_n(image[i], lines, planes.lines[i].begin());
    planes.width[i] = 8 * frame.BlocksAcross(i);
    CheckRange(cinfo, frame.FirstPlan(), {planes.lines[i].data(), lines}, planes.width[i]);
  }
  TakeRow(cinfo, self, planes);
}

void PackStoredRows(j_compress_ptr cinfo, Adapter& self) {
  Encoder& encoder = self.encoder;
  const size_t height = StripeHeight(encoder.frame()), row = self.row++;
  if (row % height != 0) return;
  const size_t end = std::min<size_t>(row + height, cinfo->total_iMCU_rows);
  encoder.Open(self.piece);
  encoder.Pack(encoder.workers()[0], row, end, self.piece);
  ClosePiece(cinfo, self, end);
}

// Planes come from the caller or from libjpeg's own colour stages. Later passes have none.
boolean CompressData(j_compress_ptr cinfo, JSAMPIMAGE image) {
  Adapter& self = Adapter::Of(cinfo);
  if (image == nullptr) {
    if (!self.counts) PackStoredRows(cinfo, self);
  } else if (!self.suspended) {
    TakePlanes(cinfo, self, image);
  }
  return Deliver(cinfo, self) ? TRUE : FALSE;
}

// Calls use(libjpeg's pointer, our table) for each table of the scan.
template <class Use>
void ForEachTable(j_compress_ptr cinfo, Encoder& encoder, const Use& use) {
  for (const Layout::Member& member : encoder.layout().Members()) {
    const auto [across, down, dc, ac, plan] = encoder.frame().components[member.component];
    if (encoder.scan().UsesDcTables()) use(cinfo->dc_huff_tbl_ptrs[dc], encoder.dc_tables[dc]);
    if (encoder.scan().UsesAcTables()) use(cinfo->ac_huff_tbl_ptrs[ac], encoder.ac_tables[ac]);
  }
}

void StartPass(j_compress_ptr cinfo, boolean counts) {
  Adapter& self = Adapter::Of(cinfo);
  if (!self.counts) self.encoder.SelectScan(self.scan);  // or else it was, to be counted
  self.row = 0;
  self.counts = counts != FALSE;
  if (self.counts) return;
  ForEachTable(cinfo, self.encoder, [](const JHUFF_TBL* theirs, HuffmanTable& ours) {
    std::copy_n(theirs->bits + 1, 16, ours.codes_of_length.begin());
    std::ranges::copy(theirs->huffval, ours.values.begin());
  });
  if (!self.encoder.PrepareCodes()) Raise(cinfo, JERR_BAD_HUFF_TABLE);
  self.joiner = {};
}

void FinishPass(j_compress_ptr cinfo) {
  Adapter& self = Adapter::Of(cinfo);
  if (!self.counts) {
    ++self.scan;
    return;
  }
  Encoder& encoder = self.encoder;
  if (encoder.StartCounting()) {
    const size_t height = StripeHeight(encoder.frame()), rows = cinfo->total_iMCU_rows;
    for (size_t row = 0; row < rows; row += height) {
      encoder.Count(encoder.workers()[0], row, std::min(row + height, rows));
    }
  }
  encoder.OptimiseTables();
  ForEachTable(cinfo, encoder, [&](JHUFF_TBL*& theirs, const HuffmanTable& ours) {
    if (theirs == nullptr) {
      theirs = static_cast<JHUFF_TBL*>(cinfo->mem->alloc_small(
          reinterpret_cast<j_common_ptr>(cinfo), JPOOL_PERMANENT, sizeof(JHUFF_TBL)));
    }
    *theirs = {};  // and so not yet sent
    std::ranges::copy(ours.codes_of_length, theirs->bits + 1);
    std::ranges::copy(ours.values, theirs->huffval);
  });
}

}  // namespace

bool CanTakeOver(j_compress_ptr cinfo) {
  if (!IsHuffmanFrame(cinfo)) return false;
  const long limit = cinfo->mem->max_memory_to_use;
  if (limit <= 0 || (cinfo->num_scans == 1 && !cinfo->optimize_coding)) return true;
  // libjpeg has set its own array of coefficients against the limit, though we leave it untouched.
  constexpr uint64_t kBytesOfRows = 1 << 20;
  const Frame frame = FrameOf(cinfo);
  const uint64_t theirs = sizeof(JBLOCK) * uint64_t{frame.BlocksInRow()} * (frame.Rows() + 8);
  return theirs + Encoder::MostStoredBytes(frame) + kBytesOfRows <= static_cast<uint64_t>(limit);
}

void TakeOver(j_compress_ptr cinfo, std::span<const exactdct_plan* const> plans) {
  const Memory memory = {[](void* owner, size_t bytes) -> void* {
                           return AllocateForImage<uint8_t>(static_cast<j_compress_ptr>(owner),
                                                            bytes);
                         },
                         cinfo};
  Frame frame = FrameOf(cinfo);
  std::array<exactdct_plan*, NUM_QUANT_TBLS> in_zigzag = {};
  for (size_t i = 0; i < frame.count; ++i) {
    const auto table = static_cast<size_t>(cinfo->comp_info[i].quant_tbl_no);
    if (in_zigzag[table] == nullptr) {
      *(in_zigzag[table] = memory.New<exactdct_plan>()) = *plans[table];
      in_zigzag[table]->tables.settings.output = Output::kZigzag;
    }
    frame.components[i].plan = in_zigzag[table];
  }
  const auto count = static_cast<size_t>(cinfo->num_scans);
  Scan* const scans = memory.New<Scan>(count);
  for (size_t i = 0; i < count; ++i) scans[i] = ScanOf(cinfo, i);
  frame.scans = {scans, count};

  Adapter& self = *memory.New<Adapter>();
  (void)self.encoder.Init(frame, memory, 1);
  self.encoder.StartPicture();
  const std::optional<PixelFormat> format = FormatOf(cinfo);
  if (format && Converter::Serves(frame)) {
    (void)self.converter.Init(frame, *format, memory);
    libjpeg::MainControllerOf(cinfo).process_data = TakePixels;
  }
  libjpeg::CoefficientController& controller = self;
  controller = {[](j_compress_ptr, int) {}, CompressData, CompressData};
  self.entropy.start_pass = StartPass;
  std::ranges::fill(self.entropy.finish_pass, FinishPass);
  cinfo->coef = reinterpret_cast<jpeg_c_coef_controller*>(&controller);
  cinfo->entropy = reinterpret_cast<jpeg_entropy_encoder*>(&self.entropy);
  StartPass(cinfo, cinfo->optimize_coding);
}

}  // namespace exactdct
