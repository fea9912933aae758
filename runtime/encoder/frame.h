// What the encoder is asked to make, in the terms of T.81, and what it is made from.
#ifndef EXACTDCT_RUNTIME_ENCODER_FRAME_H_
#define EXACTDCT_RUNTIME_ENCODER_FRAME_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include "kernels/entropy/entropy.h"
#include "runtime/library/plan.h"

namespace exactdct {

inline constexpr size_t kMaxComponents = 4;
inline constexpr size_t kMaxBlocksInMcu = 10;
inline constexpr size_t kHuffmanTables = 4, kQuantTables = 4;

constexpr size_t DivideUp(size_t a, size_t b) { return (a + b - 1) / b; }
constexpr size_t RoundUp(size_t a, size_t b) { return DivideUp(a, b) * b; }

enum class ColourSpace : uint8_t { kGrey, kYcbcr, kRgb, kCmyk, kYcck };

// kSequential has fixed Huffman tables. The other two make the best ones for each scan.
enum class Mode : uint8_t { kSequential, kOptimised, kProgressive };

struct Component {
  size_t h_samp, v_samp;                   // sampling factors, 1 to 4
  size_t dc_table, ac_table, quant_table;  // their numbers in the file, 0 to 3
  const exactdct_plan* plan;  // for its quantisation table, with output in zigzag order
  const std::array<uint16_t, 64>* stated_divisors = nullptr;  // for the file, if not the plan's
};

struct Scan {
  size_t count;                                   // of components; if several, they fit an MCU
  std::array<size_t, kMaxComponents> components;  // by their index in the frame, rising
  ScanParams params;

  std::span<const size_t> Components() const { return {components.data(), count}; }
  bool UsesDcTables() const { return params.ss == 0 && params.ah == 0; }
  bool UsesAcTables() const { return params.se != 0; }
};

class Overshooter;

struct Frame {
  size_t width, height;  // in pixels, 1 to 65500
  ColourSpace space;     // of the file
  size_t count;          // of components, 1 to 4
  std::array<Component, kMaxComponents> components;
  std::span<const Scan> scans;  // a legal script for the mode
  Mode mode;
  // The restart interval, or 0 for none. One in MCU rows comes first, and differs from scan to
  // scan.
  size_t restart_mcus, restart_rows;
  // The picture comes whole, from a CoefficientSource. Nothing is emitted before all of it is known
  // to be in range.
  bool from_arrays = false;
  const Overshooter* overshooter = nullptr;  // for the planes of component 0, if that is web's luma

  std::span<const Component> Components() const { return {components.data(), count}; }
  bool HasFixedTables() const { return mode == Mode::kSequential; }
  bool StreamsFirstScan() const { return HasFixedTables() && !from_arrays; }
  bool IsProgressive() const { return mode == Mode::kProgressive; }
  const exactdct_plan& FirstPlan() const { return *components[0].plan; }
  int Precision() const { return FirstPlan().tables.settings.bits; }
  size_t SampleBytes() const { return FirstPlan().tables.settings.SampleBytes(); }

  size_t Max(size_t Component::*factor) const {
    size_t max = 1;
    for (size_t i = 0; i < count; ++i) max = std::max(max, components[i].*factor);
    return max;
  }
  size_t MaxHSamp() const { return Max(&Component::h_samp); }
  size_t MaxVSamp() const { return Max(&Component::v_samp); }

  // How many samples of the first component one of the second covers, in that factor's direction.
  int Covered(size_t Component::*factor) const {
    const size_t ratio = count == 1 ? 1 : components[0].*factor / components[1].*factor;
    return static_cast<int>(std::max<size_t>(ratio, 1));
  }

  // A row is of pixels or samples. An iMCU row is libjpeg's: a row of MCUs of all the components.
  size_t McuWidth() const { return 8 * MaxHSamp(); }
  size_t ImcuHeight() const { return 8 * MaxVSamp(); }
  size_t ImcuRows() const { return DivideUp(height, ImcuHeight()); }
  size_t McusPerRow() const { return DivideUp(width, McuWidth()); }

  // Neither counts dummy blocks.
  size_t WidthInBlocks(size_t i) const {
    return DivideUp(width * components[i].h_samp, McuWidth());
  }
  size_t HeightInBlocks(size_t i) const {
    return DivideUp(height * components[i].v_samp, ImcuHeight());
  }

  // Whether it is YCbCr at 4:2:0, 4:2:2 or 4:4:0, and Cb and Cr have table 1 to themselves.
  bool HasHalvedChroma() const {
    const auto& [luma, cb, cr, fourth] = components;
    const auto is_usual = [](const Component& chroma) {
      return chroma.quant_table == 1 && chroma.h_samp == 1 && chroma.v_samp == 1;
    };
    return space == ColourSpace::kYcbcr && luma.quant_table != 1 &&
           std::max(luma.h_samp, luma.v_samp) == 2 && is_usual(cb) && is_usual(cr);
  }

  bool FitsAnMcu(const Scan& scan) const {
    size_t blocks = 0;
    for (const size_t i : scan.Components()) blocks += components[i].h_samp * components[i].v_samp;
    return scan.count == 1 || blocks <= kMaxBlocksInMcu;
  }

  // With dummy blocks.
  size_t BlocksInImcuRow() const {
    size_t blocks = components[0].h_samp * components[0].v_samp;
    for (size_t i = 1; i < count; ++i) blocks += components[i].h_samp * components[i].v_samp;
    return blocks * McusPerRow();
  }
  uint64_t Blocks() const { return uint64_t{BlocksInImcuRow()} * ImcuRows(); }
};

// The samples of one iMCU row. Those under a component's last block are not looked at.
struct Planes {
  std::array<std::array<const uint8_t*, 32>, kMaxComponents> rows;  // 8 * v_samp of each
  std::array<size_t, kMaxComponents> width;  // must reach into the last block, and no further
};

// Or the quantised blocks of one iMCU row, in natural order and at any alignment: for each
// component, where each of its v_samp rows of blocks begins. Those under its last are not looked
// at.
struct Coefficients {
  std::array<std::array<const uint8_t*, 4>, kMaxComponents> block_rows;
};

// Arrays with a whole picture's blocks, whose iMCU rows can be read in any order, and again.
struct CoefficientSource {
  Coefficients ImcuRow(size_t imcu_row) const { return read(owner, imcu_row); }

  Coefficients (*read)(void* owner, size_t imcu_row);  // good until the next call
  void* owner;
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_FRAME_H_
