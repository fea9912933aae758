// JPEG, decoded as djpeg would, to be encoded again.

#include <algorithm>
#include <string>

#include "runtime/exactjpeg/readers/jpeg/markers.h"
#include "runtime/exactjpeg/readers/samples.h"
#include "runtime/exactjpeg/trap.h"

namespace exactjpeg {
namespace {

// libjpeg only warns of these, and makes up the pixels that it could not decode.
bool LosesPixels(int code) {
  return code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE || code == JWRN_ARITH_BAD_CODE ||
         code == JWRN_MUST_RESYNC || code == JWRN_BOGUS_PROGRESSION;
}

class JpegReader final : public PictureReader {
 public:
  JpegReader(std::shared_ptr<const JpegFile> file, const ReadOptions& options)
      : PictureReader(file->name, options), file_(std::move(file)), coded_(file_->coded) {
    cinfo_.client_data = this;
    cinfo_.err = jpeg_std_error(&errors_);
    errors_.error_exit = OnError;
    errors_.emit_message = OnMessage;
    source_.next_input_byte = coded_.data();
    source_.bytes_in_buffer = coded_.size();
    source_.init_source = source_.term_source = [](j_decompress_ptr) {};
    source_.fill_input_buffer = OnEnd;
    source_.skip_input_data = OnSkip;
    source_.resync_to_restart = jpeg_resync_to_restart;
    trap_.Run([&] {
      jpeg_create_decompress(&cinfo_);
      cinfo_.src = &source_;
      if (options.max_memory > 0) cinfo_.mem->max_memory_to_use = options.max_memory;
      jpeg_read_header(&cinfo_, TRUE);
    });
    Describe();
    SetMetadata(CarryMetadata(*file_, options));
  }

  void ReadRows(void* rows, size_t count) override {
    trap_.Run([&] {
      if (cinfo_.output_scanline == 0) jpeg_start_decompress(&cinfo_);
      for (size_t y = 0; y < count; ++y) ReadRow(Row(rows, y));
    });
  }

  void Finish() override {
    trap_.Run([this] { jpeg_finish_decompress(&cinfo_); });
    if (!file_->has_end_marker && cinfo_.arith_code != 0) {
      Warn(picture_.name,
           "has no end marker, and arithmetic coding cannot show whether its last "
           "pixels are missing");
    }
  }

 private:
  template <class Cinfo>
  static JpegReader& Owner(Cinfo* cinfo) {
    return *static_cast<JpegReader*>(cinfo->client_data);
  }

  Error Truncated() const { return {picture_.name, "truncated: the JPEG data ends early"}; }

  static void OnError(j_common_ptr cinfo) {
    JpegReader& self = Owner(cinfo);
    self.trap_.Callback([&] {
      throw self.ran_out_ ? self.Truncated() : Error(self.picture_.name, JpegMessage(cinfo));
    });
  }

  static void OnMessage(j_common_ptr cinfo, int level) {
    if (level >= 0) return;
    if (LosesPixels(cinfo->err->msg_code)) OnError(cinfo);
    JpegReader& self = Owner(cinfo);
    if (cinfo->err->msg_code == JWRN_EXTRANEOUS_DATA && self.SkippedOnlyZeros()) return;
    self.trap_.Callback([&] { Warn(self.picture_.name, JpegMessage(cinfo)); });
  }

  // Cameras pad a scan with them. The source stands at the marker that ended libjpeg's search.
  bool SkippedOnlyZeros() const {
    if (ran_out_ && cinfo_.arith_code != 0) return true;  // those of OnEnd; Finish has the warning
    const uint8_t* const end = ran_out_ ? coded_.data() + coded_.size() : source_.next_input_byte;
    const int count = errors_.msg_parm.i[0];
    return count >= 0 && count <= end - coded_.data() && std::count(end - count, end, 0) == count;
  }

