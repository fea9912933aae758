#include "runtime/libjpeg/hook/parameters.h"

namespace exactdct {
namespace {

size_t Size(int value) { return static_cast<size_t>(value); }

std::optional<PixelFormat> RgbFormatOf(J_COLOR_SPACE space) {
  switch (space) {
    case JCS_RGB:
    case JCS_EXT_RGB:
      return RgbFormat({3, 0, 1, 2});
    case JCS_EXT_BGR:
      return RgbFormat({3, 2, 1, 0});
    case JCS_EXT_RGBX:
    case JCS_EXT_RGBA:
      return RgbFormat({4, 0, 1, 2});
    case JCS_EXT_BGRX:
    case JCS_EXT_BGRA:
      return RgbFormat({4, 2, 1, 0});
    case JCS_EXT_XRGB:
    case JCS_EXT_ARGB:
      return RgbFormat({4, 1, 2, 3});
    case JCS_EXT_XBGR:
    case JCS_EXT_ABGR:
      return RgbFormat({4, 3, 2, 1});
    default:
      return std::nullopt;
  }
}

}  // namespace

bool IsHuffmanFrame(j_compress_ptr cinfo) {
  if (cinfo->arith_code || Size(cinfo->num_components) > kMostComponents ||
      (cinfo->progressive_mode && !cinfo->optimize_coding)) {
    return false;
  }
  const Frame frame = FrameOf(cinfo);
  for (const Component& component : std::span(frame.components).first(frame.count)) {
    if (component.dc_table >= kHuffmanTables || component.ac_table >= kHuffmanTables) return false;
    if (!cinfo->optimize_coding && (cinfo->dc_huff_tbl_ptrs[component.dc_table] == nullptr ||
                                    cinfo->ac_huff_tbl_ptrs[component.ac_table] == nullptr)) {
      return false;
    }
  }
  for (size_t i = 0; i < Size(cinfo->num_scans); ++i) {
    const Scan scan = ScanOf(cinfo, i);
    size_t blocks = 0;
    for (const size_t index : std::span(scan.components).first(scan.count)) {
      blocks += frame.components[index].across * frame.components[index].down;
    }
    if (scan.count > 1 && blocks > kMostMcuBlocks) return false;
  }
  return true;
}

Frame FrameOf(j_compress_ptr cinfo) {
  Frame frame = {.width = cinfo->image_width,
                 .height = cinfo->image_height,
                 .space = cinfo->num_components == 1 ? ColourSpace::kGrey : ColourSpace::kYcbcr,
                 .count = Size(cinfo->num_components),
                 .components = {},
                 .scans = {},
                 .progressive = cinfo->progressive_mode != FALSE,
                 .optimise = cinfo->optimize_coding != FALSE,
                 .restart_mcus = cinfo->restart_interval,
                 .restart_rows = Size(std::max(cinfo->restart_in_rows, 0))};
  for (size_t i = 0; i < frame.count; ++i) {
    const jpeg_component_info& info = cinfo->comp_info[i];
    frame.components[i] = {Size(info.h_samp_factor), Size(info.v_samp_factor), Size(info.dc_tbl_no),
                           Size(info.ac_tbl_no), nullptr};
  }
  return frame;
}

Scan ScanOf(j_compress_ptr cinfo, size_t index) {
  if (cinfo->scan_info == nullptr)
    return {Size(cinfo->num_components), {0, 1, 2, 3}, {0, 63, false, 0}};
  const jpeg_scan_info& info = cinfo->scan_info[index];
  Scan scan = {Size(info.comps_in_scan),
               {},
               {static_cast<uint8_t>(info.Ss), static_cast<uint8_t>(info.Se), info.Ah != 0,
                static_cast<uint8_t>(info.Al)}};
  for (size_t i = 0; i < scan.count; ++i) scan.components[i] = Size(info.component_index[i]);
  return scan;
}

std::optional<PixelFormat> FormatOf(j_compress_ptr cinfo) {
  const J_COLOR_SPACE from = cinfo->in_color_space, to = cinfo->jpeg_color_space;
  if (cinfo->raw_data_in || cinfo->smoothing_factor != 0 || cinfo->data_precision != 8 ||
      (to != JCS_GRAYSCALE && to != JCS_YCbCr)) {
    return std::nullopt;
  }
  if (from == JCS_GRAYSCALE) return kGreyFormat;
  if (from == JCS_YCbCr) return kYuvFormat;
  const std::optional<PixelFormat> format = RgbFormatOf(from);
  return format && format->sources[0].step == cinfo->input_components ? format : std::nullopt;
}

}  // namespace exactdct
