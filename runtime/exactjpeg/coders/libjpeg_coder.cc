// libjpeg, for what the library's encoder lacks: arithmetic coding, smoothing and its own DCTs.

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <utility>

#include "exactdct_jpeg.h"
#include "runtime/encoder/files/size_search.h"
#include "runtime/exactjpeg/coders/coder.h"
#include "runtime/exactjpeg/trap.h"

namespace exactjpeg {
namespace {

// The integer methods hold 8 * divisor in 16 bits, the fast one after scaling it by k(v) k(u).
// Beyond that they wrap, or divide by zero.
void CheckStockDivisors(const jpeg_compress_struct& cinfo) {
  const bool fast = cinfo.dct_method == JDCT_IFAST;
  const auto k = [fast](int n) {
    return fast && n != 0 ? std::numbers::sqrt2 * std::cos(n * std::numbers::pi / 16) : 1.0;
  };
  for (int index = 0; index < cinfo.num_components; ++index) {
    const JQUANT_TBL& table = *cinfo.quant_tbl_ptrs[cinfo.comp_info[index].quant_tbl_no];
    for (int i = 0; i < DCTSIZE2; ++i) {
      const long divisor = table.quantval[i];
      if (divisor <= UINT8_MAX) continue;
      const long scale = std::lround(k(i / DCTSIZE) * k(i % DCTSIZE) * (1 << 14));
      if ((divisor * scale + (1 << 10)) >> 11 > UINT16_MAX) {
        throw Error(fast ? "-dct fast" : "-dct int",
                    "a divisor of " + std::to_string(divisor) +
                        " overflows libjpeg's integer DCT; leave out -dct, or add -baseline");
      }
    }
  }
}

Error ExplainJpegError(const Switches& switches, const Picture& picture, j_common_ptr cinfo) {
  switch (cinfo->err->msg_code) {
    case JERR_BAD_MCU_SIZE:
      return {"-sample", "the factors give more than JPEG's limit of 10 blocks in an MCU"};
    case JERR_FRACT_SAMPLE_NOTIMPL:
      return FractionError();
    case JERR_BAD_SCAN_SCRIPT:
    case JERR_BAD_PROG_SCRIPT:
    case JERR_MISSING_DATA:
      return {switches.scans_path, JpegMessage(cinfo)};
    default:
      return {picture.name, JpegMessage(cinfo)};
  }
}

// Repeats the chroma of a video frame to full size, which downsampling undoes exactly.
void Interleave(const Picture& picture, const RowRange& frame, size_t y, Bytes& samples,
                Bytes& row) {
  const size_t components = picture.components();
  const SampleFactors luma = picture.luma_sampling.value_or(SampleFactors{});
  row.resize(picture.row_size());
  for (size_t index = 0; index < components; ++index) {
    const SampleFactors step = index == 0 ? SampleFactors{} : luma;
    const int h_shift = step.h_samp - 1, v_shift = step.v_samp - 1;
    const size_t width = ((picture.width - 1) >> h_shift) + 1;
    const uint8_t* stored =
        static_cast<const uint8_t*>(frame.pixels.planes[index]) + (y >> v_shift) * width;
    samples.assign(stored, stored + width);
    if (picture.limited_range) {
      exactdct_encode_expand_range(samples.data(), width, index > 0 ? 1 : 0);
    }
    for (size_t x = 0; x < picture.width; ++x) row[x * components + index] = samples[x >> h_shift];
  }
}

class LibjpegCoder final : public PictureCoder {
 public:
  LibjpegCoder(const Switches& switches, const Picture& picture, OutputSpec spec, ByteWriter writer)
      : switches_(switches), picture_(picture), spec_(std::move(spec)), writer_(std::move(writer)) {
    for (const auto& [count, members, first, last, high, low] : spec_.scans) {
      scans_.push_back(
          {count, {members[0], members[1], members[2], members[3]}, first, last, high, low});
    }
    cinfo_.client_data = this;
    cinfo_.err = jpeg_std_error(&errors_);
    errors_.error_exit = OnError;
    errors_.emit_message = OnMessage;
    trap_.Run([this] { SetParameters(); });
  }

  void Encode(const RowRange& rows) override {
    spec_.max_size != 0 ? EncodeWithinSize(rows) : Write(rows);
  }

