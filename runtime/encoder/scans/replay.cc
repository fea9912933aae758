#include "runtime/encoder/scans/replay.h"

#include <algorithm>
#include <cstdlib>
#include <cstring>

namespace exactdct {
namespace {

// Where the first block that has a symbol of its own begins, or the end if none has.
size_t FirstCodedBlock(const BandTokens& tokens, const Band& band) {
  size_t block = 0;
  for (size_t i = 0; i < tokens.count; ++i) {
    if (tokens.positions[i] == 0) {
      block = i;
    } else if (!band.refines || std::abs(tokens.values[i]) >> band.shift == 1) {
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
    const size_t count = replay_.kernel.code_band(part, replay_.band, scratch.band, &run_, out_);
    replay_.Emit(out_, count - run_.held);
    std::memmove(out_, out_ + count - run_.held, run_.held * sizeof(Symbol));
  }

  void CloseRun() {
    if (run_.blocks == 0) return;
    out_[0] = EndOfBands(run_.blocks);
    replay_.Emit(out_, std::max<size_t>(run_.held, 1));
    run_ = {};
  }

 private:
  const Replay& replay_;
  Symbol* out_;
  OpenRun run_;
};

// The DC values of some MCUs, in the scan's order and shifted.
void GatherDc(const Layout& layout, const DcPlane* planes, size_t tier, size_t first, size_t mcus,
              int shift, int16_t* out) {
  for (const Layout::Member& member : layout.Members()) {
    for (size_t y = 0; y < member.down; ++y) {
      const int16_t* from = planes[member.component].BlockRow(tier * member.down + y);
      for (size_t x = 0; x < member.across; ++x) {
        int16_t* to = out + member.first + y * member.across + x;
        for (size_t mcu = 0; mcu < mcus; ++mcu) {
          to[mcu * layout.mcu_blocks] =
              static_cast<int16_t>(from[(first + mcu) * member.across + x] >> shift);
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

  // The rows are all taken before a band is coded, so two of its lists can reuse their arrays.
  band_tokens = {tokens.values, blocks, 0};
  band.head_symbols = symbols;
  for (int16_t** list : {&band.head_values, &band.head_keys, &band.mark_values,
                         &band.mark_positions, &band.olds, &band.windows, &band.head_bits}) {
    auto* const room = memory.New<int16_t>(most);
    if (room == nullptr) return false;
    *list = std::fill_n(room, kSlack, int16_t{0});
  }
  band_symbols = memory.New<Symbol>(most + 3 * most_blocks + kMostHeld);
  return band_symbols != nullptr;
}

void Replay::Sequential(std::span<Packet* const> rows, size_t begin, size_t end) const {
  for (size_t row = begin; row < end; ++row) {
    for (Packet* packet = rows[row]; packet != nullptr; packet = packet->next) {
      if (packet->restarts) target.Restart();
      kernel.make_symbols(packet->tokens(), scratch.symbols);
      Emit(scratch.symbols, packet->count);
    }
  }
}

void Replay::Recorded(std::span<Packet* const> rows, size_t begin, size_t end) const {
  for (size_t row = begin; row < end; ++row) {
    for (Packet* packet = rows[row]; packet != nullptr; packet = packet->next) {
      if (packet->restarts) target.Restart();
      Emit(packet->symbols(), packet->count);
    }
  }
}

// A run of blocks may cross any row, but never a restart or a block that has a symbol. So the rows'
// share of the scan is taken to begin at the first such place in them, and to reach to the first
// one after them. The shares then tile the scan, and none depends on another.
void Replay::ProgressiveAc(std::span<Packet* const> rows, size_t begin, size_t end) const {
  BandCoder coder(*this);
  bool begun = begin == 0;
  for (size_t row = begin; row < rows.size() && (begun || row < end); ++row) {
    const bool beyond = row >= end;
    for (Packet* packet = rows[row]; packet != nullptr; packet = packet->next) {
      if (packet->restarts) {
        coder.CloseRun();
        if (beyond) return;
        target.Restart();
        begun = true;
      }
      BandTokens& tokens = scratch.band_tokens;
      kernel.select_band(packet->tokens(), band, &tokens);
      const size_t border = begun && !beyond ? 0 : FirstCodedBlock(tokens, band);
      beyond ? coder.Add(0, border) : coder.Add(border, tokens.count);
      if (border == tokens.count) continue;
      if (beyond) return coder.CloseRun();
      begun = true;
    }
  }
  coder.CloseRun();
}

void Replay::ProgressiveDc(const DcPlane* planes, size_t begin, size_t end) const {
  const size_t mcu_blocks = layout.mcu_blocks;
  int16_t* const before = scratch.blocks;  // the MCU before, which gives the predictors
  int16_t* const values = before + mcu_blocks;
  Tokens& tokens = scratch.tokens;
  for (size_t i = 0; i < layout.chunk_mcus * mcu_blocks; ++i) {
    tokens.positions[i] = layout.tags[i] & BlockTag(kChapters - 1, 0);
  }
  std::fill_n(before, mcu_blocks, int16_t{0});
  if (begin != 0) {
    GatherDc(layout, planes, layout.FirstTier(begin) - 1, layout.mcus_across - 1, 1, band.shift,
             before);
  }

  const auto code = [&](size_t mcus) {
    tokens.count = mcus * mcu_blocks;
    if (band.refines) {
      return Emit(scratch.symbols, LowestBits(values, tokens.count, scratch.symbols));
    }
    for (size_t i = 0; i < tokens.count; ++i) {
      tokens.values[i] = static_cast<int16_t>(values[i] - before[mcu_blocks + i - 1]);
    }
    for (const Layout::Member& member : layout.Members()) {
      for (size_t at = 0; at < tokens.count; at += mcu_blocks) {
        tokens.values[at + member.first] =
            static_cast<int16_t>(values[at + member.first] - before[at + member.Last()]);
      }
    }
    kernel.make_symbols(tokens, scratch.symbols);
    Emit(scratch.symbols, tokens.count);
    std::copy_n(before + tokens.count, mcu_blocks, before);
  };
  for (size_t tier = layout.FirstTier(begin); tier < layout.FirstTier(end); ++tier) {
    for (size_t chunk = 0; chunk < layout.mcus_across; chunk += layout.chunk_mcus) {
      const size_t size = std::min(layout.chunk_mcus, layout.mcus_across - chunk);
      layout.SplitAtRestarts(tier, chunk, size, [&](size_t first, size_t mcus, bool restarts) {
        if (restarts) {
          target.Restart();
          std::fill_n(before, mcu_blocks, int16_t{0});
        }
        GatherDc(layout, planes, tier, first, mcus, band.shift, values);
        code(mcus);
      });
    }
  }
}

}  // namespace exactdct
