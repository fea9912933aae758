// libjpeg's single pass, a row of MCUs at a time: transform all of it, then entropy-code it.
#include <algorithm>

#include "runtime/encoder/scans/dummy_blocks.h"
#include "runtime/libjpeg/hook/hook.h"

namespace exactdct::JPEG_ABI {
namespace {

// Blocks in a row of the buffer, with those that pad the last MCU.
size_t Stride(j_compress_ptr cinfo, const jpeg_component_info& component) {
  return cinfo->MCUs_per_row * static_cast<size_t>(component.MCU_width);
}

size_t BlocksOf(j_compress_ptr cinfo, const jpeg_component_info& component) {
  return Stride(cinfo, component) * static_cast<size_t>(component.v_samp_factor);
}

// Block rows of the picture in this iMCU row.
size_t RealRows(const SinglePass& pass, const jpeg_component_info& component) {
  const auto rows = static_cast<size_t>(component.v_samp_factor);
  return std::min(rows, component.height_in_blocks - pass.imcu_row * rows);
}

void TransformRow(j_compress_ptr cinfo, const Hook& hook, JSAMPIMAGE planes) {
  const SinglePass& pass = hook.single_pass;
  // Components that share a table share vectors, which matters to narrow pictures.
  for (int table = 0; table < NUM_QUANT_TBLS; ++table) {
    Strip strips[MAX_COMPS_IN_SCAN * MAX_SAMP_FACTOR];
    size_t count = 0;
    for (int i = 0; i < cinfo->comps_in_scan; ++i) {
      const jpeg_component_info& component = *cinfo->cur_comp_info[i];
      if (component.quant_tbl_no != table) continue;
      if (hook.plans[table] == nullptr) return RaiseLateChange(cinfo);
      for (size_t y = 0; y < RealRows(pass, component); ++y) {
        strips[count++] =
            MakeStrip(*hook.plans[table], planes[component.component_index] + 8 * y, 0,
                      component.width_in_blocks, pass.blocks[i] + y * Stride(cinfo, component));
      }
    }
    if (count != 0) TransformStrips(cinfo, *hook.plans[table], {strips, count});
  }
  for (int i = 0; i < cinfo->comps_in_scan; ++i) {
    const jpeg_component_info& component = *cinfo->cur_comp_info[i];
    AddDummyBlocks({.blocks = pass.blocks[i][0],
                    .row_step = Stride(cinfo, component),
                    .mcu_step = static_cast<size_t>(component.MCU_width),
                    .mcu_width = static_cast<size_t>(component.MCU_width),
                    .mcu_height = static_cast<size_t>(component.MCU_height),
                    .mcus = cinfo->MCUs_per_row,
                    .real_columns = component.width_in_blocks,
                    .real_rows = RealRows(pass, component)});
  }
}

// Codes what is left of the current row of MCUs. False if the destination suspends.
bool EncodeMcus(j_compress_ptr cinfo, SinglePass& pass) {
  JBLOCKROW mcu[C_MAX_BLOCKS_IN_MCU];
  size_t steps[C_MAX_BLOCKS_IN_MCU], count = 0;
  for (int i = 0; i < cinfo->comps_in_scan; ++i) {
    const jpeg_component_info& component = *cinfo->cur_comp_info[i];
    const auto width = static_cast<size_t>(component.MCU_width);
    for (size_t y = 0; y < static_cast<size_t>(component.MCU_height); ++y) {
      JBLOCKROW row = pass.blocks[i] + (pass.mcu_row + y) * Stride(cinfo, component);
      for (size_t x = 0; x < width; ++x, ++count) {
        mcu[count] = row + pass.mcu * width + x;
        steps[count] = width;
      }
    }
  }
  const auto encode_mcu = libjpeg::EntropyOf(cinfo).encode_mcu;
  for (; pass.mcu < cinfo->MCUs_per_row; ++pass.mcu) {
    if (!encode_mcu(cinfo, mcu)) return false;
    for (size_t i = 0; i < count; ++i) mcu[i] += steps[i];
  }
  pass.mcu = 0;
  return true;
}

}  // namespace

size_t SinglePassBytes(j_compress_ptr cinfo) {
  size_t blocks = 0;
  for (int i = 0; i < cinfo->comps_in_scan; ++i) {
    blocks += BlocksOf(cinfo, *cinfo->cur_comp_info[i]);
  }
  return blocks * sizeof(JBLOCK);
}

SinglePass StartSinglePass(j_compress_ptr cinfo) {
  SinglePass pass = {};
  for (int i = 0; i < cinfo->comps_in_scan; ++i) {
    const jpeg_component_info& component = *cinfo->cur_comp_info[i];
    const size_t count = BlocksOf(cinfo, component);
    // One spare block lets the rest start on a cache line.
    auto* bytes = AllocateForImage<uint8_t>(cinfo, (count + 1) * sizeof(JBLOCK));
    pass.blocks[i] = reinterpret_cast<JBLOCKROW>(bytes + -reinterpret_cast<uintptr_t>(bytes) % 64);
  }
  return pass;
}

boolean CompressSinglePass(j_compress_ptr cinfo, JSAMPIMAGE planes) {
  Hook& hook = Hook::Of(cinfo);
  SinglePass& pass = hook.single_pass;
  if (pass.imcu_row == cinfo->total_iMCU_rows) {  // the caller has raised the height
    Raise(cinfo, JERR_TOO_LITTLE_DATA);
    return FALSE;
  }
  if (!pass.transformed) TransformRow(cinfo, hook, planes);
  pass.transformed = true;
  const size_t mcu_rows = cinfo->comps_in_scan > 1 ? 1 : RealRows(pass, *cinfo->cur_comp_info[0]);
  for (; pass.mcu_row < mcu_rows; ++pass.mcu_row) {
    if (!EncodeMcus(cinfo, pass)) return FALSE;
  }
  pass.mcu_row = 0;
  pass.transformed = false;
  ++pass.imcu_row;
  return TRUE;
}

}  // namespace exactdct::JPEG_ABI