  // libjpeg asks for each component's blocks through a handle, which here is a list of their rows.
  void Encode(const exactdct_coefficients& coefficients) override {
    std::array<std::vector<JBLOCKROW>, 4> rows;
    std::array<jvirt_barray_ptr, 4> handles = {};
    const int max_v_samp = std::ranges::max(spec_.components, {}, &exactdct_component::down).down;
    const int imcu_rows = (static_cast<int>(picture_.height) - 1) / (DCTSIZE * max_v_samp) + 1;
    for (size_t index = 0; index < spec_.components.size(); ++index) {
      auto* const first = reinterpret_cast<char*>(const_cast<int16_t*>(coefficients.planes[index]));
      for (int y = 0; y < imcu_rows * spec_.components[index].down; ++y) {
        rows[index].push_back(reinterpret_cast<JBLOCKROW>(first + y * coefficients.strides[index]));
      }
      handles[index] = reinterpret_cast<jvirt_barray_ptr>(rows[index].data());
    }
    cinfo_.data_precision = picture_.depth;
    cinfo_.mem->access_virt_barray = [](j_common_ptr, jvirt_barray_ptr handle, JDIMENSION first,
                                        JDIMENSION, boolean) {
      return reinterpret_cast<JBLOCKARRAY>(handle) + first;
    };
    trap_.Run([&] {
      SetTables();
#if JPEG_LIB_VERSION >= 70
      jpeg_calc_jpeg_dimensions(&cinfo_);
#endif
      jpeg_write_coefficients(&cinfo_, handles.data());
      WriteMarkers();
      jpeg_finish_compress(&cinfo_);
    });
  }

  void Start() {
    trap_.Run([this] {
      SetTables();
      jpeg_start_compress(&cinfo_, TRUE);
      const exactdct_options options = DctOptionsOf(switches_);
      const exactdct_status status =
          switches_.stock_dct ? EXACTDCT_OK : exactdct_jpeg_attach_with_options(&cinfo_, &options);
      if (status != EXACTDCT_OK) throw DctError(picture_, status);
      WriteMarkers();
    });
  }

 private:
  void SetParameters() {
    jpeg_create_compress(&cinfo_);
    cinfo_.dest = &destination_;
    cinfo_.image_width = picture_.width;
    cinfo_.image_height = picture_.height;
    cinfo_.input_components = static_cast<int>(picture_.components());
    cinfo_.in_color_space = picture_.colour_space;
    jpeg_set_defaults(&cinfo_);
    jpeg_set_colorspace(&cinfo_, spec_.colour_space);
    cinfo_.write_JFIF_header = cinfo_.write_Adobe_marker = FALSE;
    for (size_t index = 0; index < spec_.components.size(); ++index) {
      cinfo_.comp_info[index].h_samp_factor = spec_.components[index].across;
      cinfo_.comp_info[index].v_samp_factor = spec_.components[index].down;
      cinfo_.comp_info[index].quant_tbl_no = spec_.components[index].table;
    }
    // Under the exact DCT the method is unused, and only this one survives every divisor.
    cinfo_.dct_method = switches_.stock_dct.value_or(JDCT_FLOAT);
    cinfo_.arith_code = switches_.arithmetic ? TRUE : FALSE;
    const bool optimises = spec_.optimise || picture_.depth > 8;
    cinfo_.optimize_coding = optimises && !switches_.arithmetic ? TRUE : FALSE;
    cinfo_.smoothing_factor = switches_.smoothing;
    cinfo_.restart_interval = switches_.restart_mcus;
    cinfo_.restart_in_rows = switches_.restart_rows;
    if (switches_.max_memory > 0) cinfo_.mem->max_memory_to_use = switches_.max_memory;
    cinfo_.scan_info = scans_.empty() ? nullptr : scans_.data();
    cinfo_.num_scans = static_cast<int>(scans_.size());
    const bool is_short = spec_.web && !spec_.optimise && scans_.empty();  // as large in memory
    if (spec_.progressive || is_short) jpeg_simple_progression(&cinfo_);
  }

  void SetTables() {
    for (size_t number = 0; number < spec_.tables.size(); ++number) {
      UnscaledTable table;
      std::ranges::copy(spec_.tables[number], table.begin());
      jpeg_add_quant_table(&cinfo_, static_cast<int>(number), table.data(), 100, FALSE);
    }
    if (cinfo_.dct_method != JDCT_FLOAT) CheckStockDivisors(cinfo_);
  }

