#include "runtime/exactjpeg/coders/compressor.h"

#include <utility>

#include "exactdct_jpeg.h"
#include "runtime/exactjpeg/coders/parameters.h"

namespace exactjpeg {
namespace {

template <class Cinfo>
Compressor& Owner(Cinfo* cinfo) {
  return *static_cast<Compressor*>(cinfo->client_data);
}

}  // namespace

Compressor::Compressor(const Switches& switches, const Picture& picture, const Divisors& divisors,
                       ByteWriter writer)
    : switches_(switches), picture_(picture), writer_(std::move(writer)) {
  cinfo_.client_data = this;
  cinfo_.err = jpeg_std_error(&errors_);
  errors_.error_exit = OnError;
  errors_.emit_message = OnMessage;
  destination_.init_destination = OnStart;
  destination_.empty_output_buffer = OnFull;
  destination_.term_destination = OnEnd;
  trap_.Run([&] {
    jpeg_create_compress(&cinfo_);
    cinfo_.dest = &destination_;
    SetParameters(switches_, picture_, divisors, cinfo_);
  });
}

void Compressor::Start() {
  trap_.Run([this] {
    jpeg_start_compress(&cinfo_, TRUE);
    if (switches_.stock_dct) return;
    const exactdct_options options = DctOptionsOf(switches_);
    const exactdct_status status = exactdct_jpeg_attach_with_options(&cinfo_, &options);
    if (status != EXACTDCT_OK) throw DctError(picture_, status);
  });
  WriteMetadata();
}

void Compressor::WriteMetadata() {
  const Destination destination = {
      .has_jfif = cinfo_.write_JFIF_header != 0,
      .drops_colour = picture_.components() != static_cast<size_t>(cinfo_.num_components),
      .icc_profile = switches_.icc_profile};
  const std::vector<Marker> markers = MarkersFor(destination, picture_.metadata, picture_.name);
  trap_.Run([&] {
    for (const auto& [code, data, offset] : markers) {
      jpeg_write_marker(&cinfo_, code, BytesOf(data), static_cast<unsigned int>(data.size()));
      marker_bytes_ += data.size();
    }
  });
}

void Compressor::WriteRows(const uint8_t* rows, size_t count) {
  trap_.Run([&] {
    for (size_t y = 0; y < count; ++y) {
      auto* row = const_cast<uint8_t*>(rows) + y * picture_.row_size();  // libjpeg only reads it
      jpeg_write_scanlines(&cinfo_, &row, 1);
    }
  });
}

void Compressor::WriteRawMcuRow(JSAMPIMAGE planes) {
  const auto rows = static_cast<JDIMENSION>(cinfo_.max_v_samp_factor * DCTSIZE);
  trap_.Run([&] { jpeg_write_raw_data(&cinfo_, planes, rows); });
}

void Compressor::Finish() {
  trap_.Run([this] { jpeg_finish_compress(&cinfo_); });
}

void Compressor::OnError(j_common_ptr cinfo) {
  Compressor& self = Owner(cinfo);
  self.trap_.Callback([&] { throw ExplainJpegError(self.switches_, self.picture_, cinfo); });
}

void Compressor::OnMessage(j_common_ptr cinfo, int level) {
  Compressor& self = Owner(cinfo);
  self.trap_.Callback([&] {
    if (level < 0) {
      Warn(self.picture_.name, JpegMessage(cinfo));
    } else if (level <= self.switches_.verbosity) {
      Note(JpegMessage(cinfo));
    }
  });
}

void Compressor::OnStart(j_compress_ptr cinfo) {
  Compressor& self = Owner(cinfo);
  self.destination_.next_output_byte = self.buffer_.data();
  self.destination_.free_in_buffer = self.buffer_.size();
}

boolean Compressor::OnFull(j_compress_ptr cinfo) {
  Compressor& self = Owner(cinfo);
  self.trap_.Callback([&] { self.writer_(self.buffer_); });
  OnStart(cinfo);
  return TRUE;
}

void Compressor::OnEnd(j_compress_ptr cinfo) {
  Compressor& self = Owner(cinfo);
  self.trap_.Callback([&] {
    self.writer_({self.buffer_.data(), self.destination_.next_output_byte});
  });
}

}  // namespace exactjpeg
