#include "runtime/libjpeg/takeover/takeover.h"

#include <algorithm>
#include <optional>

#include "runtime/encoder/encoder.h"
#include "runtime/encoder/pixels/converter.h"
#include "runtime/encoder/settings/scripts.h"
#include "runtime/libjpeg/takeover/destination_writer.h"
#include "runtime/libjpeg/takeover/idle_arrays.h"
#include "runtime/libjpeg/takeover/parameters.h"

namespace exactdct::JPEG_ABI {
namespace {

// A later pass emits this many iMCU rows at a time, between calls of the progress monitor.
size_t StripeHeight(const Frame& frame) { return DivideUp(8192, frame.BlocksInImcuRow()); }

int MessageFor(Failure failure) {
  switch (failure) {
    case Failure::kIllegalTable:
      return JERR_BAD_HUFF_TABLE;
    case Failure::kMissingCode:
      return JERR_HUFF_MISSING_CODE;
    case Failure::kCoefficientRange:
      return JERR_BAD_DCT_COEF;
    default:
      return JERR_OUT_OF_MEMORY;
  }
}

// It is libjpeg's coefficient controller and entropy encoder, and turns their calls into the
// encoder's. Its private members return false after an error whose error_exit came back.
class Adapter : libjpeg::CoefficientController {
 public:
  // The caller may have moved cinfo since the last call.
  static Adapter& Of(j_compress_ptr cinfo) {
    auto& self = static_cast<Adapter&>(libjpeg::ControllerOf(cinfo));
    self.cinfo_ = cinfo;
    return self;
  }

  static Adapter& Install(j_compress_ptr cinfo, Hook& hook);
  void InstallConverter(const PixelFormat& format);
  bool EncodeArrays(const CoefficientArrays& arrays);

 private:
  // What we do during one of libjpeg's passes. We gather a scan's statistics as its output pass
  // starts, so libjpeg's own pass for that is idle.
  enum class Pass : uint8_t { kAwaitingRows, kTaking, kIdle, kEmitting };

  Memory memory() {
    return {[](void* self, size_t bytes) -> void* {
              auto& adapter = *static_cast<Adapter*>(self);
              void* const idle = adapter.idle_arrays_.Allocate(bytes);
              return idle != nullptr ? idle : AllocateForImage<uint8_t>(adapter.cinfo_, bytes);
            },
            this};
  }
  const Frame& frame() const { return encoder_.frame(); }
  // libjpeg then goes through the caller's script, which is the longer, until we end it.
  bool HasOwnScans() const { return hook_->web.kind == WebOutcome::kShortScans; }
  bool Require(bool holds, int message) const;
  bool Check(Failure failure) const {
    return Require(failure == Failure::kNone, MessageFor(failure));
  }

  bool EnsureStarted() { return pass_ != Pass::kAwaitingRows || StartPicture(); }
  bool StartPicture();
  void ProcessData(JSAMPARRAY rows, JDIMENSION* taken, JDIMENSION count);
  bool CompressData(JSAMPIMAGE planes);
  void StartPass(bool gathers);
  void FinishPass();

  bool DeliverImcuRow();
  bool EncodePlanes(JSAMPIMAGE image);
  bool EncodeImcuRow(const Planes& planes);
  bool StartScan();
  bool EmitImcuRow();
  bool CloseBits(bool ends_scan);
  bool ReadTables();
  void WriteTables();

