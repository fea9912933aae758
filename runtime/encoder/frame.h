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

inline constexpr size_t kMostComponents = 4;
inline constexpr size_t kMostMcuBlocks = 10;
inline constexpr size_t kHuffmanTables = 4, kQuantTables = 4;

constexpr size_t DivideUp(size_t a, size_t b) { return (a + b - 1) / b; }
constexpr size_t RoundUp(size_t a, size_t b) { return DivideUp(a, b) * b; }

enum class ColourSpace : uint8_t { kGrey, kYcbcr, kRgb, kCmyk, kYcck };

// Only the first codes with tables that are known beforehand.
enum class Mode : uint8_t { kSequential, kOptimised, kProgressive };

struct Component {
  size_t across, down;  // sampling factors, 1 to 4
  size_t dc_table, ac_table, quant_table;
  const exactdct_plan* plan;  // for that table, with output in zigzag order
};

struct Scan {
  size_t count;
  std::array<size_t, kMostComponents> components;
  Band band;

  std::span<const size_t> Components() const { return {components.data(), count}; }
  bool UsesDcTables() const { return band.first == 0 && !band.refines; }
  bool UsesAcTables() const { return band.last != 0; }
};

// The scans must be a legal script for the mode.
struct Frame {
  size_t width, height;
  ColourSpace space;
  size_t count;
  std::array<Component, kMostComponents> components;
  std::span<const Scan> scans;
  Mode mode;
  size_t restart_mcus, restart_rows;  // rows, unless 0, are turned into MCUs for each scan
  bool stores_all = false;  // so that nothing is written before every row is known to be good

  std::span<const Component> Components() const { return {components.data(), count}; }
  bool PacksWhileTaking() const { return mode == Mode::kSequential && !stores_all; }
  bool IsProgressive() const { return mode == Mode::kProgressive; }
  const exactdct_plan& FirstPlan() const { return *components[0].plan; }
  int Precision() const { return FirstPlan().tables.settings.bits; }
  size_t SampleBytes() const { return FirstPlan().tables.settings.SampleBytes(); }

  size_t Most(size_t Component::*factor) const {
    size_t most = 1;
    for (size_t i = 0; i < count; ++i) most = std::max(most, components[i].*factor);
    return most;
  }

  // A "line" is of pixels or samples. A "row" is of the MCUs of a scan of all components.
  size_t McuWidth() const { return 8 * Most(&Component::across); }
  size_t RowHeight() const { return 8 * Most(&Component::down); }
  size_t Rows() const { return DivideUp(height, RowHeight()); }
  size_t McusAcross() const { return DivideUp(width, McuWidth()); }

  // Neither counts the blocks that only fill an MCU.
  size_t BlocksAcross(size_t i) const { return DivideUp(width * components[i].across, McuWidth()); }
  size_t BlocksDown(size_t i) const { return DivideUp(height * components[i].down, RowHeight()); }

  bool FitsAnMcu(const Scan& scan) const {
    size_t blocks = 0;
    for (const size_t i : scan.Components()) blocks += components[i].across * components[i].down;
    return scan.count == 1 || blocks <= kMostMcuBlocks;
  }

  size_t BlocksInRow() const {
    size_t blocks = components[0].across * components[0].down;
    for (size_t i = 1; i < count; ++i) blocks += components[i].across * components[i].down;
    return blocks * McusAcross();
  }
};

// The samples of one row. Those under a component's last block are not looked at.
struct Planes {
  std::array<std::array<const uint8_t*, 32>, kMostComponents> lines;
  std::array<size_t, kMostComponents> width;  // must reach into the last block, and no further
};

// Or the quantised blocks of one row, in natural order and at any alignment: for each component,
// where each of its `down` rows of blocks begins. Those under its last are not looked at.
struct Coefficients {
  std::array<std::array<const uint8_t*, 4>, kMostComponents> block_rows;
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_FRAME_H_
