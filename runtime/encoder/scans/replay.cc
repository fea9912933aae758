#include "runtime/encoder/scans/replay.h"

#include <algorithm>
#include <cstdlib>
#include <cstring>

namespace exactdct {
namespace {

// Where the first block that has a symbol of its own begins, or the end if none has.
size_t FirstCodedBlock(const BandTokens& tokens, const ScanParams& params) {
  size_t block = 0;
  for (size_t i = 0; i < tokens.count; ++i) {
    if (tokens.positions[i] == 0) {
      block = i;
    } else if (params.ah == 0 || std::abs(tokens.values[i]) >> params.al == 1) {
      return block;
    }
  }
  return tokens.count;
}

// Codes a band, holding back what belongs to the open run of blocks.
class BandCoder {
 public:
  explicit BandCoder(const Replay& replay) : replay_(replay), out_(replay.scratch.band_symbols) {}

  void Add(size_t begin, size_t end) {
    const Scratch& scratch = replay_.scratch;
    const BandTokens& all = scratch.band_tokens;
    const BandTokens part = {all.values + begin, all.positions + begin, end - begin};
    const size_t count =
        replay_.kernel.code_band(part, replay_.params, scratch.band, &eob_run_, out_);
    replay_.Emit(out_, count - eob_run_.held);
    std::memmove(out_, out_ + count - eob_run_.held, eob_run_.held * sizeof(Symbol));
  }

  void CloseEobRun() {
    if (eob_run_.blocks == 0) return;
    out_[0] = EobRunSymbol(eob_run_.blocks);
    replay_.Emit(out_, std::max<size_t>(eob_run_.held, 1));
    eob_run_ = {};
  }

