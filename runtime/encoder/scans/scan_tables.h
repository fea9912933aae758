// A scan's Huffman tables, and the codes by which its symbols are packed.
#ifndef EXACTDCT_RUNTIME_ENCODER_SCANS_SCAN_TABLES_H_
#define EXACTDCT_RUNTIME_ENCODER_SCANS_SCAN_TABLES_H_

#include <array>

#include "kernels/entropy/huffman.h"
#include "runtime/encoder/failure.h"
#include "runtime/encoder/scans/worker.h"

namespace exactdct {

class ScanTables {
 public:
  void Init(const CoderContext& context) { context_ = &context; }

  // Unless the tables are fixed, makes the best ones for the workers' counts. Then makes the codes.
  Failure Build(const Scan& scan, const ScanLayout& layout);

  const HuffmanCodes& codes() const { return *codes_; }

  // By the number that a component gives. Only those of the scan's components mean anything.
  std::array<HuffmanTable, kHuffmanTables> dc, ac;

 private:
  void Optimise(const Scan& scan, const ScanLayout& layout);
  bool AreStandard(const ScanLayout& layout) const;

  const CoderContext* context_;
  const HuffmanCodes* codes_;  // of the last scan: own_codes_, or the constant ones of Annex K
  HuffmanCodes* own_codes_ = nullptr;  // allocated when it is first needed
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_SCANS_SCAN_TABLES_H_
