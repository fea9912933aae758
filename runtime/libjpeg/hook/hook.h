// The hook's state for one image. It lives in libjpeg's image pool, and has no destructor to run:
// libjpeg's errors leave by longjmp.
#ifndef EXACTDCT_RUNTIME_LIBJPEG_HOOK_HOOK_H_
#define EXACTDCT_RUNTIME_LIBJPEG_HOOK_HOOK_H_

#include <span>
#include <utility>

#include "runtime/encoder/pixels/overshoot.h"
#include "runtime/libjpeg/hook/libjpeg_internals.h"
#include "runtime/libjpeg/hook/web_outcome.h"
#include "runtime/library/plan.h"

namespace exactdct::JPEG_ABI {

using libjpeg::AllocateForImage, libjpeg::Raise, libjpeg::RaiseLateChange;

// Is told when the hook first does some of a picture's work. A caller may start a picture only to
// see if it can, and write no row.
using Listener = void (*)(Target target, WebOutcome web);

// Where the single pass has got to, and the coefficients of its current row of MCUs.
struct SinglePass {
  JBLOCKROW blocks[MAX_COMPS_IN_SCAN];  // by component of the scan: v_samp_factor rows
  JDIMENSION imcu_row;
  JDIMENSION mcu_row;  // within the iMCU row, which holds several if there is just one component
  JDIMENSION mcu;
  bool transformed;  // whether `blocks` holds this iMCU row, as it does after a suspension
};

struct Hook {
  libjpeg::Fdct fdct;  // first, because cinfo->fdct points here
  exactdct_plan* plans[NUM_QUANT_TBLS];
  SinglePass single_pass;
  Listener listener;
  WebOutcome web;
  const Overshooter* overshooter = nullptr;  // for the blocks of plans[0], if those are web's luma

  void NoteWork(const exactdct_plan& plan) {
    if (listener != nullptr) std::exchange(listener, nullptr)(plan.kernel->target, web);
  }

  static Hook& Of(j_compress_ptr cinfo) { return *reinterpret_cast<Hook*>(cinfo->fdct); }
};

// `blocks` blocks, from eight rows that start at `first_column`.
inline Strip MakeStrip(const exactdct_plan& plan, JSAMPARRAY rows, size_t first_column,
                       size_t blocks, JBLOCKROW out) {
  const size_t sample_bytes = plan.tables.settings.SampleBytes();
  Strip strip = {{}, 8 * blocks, 8 * sample_bytes, reinterpret_cast<uint8_t*>(out)};
  for (size_t y = 0; y < 8; ++y) strip.rows[y] = rows[y] + first_column * sample_bytes;
  return strip;
}

// Whether malloc could give so many bytes now. It is asked beforehand because libjpeg's pool ends
// the picture when it fails, and frees nothing until then that would leave libjpeg room to go on.
bool MayAllocate(uint64_t bytes);

// For both, a 12-bit sample out of range is a libjpeg error.
void CheckRange(j_compress_ptr cinfo, const exactdct_plan& plan,
                std::span<const uint8_t* const> rows, size_t width);
void TransformStrips(j_compress_ptr cinfo, const exactdct_plan& plan,
                     std::span<const Strip> strips);

// In the place of libjpeg's forward_DCT.
void ForwardDct(j_compress_ptr cinfo, jpeg_component_info* component, JSAMPARRAY rows,
                JBLOCKROW out, JDIMENSION first_row, JDIMENSION first_column, JDIMENSION blocks);

// Where libjpeg's entropy coder stays, its single pass asks forward_DCT for one or two blocks at a
// time, which would starve the vectors. These replace that loop with one that transforms a whole
// row of MCUs first.
size_t SinglePassBytes(j_compress_ptr cinfo);
SinglePass StartSinglePass(j_compress_ptr cinfo);
boolean CompressSinglePass(j_compress_ptr cinfo, JSAMPIMAGE planes);

}  // namespace exactdct::JPEG_ABI

#endif  // EXACTDCT_RUNTIME_LIBJPEG_HOOK_HOOK_H_
