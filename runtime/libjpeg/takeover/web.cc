#include "runtime/libjpeg/takeover/web.h"

#include <algorithm>
#include <cstring>
#include <optional>

#include "kernels/pipeline/zigzag.h"
#include "runtime/encoder/pixels/overshoot.h"
#include "runtime/encoder/settings/scripts.h"
#include "runtime/libjpeg/takeover/parameters.h"

namespace exactdct::JPEG_ABI {
namespace {

// As jpeg_set_colorspace chooses it.
size_t UsualTable(const Frame& frame, size_t component) {
  const bool has_chroma = frame.space == ColourSpace::kYcbcr || frame.space == ColourSpace::kYcck;
  return has_chroma && (component == 1 || component == 2) ? 1 : 0;
}

bool HasTables(j_compress_ptr cinfo, const Frame& frame, const QuantTables& tables) {
  for (size_t i = 0; i < frame.count; ++i) {
    const size_t table = UsualTable(frame, i);
    if (frame.components[i].quant_table != table ||
        !std::ranges::equal(cinfo->quant_tbl_ptrs[table]->quantval,
                            table == 0 ? tables.luma : tables.chroma)) {
      return false;
    }
  }
  return true;
}

// The quality that jpeg_set_quality was given. Each has a luma table of its own, even within
// baseline's limit, and no entry rises with the quality.
std::optional<int> QualityOf(j_compress_ptr cinfo, const Frame& frame) {
  QuantTable limited;
  std::ranges::transform(cinfo->quant_tbl_ptrs[frame.components[0].quant_table]->quantval,
                         limited.begin(),
                         [](UINT16 entry) { return std::min<UINT16>(entry, 255); });
  int low = 1, high = 100;
  while (low < high) {
    const int middle = (low + high) / 2;
    if (StandardTables(middle, true).luma > limited) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  const bool is_standard = HasTables(cinfo, frame, StandardTables(low, true)) ||
                           HasTables(cinfo, frame, StandardTables(low, false));
  return is_standard ? std::optional(low) : std::nullopt;
}

bool HasScans(j_compress_ptr cinfo, std::span<const Scan> scans) {
  if (static_cast<size_t>(cinfo->num_scans) != scans.size()) return false;
  for (size_t i = 0; i < scans.size(); ++i) {
    const Scan theirs = ScanOf(cinfo, i);
    if (!std::ranges::equal(theirs.Components(), scans[i].Components()) ||
        std::memcmp(&theirs.params, &scans[i].params, sizeof(ScanParams)) != 0) {
      return false;
    }
  }
  return true;
}

// In the place of libjpeg's marker writer, whose methods work on the copy of it.
struct WebMarkerWriter : libjpeg::MarkerWriter {
  void (*their_frame_header)(j_compress_ptr cinfo);
  const Hook* hook;
  std::optional<QuantTable> sharpened_chroma;  // stated in the place of the plan's divisors
};

void WriteQuantTable(j_compress_ptr cinfo, const libjpeg::MarkerWriter& writer, int table,
                     const QuantTable& divisors) {
  constexpr int kDqt = 0xDB;
  writer.write_marker_header(cinfo, kDqt, 1 + 64);
  writer.write_marker_byte(cinfo, table);  // and entries of 8 bits, which web's always fit
  for (const uint8_t i : kZigzag) writer.write_marker_byte(cinfo, divisors[i]);
}

// libjpeg takes the caller's tables as sent while it writes the header. Afterwards they count as
// not sent, so an abbreviated picture that follows brings its own, and is not decoded with ours.
void WriteFrameHeader(j_compress_ptr cinfo) {
  const auto& writer = static_cast<WebMarkerWriter&>(libjpeg::MarkerWriterOf(cinfo));
  // A caller that has attached another hook since then has its own tables in use again.
  if (&Hook::Of(cinfo) != writer.hook) return writer.their_frame_header(cinfo);
  const auto set_sent = [&](boolean sent) {
    for (int table = 0; table < NUM_QUANT_TBLS; ++table) {
      if (writer.hook->plans[table] != nullptr) cinfo->quant_tbl_ptrs[table]->sent_table = sent;
    }
  };
  for (int table = 0; table < NUM_QUANT_TBLS; ++table) {
    const exactdct_plan* plan = writer.hook->plans[table];
    if (plan == nullptr) continue;
    const QuantTable& divisors = plan->tables.settings.divisor;
    WriteQuantTable(cinfo, writer, table,
                    table == 1 ? writer.sharpened_chroma.value_or(divisors) : divisors);
  }
  set_sent(TRUE);
  writer.their_frame_header(cinfo);
  set_sent(FALSE);
}

}  // namespace

WebOutcome ChooseWeb(j_compress_ptr cinfo, bool writes_all_tables, bool takes_over) {
  if (!writes_all_tables) return {WebOutcome::kAbbreviated};
  if (!SpaceOf(cinfo->jpeg_color_space) || cinfo->num_components > int{kMaxComponents}) {
    return {WebOutcome::kOtherColours};
  }
  const Frame frame = FrameOf(cinfo);
  const std::optional<int> quality = QualityOf(cinfo, frame);
  if (!quality) return {WebOutcome::kOtherTables};
  const bool shortens = takes_over && HasScans(cinfo, UsualProgression(frame));
  return {shortens ? WebOutcome::kShortScans : WebOutcome::kSameScans, *quality};
}

QuantTables WebTablesOf(j_compress_ptr cinfo, int quality) {
  const Frame frame = FrameOf(cinfo);
  const TableLadder ladder = {TableFamily::kWeb, frame.Covered(&Component::h_samp),
                              frame.Covered(&Component::v_samp)};
  return ladder.AtQuality(quality);
}

void InstallWeb(j_compress_ptr cinfo, Hook& hook) {
  if (cinfo->jpeg_color_space == JCS_YCbCr || cinfo->jpeg_color_space == JCS_GRAYSCALE) {
    Overshooter* const overshooter = AllocateForImage<Overshooter>(cinfo, 1);
    overshooter->Init(*hook.plans[0]);
    hook.overshooter = overshooter;
  }
  const libjpeg::MarkerWriter& theirs = libjpeg::MarkerWriterOf(cinfo);
  WebMarkerWriter* const ours = AllocateForImage<WebMarkerWriter>(cinfo, 1);
  *ours = {theirs, theirs.write_frame_header, &hook, std::nullopt};
  if (const Frame frame = FrameOf(cinfo); frame.HasHalvedChroma() && cinfo->raw_data_in == FALSE) {
    ours->sharpened_chroma =
        SharpenedChroma(hook.plans[1]->tables.settings.divisor, frame.Covered(&Component::h_samp),
                        frame.Covered(&Component::v_samp));
  }
  ours->write_frame_header = WriteFrameHeader;
  cinfo->marker = reinterpret_cast<jpeg_marker_writer*>(static_cast<libjpeg::MarkerWriter*>(ours));
}

}  // namespace exactdct::JPEG_ABI