  libjpeg::WholeEntropyEncoder entropy_;
  j_compress_ptr cinfo_;
  Hook* hook_;
  IdleArrays idle_arrays_;
  Encoder encoder_;
  CoefficientArrays arrays_;  // if the frame is from_arrays
  Converter converter_;
  J_COLOR_SPACE pixel_space_;
  StripeBits bits_;
  DestinationWriter destination_;
  Pass pass_ = Pass::kAwaitingRows;
  size_t row_ = 0, imcu_row_ = 0;  // the next
};

Adapter& Adapter::Install(j_compress_ptr cinfo, Hook& hook) {
  const Memory pool = {[](void* owner, size_t bytes) -> void* {
                         return AllocateForImage<uint8_t>(static_cast<j_compress_ptr>(owner),
                                                          bytes);
                       },
                       cinfo};
  Adapter& self = *pool.New<Adapter>();
  self.cinfo_ = cinfo;
  self.hook_ = &hook;
  Frame frame = FrameOf(cinfo);
  for (Component& component : frame.components) component.plan = hook.plans[component.quant_table];
  const auto count = static_cast<size_t>(cinfo->num_scans);
  Scan* const scans = pool.New<Scan>(count);
  for (size_t i = 0; i < count; ++i) scans[i] = ScanOf(cinfo, i);
  frame.scans = self.HasOwnScans() ? ShortProgression(frame) : std::span(scans, count);
  frame.overshooter = hook.overshooter;
  self.idle_arrays_.Borrow(cinfo, frame);
  self.Check(self.encoder_.Init(frame, self.memory(), 1));

  self.start_pass = [](j_compress_ptr, int) {};
  self.compress_data = self.compress_data_12 = [](j_compress_ptr moved, JSAMPIMAGE planes) {
    return static_cast<boolean>(Of(moved).CompressData(planes));
  };
  self.entropy_.start_pass = [](j_compress_ptr moved, boolean gathers) {
    Of(moved).StartPass(gathers != FALSE);
  };
  std::ranges::fill(self.entropy_.finish_pass,
                    [](j_compress_ptr moved) { Of(moved).FinishPass(); });
  libjpeg::CoefficientController* const controller = &self;
  cinfo->coef = reinterpret_cast<jpeg_c_coef_controller*>(controller);
  cinfo->entropy = reinterpret_cast<jpeg_entropy_encoder*>(&self.entropy_);
  return self;
}

void Adapter::InstallConverter(const PixelFormat& format) {
  if (!Converter::Serves(frame()) ||
      !Require(converter_.Init(frame(), format, memory()), JERR_OUT_OF_MEMORY)) {
    return;
  }
  pixel_space_ = cinfo_->in_color_space;
  libjpeg::MainControllerOf(cinfo_).process_data = [](j_compress_ptr moved, JSAMPARRAY rows,
                                                      JDIMENSION* taken, JDIMENSION count) {
    Of(moved).ProcessData(rows, taken, count);
  };
}

bool Adapter::Require(bool holds, int message) const {
  if (!holds) Raise(cinfo_, message, cinfo_->global_state);
  return holds;
}

// It waits for the first write, since that is when libjpeg reads the caller's fields for a header.
bool Adapter::StartPicture() {
  if (!ReadTables() || !Check(encoder_.StartPicture()) ||
      (encoder_.StreamsFirstScan() && !Require(HeadersFit(cinfo_, encoder_), JERR_BAD_STATE))) {
    return false;
  }
  pass_ = Pass::kTaking;
  return true;
}

// A row whose iMCU row suspends is reported as not taken, and is passed over when it comes again.
void Adapter::ProcessData(JSAMPARRAY rows, JDIMENSION* taken, JDIMENSION count) {
  const bool same_rows =
      cinfo_->image_width >= frame().width && cinfo_->in_color_space == pixel_space_;
  if (!Require(same_rows, JERR_BAD_STATE) || !EnsureStarted()) return;
  for (; *taken < count; ++*taken) {
    if (!destination_.suspended()) {
      // If the height was raised, libjpeg takes no more rows, and finds too few as it finishes.
      const size_t y = row_++;
      if (!Require(y < frame().height, JERR_TOO_LITTLE_DATA)) return;
      if (!Require(converter_.Add({rows[*taken]}, y, false), JERR_BAD_DCT_COEF)) return;
      if (!converter_.EndsImcuRow(y)) continue;
    }
    if (!DeliverImcuRow()) return;
  }
}

// Out of line, which keeps the work for each row small.
[[gnu::noinline]] bool Adapter::DeliverImcuRow() {
  return (destination_.suspended() || EncodeImcuRow(converter_.planes())) &&
         destination_.Deliver(cinfo_);
}

// Planes come from the caller or from libjpeg's own colour stages. jpeg_finish_compress has none.
bool Adapter::CompressData(JSAMPIMAGE planes) {
  if (!EnsureStarted()) return false;
  if (pass_ == Pass::kIdle) return true;
  if (destination_.suspended()) return destination_.Deliver(cinfo_);
  if (!Require(imcu_row_ < frame().ImcuRows(), JERR_TOO_LITTLE_DATA)) return false;
  const bool coded = pass_ == Pass::kEmitting ? EmitImcuRow() : EncodePlanes(planes);
  return coded && destination_.Deliver(cinfo_);
}

void Adapter::StartPass(bool gathers) {
  imcu_row_ = 0;
  pass_ = Pass::kIdle;
  const bool same_passes =
      (cinfo_->optimize_coding == FALSE) == (frame().mode == Mode::kSequential);
  if (!Require(same_passes && encoder_.HasNextScan(), JERR_BAD_STATE) || gathers) return;
  if (!StartScan()) return;
  if (HasOwnScans()) SelectScan(cinfo_, encoder_);
  if (!Require(HeadersFit(cinfo_, encoder_), JERR_BAD_STATE)) return;
  WriteTables();
  destination_.StartScan();
  pass_ = Pass::kEmitting;
}

bool Adapter::StartScan() {
  if (!ReadTables() || !encoder_.NextScan()) return false;
  const size_t height = StripeHeight(frame()), imcu_rows = frame().ImcuRows();
  for (size_t begin = 0; begin < imcu_rows && encoder_.NeedsStatistics(); begin += height) {
    const size_t end = std::min(begin + height, imcu_rows);
    if (!Check(encoder_.GatherStatistics(encoder_.workers()[0], begin, end))) return false;
  }
  return Check(encoder_.BuildTables());
}

// A caller that lowered the height finishes early. libjpeg then ends a single scan where it stands,
// and fails to read the missing iMCU rows for any other.
void Adapter::FinishPass() {
  if (pass_ == Pass::kEmitting && HasOwnScans() && !encoder_.HasNextScan()) {
    libjpeg::MasterOf(cinfo_).is_last_pass = TRUE;
  }
  if (!EnsureStarted() || pass_ != Pass::kTaking) return;
  if (!Require(destination_.Deliver(cinfo_), JERR_CANT_SUSPEND) ||
      imcu_row_ == frame().ImcuRows()) {
    return;
  }
  if (!Require(!encoder_.HasNextScan(), JERR_BAD_VIRTUAL_ACCESS)) return;
  encoder_.OpenBits(bits_);
  if (CloseBits(true)) Require(destination_.Deliver(cinfo_), JERR_CANT_SUSPEND);
}

bool Adapter::EncodePlanes(JSAMPIMAGE image) {
  Planes planes;
  for (size_t i = 0; i < frame().count; ++i) {
    const size_t v_samp = frame().components[i].v_samp;
    const size_t rows = 8 * std::min(v_samp, frame().HeightInBlocks(i) - imcu_row_ * v_samp);
    std::copy_n(image[i], rows, planes.rows[i].begin());
    planes.width[i] = 8 * frame().WidthInBlocks(i);
    CheckRange(cinfo_, frame().FirstPlan(), {planes.rows[i].data(), rows}, planes.width[i]);
  }
  return EncodeImcuRow(planes);
}

bool Adapter::EncodeImcuRow(const Planes& planes) {
  hook_->NoteWork(frame().FirstPlan());
  const bool streams = encoder_.StreamsFirstScan();
  if (streams) encoder_.OpenBits(bits_);
  const Failure failure = encoder_.EncodeImcuRow(encoder_.workers()[0], planes, imcu_row_++, bits_);
  return Check(failure) && (!streams || CloseBits(imcu_row_ == frame().ImcuRows()));
}

// False, and no error, if a coefficient is out of range.
bool Adapter::EncodeArrays(const CoefficientArrays& arrays) {
  if (!StartPicture()) return false;
  arrays_ = arrays;
  const auto read = [](void* owner, size_t imcu_row) {
    const Adapter& self = *static_cast<Adapter*>(owner);
    return self.arrays_.ImcuRow(self.cinfo_, self.frame(), imcu_row);
  };
  const Failure failure = encoder_.EncodeArrays({read, this});
  if (failure == Failure::kCoefficientRange || !Check(failure)) return false;
  hook_->NoteWork(frame().FirstPlan());
  return true;
}

bool Adapter::EmitImcuRow() {
  const size_t height = StripeHeight(frame()), imcu_row = imcu_row_++;
  if (imcu_row % height != 0) return true;
  const size_t end = std::min(imcu_row + height, frame().ImcuRows());
  if (!Check(encoder_.EmitScan(encoder_.workers()[0], imcu_row, end, bits_))) return false;
  destination_.Begin(bits_, end == frame().ImcuRows());
  return true;
}

bool Adapter::CloseBits(bool ends_scan) {
  if (!Check(bits_.Close())) return false;
  destination_.Begin(bits_, ends_scan);
  return true;
}

bool Adapter::ReadTables() {
  const auto read = [&](const JHUFF_TBL* theirs, HuffmanTable& ours) {
    if (theirs == nullptr) return Require(false, JERR_BAD_STATE);
    std::copy_n(theirs->bits + 1, 16, ours.codes_of_length.begin());
    std::ranges::copy(theirs->huffval, ours.values.begin());
    return true;
  };
  return frame().mode != Mode::kSequential ||
         std::ranges::all_of(frame().Components(), [&](const Component& component) {
           const size_t dc = component.dc_table, ac = component.ac_table;
           return read(cinfo_->dc_huff_tbl_ptrs[dc], encoder_.tables().dc[dc]) &&
                  read(cinfo_->ac_huff_tbl_ptrs[ac], encoder_.tables().ac[ac]);
         });
}

void Adapter::WriteTables() {
  if (frame().mode == Mode::kSequential) return;
  const Scan& scan = encoder_.scan();
  for (const size_t i : scan.Components()) {
    const size_t dc = frame().components[i].dc_table, ac = frame().components[i].ac_table;
    if (scan.UsesDcTables()) {
      SetTable(cinfo_, cinfo_->dc_huff_tbl_ptrs[dc], encoder_.tables().dc[dc]);
    }
    if (scan.UsesAcTables()) {
      SetTable(cinfo_, cinfo_->ac_huff_tbl_ptrs[ac], encoder_.tables().ac[ac]);
    }
  }
}

bool FitsCallersLimit(j_compress_ptr cinfo, const Frame& frame, uint64_t stored) {
  const long limit = cinfo->mem->max_memory_to_use;
  if (limit <= 0 || stored == 0) return true;
  // libjpeg has set its own array of coefficients against the limit, though we leave it untouched.
  constexpr uint64_t kBytesOfRows = 1 << 20;
  const uint64_t theirs =
      sizeof(JBLOCK) * uint64_t{frame.BlocksInImcuRow()} * (frame.ImcuRows() + 8);
  return theirs + stored + kBytesOfRows <= static_cast<uint64_t>(limit);
}

// A block's bits take up to 258 bytes, in a buffer that doubles and so takes under four times that
// in all. Its samples take under 256.
uint64_t MaxWorkingBytes(j_compress_ptr cinfo, const Frame& frame) {
  const bool is_single_pass = frame.StreamsFirstScan() && cinfo->num_scans == 1;
  const size_t imcu_rows = is_single_pass ? 1 : std::min(StripeHeight(frame), frame.ImcuRows());
  return uint64_t{frame.BlocksInImcuRow()} * (4 * 258 * imcu_rows + 256);
}

}  // namespace

bool CanTakeOver(j_compress_ptr cinfo) {
  if (!IsHuffmanFrame(cinfo)) return false;
  const Frame frame = FrameOf(cinfo);
  const uint64_t stored = Encoder::MaxStoredBytes(frame, static_cast<size_t>(cinfo->num_scans));
  return FitsCallersLimit(cinfo, frame, stored) &&
         MayAllocate(stored + MaxWorkingBytes(cinfo, frame));
}

void TakeOverSamples(j_compress_ptr cinfo, Hook& hook) {
  Adapter& adapter = Adapter::Install(cinfo, hook);
  if (const std::optional<PixelFormat> format = FormatOf(cinfo)) adapter.InstallConverter(*format);
}

void TakeOverCoefficients(j_compress_ptr cinfo, Hook& hook, const CoefficientArrays& arrays) {
  jpeg_c_coef_controller* const their_controller = cinfo->coef;
  jpeg_entropy_encoder* const their_entropy = cinfo->entropy;
  if (Adapter::Install(cinfo, hook).EncodeArrays(arrays)) return;
  cinfo->coef = their_controller;
  cinfo->entropy = their_entropy;
}

}  // namespace exactdct::JPEG_ABI
