// Flaws in end-of-band runs, and in the joining of stripes. The linker puts these two functions
// between the product's own and their callers.
#include <algorithm>
#include <utility>

#include "runtime/encoder/scans/scan_writer.h"
#include "tests/mutants/mutant.h"

#define KERNEL_FOR "_ZN8exactdct16EntropyKernelForENS_6TargetE"
#define BEGIN_STRIPE "_ZN8exactdct10ScanWriter5BeginERNS_10StripeBitsEb"

namespace exactdct {

decltype(EntropyKernelFor) SoundKernelFor asm("__real_" KERNEL_FOR);
decltype(EntropyKernelFor) FlawedKernelFor asm("__wrap_" KERNEL_FOR);
void SoundBegin(ScanWriter* writer, StripeBits& bits, bool ends_scan) asm("__real_" BEGIN_STRIPE);
void FlawedBegin(ScanWriter* writer, StripeBits& bits, bool ends_scan) asm("__wrap_" BEGIN_STRIPE);

namespace {

const EntropyKernel* sound_kernel;  // of the last encoder that was made
bool at_joint;                      // nothing of the current stripe has been written

size_t CodeBandWithFlaws(const BandTokens& tokens, const ScanParams& params,
                         const BandScratch& scratch, EobRun* run, Symbol* out) {
  // Only a run that needs the longest symbol, EOB14, loses a block.
  if (HasFlaw("eob_run_one_short") && run->blocks >= 1 << 14) --run->blocks;
  // Any decoder reads that file, but its bytes are no longer libjpeg's.
  if (HasFlaw("eob_run_closed_a_bit_early") && run->corrections != 0) ++run->corrections;
  return sound_kernel->code_band(tokens, params, scratch, run, out);
}

// A byte that is FF only once two stripes have each given some of its bits gets no zero.
uint8_t* StuffWithFlaws(const uint8_t* in, size_t count, size_t shift, uint8_t* out) {
  uint8_t* const end = sound_kernel->stuff(in, count, shift, out);
  const bool is_shared = std::exchange(at_joint, false) && shift != 0 && count != 0;
  return HasFlaw("unstuffed_joint") && is_shared && out[0] == 0xFF
             ? std::copy(out + 2, end, out + 1)
             : end;
}

}  // namespace

const EntropyKernel& FlawedKernelFor(Target target) {
  static EntropyKernel flawed;
  sound_kernel = &SoundKernelFor(target);
  flawed = *sound_kernel;
  flawed.code_band = CodeBandWithFlaws;
  flawed.stuff = StuffWithFlaws;
  return flawed;
}

void FlawedBegin(ScanWriter* writer, StripeBits& bits, bool ends_scan) {
  at_joint = true;
  // It loses the bits that the stripe before left over, and its count of restarts.
  if (HasFlaw("forgetful_writer")) *writer = {};
  SoundBegin(writer, bits, ends_scan || HasFlaw("padded_stripes"));
}

}  // namespace exactdct
