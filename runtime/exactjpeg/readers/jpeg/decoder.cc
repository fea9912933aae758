#include "runtime/exactjpeg/readers/jpeg/decoder.h"

#include <algorithm>
#include <utility>

namespace exactjpeg {
namespace {

// libjpeg only warns of these, and makes up the pixels that it could not decode.
bool LosesPixels(int code) {
  return code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE || code == JWRN_ARITH_BAD_CODE ||
         code == JWRN_MUST_RESYNC || code == JWRN_BOGUS_PROGRESSION;
}

template <class Cinfo>
JpegDecoder& Owner(Cinfo* cinfo) {
  return *static_cast<JpegDecoder*>(cinfo->client_data);
}

}  // namespace

JpegDecoder::JpegDecoder(std::string name, std::span<const uint8_t> coded, long max_memory)
    : name_(std::move(name)), coded_(coded) {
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
    if (max_memory > 0) cinfo_.mem->max_memory_to_use = max_memory;
    jpeg_read_header(&cinfo_, TRUE);
  });
}

void JpegDecoder::Describe(Picture& picture) const {
  if (cinfo_.jpeg_color_space == JCS_UNKNOWN) {
    throw Error(name_, "has " + std::to_string(cinfo_.num_components) +
                           " components, in no known colour space");
  }
  picture.width = cinfo_.image_width;
  picture.height = cinfo_.image_height;
  picture.colour_space = cinfo_.jpeg_color_space;
  picture.adobe_inverted = cinfo_.saw_Adobe_marker != 0;
  for (const auto& component : std::span(cinfo_.comp_info, picture.components())) {
    picture.jpeg_sampling.push_back({component.h_samp_factor, component.v_samp_factor});
  }
}

void JpegDecoder::CheckEnd() const {
  if (ran_out_ && cinfo_.arith_code != 0) {
    Warn(
        name_,
        "has no end marker, and arithmetic coding cannot show whether its last pixels are missing");
  }
}

void JpegDecoder::OnError(j_common_ptr cinfo) {
  JpegDecoder& self = Owner(cinfo);
  self.trap_.Callback(
      [&] { throw self.ran_out_ ? self.Truncated() : Error(self.name_, JpegMessage(cinfo)); });
}

void JpegDecoder::OnMessage(j_common_ptr cinfo, int level) {
  // Ss, Se, Ah and Al mean nothing in a sequential scan, and some phones leave them all 0.
  if (level >= 0 || cinfo->err->msg_code == JWRN_NOT_SEQUENTIAL) return;
  if (LosesPixels(cinfo->err->msg_code)) OnError(cinfo);
  JpegDecoder& self = Owner(cinfo);
  if (cinfo->err->msg_code == JWRN_EXTRANEOUS_DATA && self.SkippedOnlyZeros()) return;
  self.trap_.Callback([&] { Warn(self.name_, JpegMessage(cinfo)); });
}

// Cameras pad a scan with them. The source stands at the marker that ended libjpeg's search.
bool JpegDecoder::SkippedOnlyZeros() const {
  if (ran_out_ && cinfo_.arith_code != 0) return true;  // those of OnEnd; CheckEnd has the warning
  const uint8_t* const end = ran_out_ ? coded_.data() + coded_.size() : source_.next_input_byte;
  const int count = errors_.msg_parm.i[0];
  return count >= 0 && count <= end - coded_.data() && std::count(end - count, end, 0) == count;
}

// Supplies the end marker that a file lacks. A Huffman decoder complains if it meets that too
// soon, but an arithmetic one reads zeros instead. So it gets zeros here, where they can be
// counted: at the end of a whole scan it has read no more than its 32-bit register ahead.
boolean JpegDecoder::OnEnd(j_decompress_ptr cinfo) {
  static constexpr uint8_t kEndMarker[] = {0xff, JPEG_EOI};
  static constexpr uint8_t kZeros[4] = {};
  JpegDecoder& self = Owner(cinfo);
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

void JpegDecoder::OnSkip(j_decompress_ptr cinfo, long count) {
  jpeg_source_mgr& source = *cinfo->src;
  const size_t size = std::min(static_cast<size_t>(std::max(count, 0L)), source.bytes_in_buffer);
  source.next_input_byte += size;
  source.bytes_in_buffer -= size;
}

}  // namespace exactjpeg