  void WriteMarkers() {
    for (const auto& [code, data, offset] : spec_.markers) {
      jpeg_write_marker(&cinfo_, code, BytesOf(data), static_cast<unsigned int>(data.size()));
    }
  }

  void Write(const RowRange& rows) {
    if (rows.first == 0) Start();
    Bytes samples, interleaved;
    trap_.Run([&] {
      for (size_t y = 0; y < rows.count; ++y) {
        if (picture_.luma_sampling) Interleave(picture_, rows, y, samples, interleaved);
        auto* const first = static_cast<uint8_t*>(const_cast<void*>(rows.pixels.planes[0]));
        uint8_t* row =
            picture_.luma_sampling ? interleaved.data() : first + y * picture_.row_size();
        jpeg_write_scanlines(&cinfo_, &row, 1);
      }
      if (rows.first + rows.count == picture_.height) jpeg_finish_compress(&cinfo_);
    });
  }

  // The library's search, on libjpeg's files.
  void EncodeWithinSize(const RowRange& rows) {
    uint64_t metadata = 0;
    for (const Marker& marker : spec_.markers) metadata += marker.data.size();
    exactdct::SizeSearch search(spec_.max_size, metadata);
    Bytes best, jpeg;
    const ByteWriter writer = std::exchange(writer_, AppendTo(jpeg));
    while (!search.done()) {
      const auto [luma, chroma] = LadderOf(spec_).AtStep(search.next());
      spec_.tables = {luma, chroma};
      jpeg.clear();
      Write(rows);
      search.Report(jpeg.size());
      if (jpeg.size() <= spec_.max_size) best.swap(jpeg);
    }
    writer_ = writer;
    if (best.empty()) throw SizeError(switches_, picture_, jpeg.size());
    writer_(best);
  }

  static void OnError(j_common_ptr cinfo) {
    auto& self = *static_cast<LibjpegCoder*>(cinfo->client_data);
    self.trap_.Callback([&] { throw ExplainJpegError(self.switches_, self.picture_, cinfo); });
  }

  static void OnMessage(j_common_ptr cinfo, int level) {
    auto& self = *static_cast<LibjpegCoder*>(cinfo->client_data);
    self.trap_.Callback([&] {
      if (level < 0) Warn(self.picture_.name, JpegMessage(cinfo));
      if (level >= 0 && level <= self.switches_.verbosity) Note(JpegMessage(cinfo));
    });
  }

  // Sends all of the buffer but its last `unused` bytes, and starts it again.
  static boolean Send(j_compress_ptr cinfo, size_t unused) {
    auto& self = *static_cast<LibjpegCoder*>(cinfo->client_data);
    self.trap_.Callback([&] { self.writer_({self.buffer_.data(), self.buffer_.size() - unused}); });
    self.destination_.next_output_byte = self.buffer_.data();
    self.destination_.free_in_buffer = self.buffer_.size();
    return TRUE;
  }

  const Switches& switches_;
  const Picture& picture_;
  OutputSpec spec_;
  ByteWriter writer_;
  std::vector<jpeg_scan_info> scans_;
  Trap trap_;
  std::array<uint8_t, 32 << 10> buffer_;
  jpeg_error_mgr errors_ = {};
  jpeg_destination_mgr destination_ = {
      buffer_.data(), buffer_.size(), [](j_compress_ptr) {},
      [](j_compress_ptr cinfo) { return Send(cinfo, 0); },
      [](j_compress_ptr cinfo) { Send(cinfo, cinfo->dest->free_in_buffer); }};
  JpegHandle<jpeg_compress_struct> cinfo_;
};

}  // namespace

std::unique_ptr<PictureCoder> MakeLibjpegCoder(const Switches& switches, const Picture& picture,
                                               const OutputSpec& spec, ByteWriter writer) {
  return std::make_unique<LibjpegCoder>(switches, picture, spec, std::move(writer));
}

void CheckWithLibjpeg(const Switches& switches, const Picture& picture, const OutputSpec& spec) {
  LibjpegCoder(switches, picture, spec, [](auto) {}).Start();
}

}  // namespace exactjpeg
