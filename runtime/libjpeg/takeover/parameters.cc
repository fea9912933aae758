#include "runtime/libjpeg/takeover/parameters.h"

namespace exactdct::JPEG_ABI {
namespace {

size_t Size(int value) { return static_cast<size_t>(value); }

struct Dimensions {
  size_t width, height;
};

// The later ABIs keep the file's apart from the input's, and a transcoder may set them alone.
Dimensions DimensionsOf(j_compress_ptr cinfo) {
#if JPEG_LIB_VERSION >= 70
  if (cinfo->global_state == libjpeg::kWritingCoefficients) {
    return {cinfo->jpeg_width, cinfo->jpeg_height};
  }
#endif
  return {cinfo->image_width, cinfo->image_height};
}

Mode ModeOf(j_compress_ptr cinfo) {
  if (!cinfo->optimize_coding) return Mode::kSequential;
  return cinfo->progressive_mode ? Mode::kProgressive : Mode::kOptimised;
}

std::optional<PixelFormat> FormatOf(J_COLOR_SPACE space) {
  switch (space) {
    case JCS_GRAYSCALE:
      return kGreyFormat;
    case JCS_YCbCr:
      return kYuvFormat;
    case JCS_CMYK:
      return kCmykFormat;
    case JCS_YCCK:
      return kYcckFormat;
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

// A file in one of the extended spaces would have its samples in the caller's order.
std::optional<ColourSpace> SpaceOf(J_COLOR_SPACE space) {
  const std::optional<PixelFormat> format = space <= JCS_YCCK ? FormatOf(space) : std::nullopt;
  return format ? std::optional(format->space) : std::nullopt;
}

bool IsHuffmanFrame(j_compress_ptr cinfo) {
  if (cinfo->arith_code || Size(cinfo->num_components) > kMaxComponents ||
      (cinfo->progressive_mode && !cinfo->optimize_coding)) {
    return false;
  }
  const Frame frame = FrameOf(cinfo);
  for (const Component& component : frame.Components()) {
    if (component.quant_table >= kQuantTables) return false;
    if (component.dc_table >= kHuffmanTables || component.ac_table >= kHuffmanTables) return false;
    if (!cinfo->optimize_coding && (cinfo->dc_huff_tbl_ptrs[component.dc_table] == nullptr ||
                                    cinfo->ac_huff_tbl_ptrs[component.ac_table] == nullptr)) {
      return false;
    }
  }
  for (size_t i = 0; i < Size(cinfo->num_scans); ++i) {
    if (!frame.FitsAnMcu(ScanOf(cinfo, i))) return false;
  }
  return true;
}

Frame FrameOf(j_compress_ptr cinfo) {
  Frame frame = {.width = DimensionsOf(cinfo).width,
                 .height = DimensionsOf(cinfo).height,
                 .space = SpaceOf(cinfo->jpeg_color_space).value_or(ColourSpace::kGrey),
                 .count = Size(cinfo->num_components),
                 .components = {},
                 .scans = {},
                 .mode = ModeOf(cinfo),
                 .restart_mcus = cinfo->restart_interval,
                 .restart_rows = Size(std::max(cinfo->restart_in_rows, 0)),
                 .from_arrays = cinfo->global_state == libjpeg::kWritingCoefficients};
  for (size_t i = 0; i < frame.count; ++i) {
    const jpeg_component_info& info = cinfo->comp_info[i];
    frame.components[i] = {Size(info.h_samp_factor), Size(info.v_samp_factor), Size(info.dc_tbl_no),
                           Size(info.ac_tbl_no),     Size(info.quant_tbl_no),  nullptr};
  }
  return frame;
}

Scan ScanOf(j_compress_ptr cinfo, size_t index) {
  if (cinfo->scan_info == nullptr) {
    return {Size(cinfo->num_components), {0, 1, 2, 3}, {0, 63, 0, 0}};
  }
  const jpeg_scan_info& info = cinfo->scan_info[index];
  Scan scan = {Size(info.comps_in_scan),
               {},
               {static_cast<uint8_t>(info.Ss), static_cast<uint8_t>(info.Se),
                static_cast<uint8_t>(info.Ah), static_cast<uint8_t>(info.Al)}};
  for (size_t i = 0; i < scan.count; ++i) scan.components[i] = Size(info.component_index[i]);
  return scan;
}

std::optional<PixelFormat> FormatOf(j_compress_ptr cinfo) {
  if (cinfo->raw_data_in || cinfo->smoothing_factor != 0 || cinfo->data_precision != 8 ||
      !SpaceOf(cinfo->jpeg_color_space)) {
    return std::nullopt;
  }
  // libjpeg has refused each conversion that the converter lacks.
  const std::optional<PixelFormat> format = FormatOf(cinfo->in_color_space);
  return format && format->sources[0].step == cinfo->input_components ? format : std::nullopt;
}

void SetTable(j_compress_ptr cinfo, JHUFF_TBL*& theirs, const HuffmanTable& ours) {
  if (theirs == nullptr) {
    theirs = static_cast<JHUFF_TBL*>(cinfo->mem->alloc_small(reinterpret_cast<j_common_ptr>(cinfo),
                                                             JPOOL_PERMANENT, sizeof(JHUFF_TBL)));
  }
  *theirs = {};
  std::ranges::copy(ours.codes_of_length, theirs->bits + 1);
  std::ranges::copy(ours.values, theirs->huffval);
}

void SelectScan(j_compress_ptr cinfo, const Encoder& encoder) {
  const Scan& scan = encoder.scan();
  cinfo->comps_in_scan = static_cast<int>(scan.count);
  for (size_t i = 0; i < scan.count; ++i) {
    cinfo->cur_comp_info[i] = &cinfo->comp_info[scan.components[i]];
  }
  cinfo->Ss = scan.params.ss;
  cinfo->Se = scan.params.se;
  cinfo->Ah = scan.params.ah;
  cinfo->Al = scan.params.al;
  if (cinfo->restart_in_rows > 0) {
    cinfo->restart_interval = static_cast<unsigned>(encoder.layout().restart_interval);
  }
}

bool HeadersFit(j_compress_ptr cinfo, const Encoder& encoder) {
  const Frame& frame = encoder.frame();
  const Scan& scan = encoder.scan();
  if (cinfo->arith_code || (cinfo->progressive_mode != FALSE) != frame.IsProgressive() ||
      cinfo->data_precision != frame.Precision() || Size(cinfo->num_components) != frame.count ||
      DivideUp(DimensionsOf(cinfo).width, 8) != DivideUp(frame.width, 8) ||
      cinfo->restart_interval != encoder.layout().restart_interval ||
      Size(cinfo->comps_in_scan) != scan.count || cinfo->Ss != scan.params.ss ||
      cinfo->Se != scan.params.se || cinfo->Al != scan.params.al || cinfo->Ah != scan.params.ah) {
    return false;
  }
  for (size_t i = 0; i < frame.count; ++i) {
    const jpeg_component_info& theirs = cinfo->comp_info[i];
    const Component& ours = frame.components[i];
    if (Size(theirs.h_samp_factor) != ours.h_samp || Size(theirs.v_samp_factor) != ours.v_samp ||
        Size(theirs.dc_tbl_no) != ours.dc_table || Size(theirs.ac_tbl_no) != ours.ac_table ||
        (i < scan.count && cinfo->cur_comp_info[i] != &cinfo->comp_info[scan.components[i]])) {
      return false;
    }
  }
  return true;
}

}  // namespace exactdct::JPEG_ABI
