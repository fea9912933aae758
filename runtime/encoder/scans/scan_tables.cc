#include "runtime/encoder/scans/scan_tables.h"

#include <algorithm>

#include "kernels/entropy/codes.h"
#include "runtime/encoder/scans/standard_tables.h"

namespace exactdct {
namespace {

// Most files have these codes, and making them would be a twentieth of a thumbnail's time.
constexpr HuffmanCodes kStandardCodes = [] {
  HuffmanCodes codes = {};
  for (size_t i = 0; i < std::size(kStandardDc); ++i) {
    FillTablePair(kStandardDc[i], kStandardAc[i], i, &codes);
  }
  return codes;
}();

}  // namespace

Failure ScanTables::Build(const Scan& scan, const ScanLayout& layout) {
  const Frame& frame = context_->frame;
  codes_ = &kStandardCodes;
  if (frame.HasFixedTables() && AreStandard(layout)) return Failure::kNone;
  if (own_codes_ == nullptr) own_codes_ = context_->memory.New<HuffmanCodes>();
  if (own_codes_ == nullptr) return Failure::kNoMemory;
  codes_ = own_codes_;
  if (!frame.HasFixedTables()) Optimise(scan, layout);
  size_t filled = 0;
  for (const ScanComponent& in_scan : layout.Components()) {
    if (in_scan.table_pair < filled) continue;
    EXACTDCT_CHECK(in_scan.table_pair == filled);
    const Component& component = frame.components[in_scan.index];
    if (!FillTablePair(scan.UsesDcTables() ? dc[component.dc_table] : kNoTable,
                       scan.UsesAcTables() ? ac[component.ac_table] : kNoTable, filled++,
                       own_codes_)) {
      return Failure::kIllegalTable;
    }
    if (!scan.UsesDcTables()) AddBareBits(in_scan.table_pair, own_codes_);
  }
  return Failure::kNone;
}

// Counts are by table pair, and one table may be in several pairs.
void ScanTables::Optimise(const Scan& scan, const ScanLayout& layout) {
  if (!scan.UsesDcTables() && !scan.UsesAcTables()) return;
  SymbolCounts& counts = *context_->workers[0].counts;
  for (const Worker& worker : context_->workers.subspan(1)) {
    for (size_t i = 0; i < layout.table_pairs * kTablePairSize; ++i) {
      counts[i] += (*worker.counts)[i];
    }
  }
  const auto optimise = [&](size_t Component::*number, auto add_counts, auto& tables) {
    for (size_t table = 0; table < kHuffmanTables; ++table) {
      uint32_t table_pairs = 0;
      for (const ScanComponent& in_scan : layout.Components()) {
        if (context_->frame.components[in_scan.index].*number == table) {
          table_pairs |= 1U << in_scan.table_pair;
        }
      }
      if (table_pairs == 0) continue;
      Histogram histogram = {};
      for (size_t table_pair = 0; table_pair < kMaxTablePairs; ++table_pair) {
        if ((table_pairs >> table_pair & 1) != 0) add_counts(counts, table_pair, &histogram);
      }
      tables[table] = OptimalTable(histogram);
    }
  };
  if (scan.UsesDcTables()) optimise(&Component::dc_table, AddDcCounts, dc);
  if (scan.UsesAcTables()) optimise(&Component::ac_table, AddAcCounts, ac);
}

bool ScanTables::AreStandard(const ScanLayout& layout) const {
  const std::span<const ScanComponent> components = layout.Components();
  return std::all_of(components.begin(), components.end(), [&](const ScanComponent& in_scan) {
    const Component& component = context_->frame.components[in_scan.index];
    return in_scan.table_pair < kStandardCodes.table_pairs &&
           dc[component.dc_table] == kStandardDc[in_scan.table_pair] &&
           ac[component.ac_table] == kStandardAc[in_scan.table_pair];
  });
}

}  // namespace exactdct