  // Supplies the end marker that a file lacks. A Huffman decoder complains if it meets that too
  // soon, but an arithmetic one reads zeros instead. So it gets zeros here, where they can be
  // counted: at the end of a whole scan it has read no more than its 32-bit register ahead.
  static boolean OnEnd(j_decompress_ptr cinfo) {
    static constexpr uint8_t kEndMarker[] = {0xff, JPEG_EOI};
    static constexpr uint8_t kZeros[4] = {};
    JpegReader& self = Owner(cinfo);
    const JDIMENSION rows_left = cinfo->total_iMCU_rows - cinfo->input_iMCU_row;
    const bool zeros = cinfo->arith_code != 0 && rows_left > 0;
    if (zeros && (self.ran_out_ || rows_left > 1)) {
      self.trap_.Callback([&] { throw self.Truncated(); });
    }
    self.ran_out_ = true;
    self.source_.next_input_byte = zeros ? kZeros : kEndMarker;
    self.source_.bytes_in_buffer = zeros ? sizeof kZeros : sizeof kEndMarker;
    return TRUE;
  }

  static void OnSkip(j_decompress_ptr cinfo, long count) {
    jpeg_source_mgr& source = *cinfo->src;
    const size_t size = std::min(static_cast<size_t>(std::max(count, 0L)), source.bytes_in_buffer);
    source.next_input_byte += size;
    source.bytes_in_buffer -= size;
  }

  void Describe() {
    picture_.SetSize(cinfo_.image_width, cinfo_.image_height, options_, Storage::kCompressed);
    if (cinfo_.out_color_space == JCS_UNKNOWN) {
      throw Error(picture_.name, "has " + std::to_string(cinfo_.num_components) +
                                     " components, in no known colour space");
    }
    if (cinfo_.jpeg_color_space == JCS_YCCK) cinfo_.out_color_space = JCS_YCCK;
    picture_.colour_space = cinfo_.out_color_space;
    picture_.adobe_inverted = cinfo_.saw_Adobe_marker != 0;
    scaler_ = std::make_unique<SampleScaler>(picture_, (1U << cinfo_.data_precision) - 1);
    if (!scaler_->Copies()) stored_row_.resize(picture_.row_samples());
  }

  // libjpeg-turbo 3 decodes 2 to 16 bits, through three functions. Earlier ones refuse all but 8.
  void ReadRow(uint8_t* row) {
    if (scaler_->Copies()) {
      jpeg_read_scanlines(&cinfo_, &row, 1);
#if LIBJPEG_TURBO_VERSION_NUMBER >= 3000000
    } else if (cinfo_.data_precision > 12) {
      ReadAndScale<J16SAMPLE>(jpeg16_read_scanlines, row);
    } else if (cinfo_.data_precision > 8) {
      ReadAndScale<J12SAMPLE>(jpeg12_read_scanlines, row);
#endif
    } else {
      ReadAndScale<JSAMPLE>(jpeg_read_scanlines, row);
    }
  }

  template <class Sample>
  void ReadAndScale(JDIMENSION (*read)(j_decompress_ptr, Sample**, JDIMENSION), uint8_t* row) {
    auto* stored = reinterpret_cast<Sample*>(stored_row_.data());
    read(&cinfo_, &stored, 1);
    for (size_t i = 0; i < stored_row_.size(); ++i) {
      StoreSample(row, i, picture_.depth, scaler_->Scale(static_cast<uint16_t>(stored[i])));
    }
  }

  const std::shared_ptr<const JpegFile> file_;
  const Bytes& coded_;
  bool ran_out_ = false;
  std::unique_ptr<SampleScaler> scaler_;
  std::vector<uint16_t> stored_row_;
  Trap trap_;
  jpeg_error_mgr errors_ = {};
  jpeg_source_mgr source_ = {};
  JpegHandle<jpeg_decompress_struct> cinfo_;
};

}  // namespace

std::unique_ptr<PictureReader> ReadJpeg(std::shared_ptr<const JpegFile> file,
                                        const ReadOptions& options) {
  return std::make_unique<JpegReader>(std::move(file), options);
}

}  // namespace exactjpeg
