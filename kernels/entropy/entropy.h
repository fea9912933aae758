// Huffman coding as flat streams: blocks -> tokens -> symbols -> bits -> stuffed bytes.
//
// Each stage runs one loop over a hundred blocks or so, with no branch on a block's length. To that
// end every stage may read and write up to kSlack elements past the end of an array.
#ifndef EXACTDCT_KERNELS_ENTROPY_ENTROPY_H_
#define EXACTDCT_KERNELS_ENTROPY_ENTROPY_H_

#include <array>
#include <cstddef>
#include <cstdint>

#include "kernels/entropy/symbols.h"
#include "kernels/simd/target.h"

namespace exactdct {

inline constexpr size_t kSlack = 64;
inline constexpr size_t kMaxChunkBlocks = 160;  // in one call of `tokenise`

// For each block in turn: its DC difference, its AC coefficients that are not zero, and, unless
// the last of them is number 63, a zero at some later position, which becomes the end of block.
struct Tokens {
  int16_t* values;
  uint8_t* positions;  // in zigzag order, plus 64 times the table pair. positions[-1] may be read.
  size_t count;        // 2 to 64 for each block
};

// By component: the DC of its last block, or 0 at the start of a scan and after a restart.
using Predictors = std::array<int16_t, 4>;

// What a block tells `tokenise`: its pair of Huffman tables, and which predictor is its own.
constexpr uint8_t BlockTag(size_t table_pair, size_t predictor) {
  return static_cast<uint8_t>(table_pair << 6 | predictor);
}

// What a scan codes of each block, as its header gives it (T.81 B.2.3).
struct ScanParams {
  uint8_t ss, se;  // the band: its first and last coefficient, in zigzag order
  uint8_t ah;      // 0 in a band's first scan, and al + 1 in a refinement
  uint8_t al;      // how many low bits are left to later scans
};

// What a band has of some blocks: for each a separator, which has a value and a position of zero,
// and then the coefficients that are not zero after the shift. positions[count] is zero too.
struct BandTokens {
  int16_t *values, *positions;
  size_t count;
};

// The lists that `code_band` makes on its way. Each has room for the tokens, and kSlack more on
// either side.
struct BandScratch {
  int16_t *coded_values, *coded_keys;  // the tokens that give a Huffman symbol (first_scan-inl.h)
  // The rest is for a refinement (refinement-inl.h).
  int16_t *newly_nonzero_values, *newly_nonzero_positions;  // those tokens, and the separators
  int16_t* already_nonzero;    // the other tokens: twice the position, plus the correction bit
  int16_t* correction_bits;    // for each of those, the last 16 correction bits up to its own
  int16_t* correction_counts;  // for each coded token, how many such bits follow its symbol
  Symbol* coded_symbols;       // and that symbol
};

// Blocks of a progressive scan whose end-of-band symbol is not yet final.
struct EobRun {
  size_t blocks = 0;       // under kMaxEobRun, since a run of that many is closed
  size_t corrections = 0;  // bits that wait behind the symbol, in a refinement
  size_t held = 0;         // in a refinement, how many symbols the run owns at the output's end
};

// A run closes once more than this many correction bits wait, as libjpeg's does.
inline constexpr size_t kMaxCorrectionBits = 937;
// The run's own symbol, its bits with those of one more block, which may each have a symbol.
inline constexpr size_t kMaxHeld = 1 + kMaxCorrectionBits + 63;

// Bits on their way to memory. The byte at `next` holds the last `count` of them, from its top.
struct BitWriter {
  uint8_t* next;
  uint64_t bits;
  size_t count;  // 0 to 7
};

// Three codes for 16 zeros, the symbol's own code and its 15 bits at most.
inline constexpr size_t kMaxSymbolBytes = (3 * 16 + 16 + 15 + 7) / 8;

struct EntropyKernel {
  // Puts blocks in natural order, at any alignment, into zigzag order at `places` bytes from `out`.
  // False unless every value is between -limit and limit. Only a DC may be -limit itself.
  bool (*reorder)(const uint8_t* natural, size_t count, int limit, const uint32_t* places,
                  int16_t* out);

  // Takes blocks in zigzag order, aligned to 64 bytes, and may spoil their DC values.
  void (*tokenise)(int16_t* blocks, const uint8_t* tags, size_t count, Predictors* predictors,
                   Tokens* out);

  void (*make_symbols)(const Tokens& tokens, Symbol* out);

  // The tokens must all be of table pair 0, and their DC values zero.
  void (*select_band)(const Tokens& tokens, const ScanParams& params, BandTokens* out);

  // Makes the scan's symbols, after the eob_run->held that `out` begins with. Returns the total,
  // which grows by at most one for each token and three for each block.
  size_t (*code_band)(const BandTokens& tokens, const ScanParams& params,
                      const BandScratch& scratch, EobRun* eob_run, Symbol* out);

  void (*count)(const Symbol* symbols, size_t count, SymbolCounts* counts);

  // False if a symbol has no code.
  bool (*pack)(const Symbol* symbols, size_t count, const HuffmanCodes& codes, BitWriter* writer);

  // Copies `count` bytes, delayed by `shift` bits that come from the end of in[-1], with a zero
  // after each FF. Returns the end of the output.
  uint8_t* (*stuff)(const uint8_t* in, size_t count, size_t shift, uint8_t* out);
};

// For a target that this CPU runs.
const EntropyKernel& EntropyKernelFor(Target target);

}  // namespace exactdct

#endif  // EXACTDCT_KERNELS_ENTROPY_ENTROPY_H_
