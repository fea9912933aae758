// What the public settings mean in the encoder's terms.
#ifndef EXACTDCT_RUNTIME_ENCODER_SETTINGS_CONFIG_H_
#define EXACTDCT_RUNTIME_ENCODER_SETTINGS_CONFIG_H_

#include <array>
#include <optional>

#include "exactdct_encode.h"
#include "runtime/encoder/frame.h"
#include "runtime/encoder/memory.h"
#include "runtime/encoder/pixels/overshoot.h"
#include "runtime/encoder/pixels/pixel_format.h"
#include "runtime/encoder/settings/quant_tables.h"

namespace exactdct {

struct Plans {
  std::array<exactdct_plan, kQuantTables> by_table;
  Overshooter overshooter;      // only if the config `overshoots`
  QuantTable sharpened_chroma;  // only if the config SharpensChroma()
};

// It has no pointer into the caller's memory.
struct EncoderConfig {
  // Our tables for this sampling.
  TableLadder Ladder() const;
  QuantTables TablesFor(int quality) const { return Ladder().AtQuality(quality); }

  // Fills the plans that the frame uses, from the caller's tables and else from `ours`.
  exactdct_status MakePlans(const QuantTables& ours, Plans& plans) const;

  bool SharpensChroma() const;

  // The frame, with pointers into `plans`.
  Frame FrameWith(const Plans& plans) const;

  // For `widens_chroma`: the same at 4:4:4.
  EncoderConfig WithFullChroma() const;

  Frame frame;  // with no plans
  PixelFormat format;
  exactdct_options options;
  TableFamily family;
  std::array<std::optional<QuantTable>, kQuantTables> given;
  bool force_baseline;  // the ladder is that of 8 bits at any precision
  bool widens_chroma;   // from kWebFullChromaQuality on
  bool overshoots;
  int threads;
};

// For settings that passed their check. Only a script of the caller's takes memory.
exactdct_status MakeConfig(const exactdct_encode_settings& settings, const Memory& memory,
                           EncoderConfig* config);

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_SETTINGS_CONFIG_H_