 private:
  const Replay& replay_;
  Symbol* out_;
  EobRun eob_run_;
};

// The DC values of some MCUs, in the scan's order and shifted.
void GatherDc(const ScanLayout& layout, const DcPlane* planes, size_t mcu_row, size_t first,
              size_t mcus, int shift, int16_t* out) {
  for (const ScanComponent& in_scan : layout.Components()) {
    for (size_t y = 0; y < in_scan.mcu_height; ++y) {
      const int16_t* from = planes[in_scan.index].BlockRow(mcu_row * in_scan.mcu_height + y);
      for (size_t x = 0; x < in_scan.mcu_width; ++x) {
        int16_t* to = out + in_scan.first + y * in_scan.mcu_width + x;
        for (size_t mcu = 0; mcu < mcus; ++mcu) {
          to[mcu * layout.blocks_in_mcu] =
              static_cast<int16_t>(from[(first + mcu) * in_scan.mcu_width + x] >> shift);
        }
      }
    }
  }
}

// Returns how many symbols hold them.
size_t LowestBits(const int16_t* values, size_t count, Symbol* out) {
  for (size_t first = 0; first < count; first += 8) {
    size_t bits = 0;
    for (size_t i = 0; i < 8; ++i) bits = 2 * bits + static_cast<size_t>(values[first + i] & 1);
    const size_t size = std::min<size_t>(count - first, 8);
    out[first / 8] = MakeSymbol(kDcRow, size, bits >> (8 - size));
  }
  return DivideUp(count, 8);
}

}  // namespace

bool Scratch::Init(const Memory& memory, size_t most_blocks, bool progressive) {
  const size_t most = 64 * most_blocks + 2 * kSlack;
  blocks = memory.New<int16_t>(most);
  tokens = {memory.New<int16_t>(most), memory.New<uint8_t>(most), 0};
  symbols = memory.New<Symbol>(most);
  if (!blocks || !tokens.values || !tokens.positions || !symbols) return false;
  *tokens.positions++ = 0;
  if (!progressive) return true;

  // The iMCU rows are all taken before a band is coded, so two of its lists can reuse their arrays.
  band_tokens = {tokens.values, blocks, 0};
  band.coded_symbols = symbols;
  for (int16_t** list : {&band.coded_values, &band.coded_keys, &band.newly_nonzero_values,
                         &band.newly_nonzero_positions, &band.already_nonzero,
                         &band.correction_bits, &band.correction_counts}) {
    auto* const room = memory.New<int16_t>(most);
    if (room == nullptr) return false;
    *list = std::fill_n(room, kSlack, int16_t{0});
  }
  band_symbols = memory.New<Symbol>(most + 3 * most_blocks + kMaxHeld);
  return band_symbols != nullptr;
}

void Replay::Sequential(std::span<TokenChunk* const> imcu_rows, size_t begin, size_t end) const {
  for (size_t imcu_row = begin; imcu_row < end; ++imcu_row) {
    for (TokenChunk* chunk = imcu_rows[imcu_row]; chunk != nullptr; chunk = chunk->next) {
      if (chunk->restarts) target.Restart();
      kernel.make_symbols(chunk->tokens(), scratch.symbols);
      Emit(scratch.symbols, chunk->count);
    }
  }
}

void Replay::Recorded(std::span<TokenChunk* const> imcu_rows, size_t begin, size_t end) const {
  for (size_t imcu_row = begin; imcu_row < end; ++imcu_row) {
    for (TokenChunk* chunk = imcu_rows[imcu_row]; chunk != nullptr; chunk = chunk->next) {
      if (chunk->restarts) target.Restart();
      Emit(chunk->symbols(), chunk->count);
    }
  }
}

// A run of blocks may cross any iMCU row, but never a restart or a block that has a symbol. So the
// iMCU rows' share of the scan is taken to begin at the first such place in them, and to reach to
// the first one after them. The shares then tile the scan, and none depends on another.
void Replay::ProgressiveAc(std::span<TokenChunk* const> imcu_rows, size_t begin, size_t end) const {
  BandCoder coder(*this);
  bool begun = begin == 0;
  for (size_t imcu_row = begin; imcu_row < imcu_rows.size() && (begun || imcu_row < end);
       ++imcu_row) {
    const bool beyond = imcu_row >= end;
    for (TokenChunk* chunk = imcu_rows[imcu_row]; chunk != nullptr; chunk = chunk->next) {
      if (chunk->restarts) {
        coder.CloseEobRun();
        if (beyond) return;
        target.Restart();
        begun = true;
      }
      BandTokens& tokens = scratch.band_tokens;
      kernel.select_band(chunk->tokens(), params, &tokens);
      const size_t border = begun && !beyond ? 0 : FirstCodedBlock(tokens, params);
      beyond ? coder.Add(0, border) : coder.Add(border, tokens.count);
      if (border == tokens.count) continue;
      if (beyond) return coder.CloseEobRun();
      begun = true;
    }
  }
  coder.CloseEobRun();
}

void Replay::ProgressiveDc(const DcPlane* planes, size_t begin, size_t end) const {
  const size_t blocks_in_mcu = layout.blocks_in_mcu;
  int16_t* const before = scratch.blocks;  // the MCU before, which gives the predictors
  int16_t* const values = before + blocks_in_mcu;
  Tokens& tokens = scratch.tokens;
  for (size_t i = 0; i < layout.chunk_mcus * blocks_in_mcu; ++i) {
    tokens.positions[i] = layout.tags[i] & BlockTag(kMaxTablePairs - 1, 0);
  }
  std::fill_n(before, blocks_in_mcu, int16_t{0});
  if (begin != 0) {
    GatherDc(layout, planes, layout.FirstMcuRow(begin) - 1, layout.mcus_per_row - 1, 1, params.al,
             before);
  }

  const auto code = [&](size_t mcus) {
    tokens.count = mcus * blocks_in_mcu;
    if (params.ah != 0) {
      return Emit(scratch.symbols, LowestBits(values, tokens.count, scratch.symbols));
    }
    for (size_t i = 0; i < tokens.count; ++i) {
      tokens.values[i] = static_cast<int16_t>(values[i] - before[blocks_in_mcu + i - 1]);
    }
    for (const ScanComponent& in_scan : layout.Components()) {
      for (size_t at = 0; at < tokens.count; at += blocks_in_mcu) {
        tokens.values[at + in_scan.first] =
            static_cast<int16_t>(values[at + in_scan.first] - before[at + in_scan.Last()]);
      }
    }
    kernel.make_symbols(tokens, scratch.symbols);
    Emit(scratch.symbols, tokens.count);
    std::copy_n(before + tokens.count, blocks_in_mcu, before);
  };
  for (size_t mcu_row = layout.FirstMcuRow(begin); mcu_row < layout.FirstMcuRow(end); ++mcu_row) {
    for (size_t chunk = 0; chunk < layout.mcus_per_row; chunk += layout.chunk_mcus) {
      const size_t size = std::min(layout.chunk_mcus, layout.mcus_per_row - chunk);
      layout.SplitAtRestarts(mcu_row, chunk, size, [&](size_t first, size_t mcus, bool restarts) {
        if (restarts) {
          target.Restart();
          std::fill_n(before, blocks_in_mcu, int16_t{0});
        }
        GatherDc(layout, planes, mcu_row, first, mcus, params.al, values);
        code(mcus);
      });
    }
  }
}

}  // namespace exactdct
