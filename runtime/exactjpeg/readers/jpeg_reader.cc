// JPEG, decoded as djpeg would, to be encoded again.

#include <algorithm>
#include <array>
#include <cstdlib>
#include <string>

#include "runtime/exactjpeg/readers/picture.h"
#include "runtime/exactjpeg/trap.h"

namespace exactjpeg {
namespace {

// Every scan is a pass over the whole picture, and may take only a few bytes of the file.
constexpr int kMaxScans = 500;

// libjpeg only warns of these, and makes up the pixels that it could not decode.
bool LosesPixels(int code) {
  return code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE || code == JWRN_ARITH_BAD_CODE ||
         code == JWRN_MUST_RESYNC || code == JWRN_BOGUS_PROGRESSION;
}

class JpegReader final : public PictureReader {
 public:
  JpegReader(Input& input, long max_memory) : input_(input) {
    picture_.name = input.name();
    cinfo_.client_data = this;
    cinfo_.err = jpeg_std_error(&errors_);
    errors_.error_exit = OnError;
    errors_.emit_message = OnMessage;
    progress_.progress_monitor = OnProgress;
    source_.init_source = source_.term_source = [](j_decompress_ptr) {};
    source_.fill_input_buffer = OnFill;
    source_.skip_input_data = OnSkip;
    source_.resync_to_restart = jpeg_resync_to_restart;
    trap_.Run([&] {
      jpeg_create_decompress(&cinfo_);
      cinfo_.src = &source_;
      cinfo_.progress = &progress_;
      if (max_memory > 0) cinfo_.mem->max_memory_to_use = max_memory;
      jpeg_save_markers(&cinfo_, JPEG_APP0 + 1, 0xffff);
      jpeg_save_markers(&cinfo_, JPEG_APP0 + 2, 0xffff);
      jpeg_read_header(&cinfo_, TRUE);
      Describe();
      KeepMetadata();
    });
  }

  void ReadRows(uint8_t* rows, size_t count) override {
    trap_.Run([&] {
      if (cinfo_.output_scanline == 0) jpeg_start_decompress(&cinfo_);
      for (size_t y = 0; y < count; ++y) {
        JSAMPROW row = rows + y * picture_.row_size();
        jpeg_read_scanlines(&cinfo_, &row, 1);
      }
    });
  }

  void Finish() override {
    trap_.Run([this] { jpeg_finish_decompress(&cinfo_); });
    std::string next(source_.next_input_byte, source_.next_input_byte + source_.bytes_in_buffer);
    next += input_.Peek(2);
    if (next.starts_with("\xff\xd8")) Warn(input_.name(), "holds more pictures than the first");
  }

 private:
  template <class Cinfo>
  static JpegReader& Owner(Cinfo* cinfo) {
    return *static_cast<JpegReader*>(cinfo->client_data);
  }

  static void OnError(j_common_ptr cinfo) {
    JpegReader& self = Owner(cinfo);
    self.trap_.Callback([&] { throw Error(self.input_.name(), JpegMessage(cinfo)); });
  }

  static void OnMessage(j_common_ptr cinfo, int level) {
    if (level >= 0) return;
    if (LosesPixels(cinfo->err->msg_code)) OnError(cinfo);
    JpegReader& self = Owner(cinfo);
    self.trap_.Callback([&] { Warn(self.input_.name(), JpegMessage(cinfo)); });
  }

  static void OnProgress(j_common_ptr cinfo) {
    JpegReader& self = Owner(cinfo);
    self.trap_.Callback([&] {
      if (self.cinfo_.input_scan_number > kMaxScans) {
        throw Error(self.input_.name(), "has more than " + std::to_string(kMaxScans) + " scans");
      }
    });
  }

  static boolean OnFill(j_decompress_ptr cinfo) {
    JpegReader& self = Owner(cinfo);
    self.trap_.Callback([&] {
      self.source_.next_input_byte = self.buffer_.data();
      self.source_.bytes_in_buffer = self.input_.Read(self.buffer_.data(), self.buffer_.size());
      if (self.source_.bytes_in_buffer == 0) {
        throw Error(self.input_.name(), "truncated: the JPEG data ends early");
      }
    });
    return TRUE;
  }

  static void OnSkip(j_decompress_ptr cinfo, long count) {
    jpeg_source_mgr& source = *cinfo->src;
    auto left = static_cast<size_t>(std::max(count, 0L));
    while (left > source.bytes_in_buffer) {
      left -= source.bytes_in_buffer;
      OnFill(cinfo);
    }
    source.next_input_byte += left;
    source.bytes_in_buffer -= left;
  }

  void Describe() {
    picture_.SetSize(cinfo_.image_width, cinfo_.image_height);
    if (cinfo_.out_color_space == JCS_UNKNOWN) {
      throw Error(input_.name(), "has " + std::to_string(cinfo_.num_components) +
                                     " components, in no known colour space");
    }
    if (cinfo_.jpeg_color_space == JCS_YCCK) cinfo_.out_color_space = JCS_YCCK;
    picture_.colour_space = cinfo_.out_color_space;
    picture_.adobe_inverted = cinfo_.saw_Adobe_marker != 0;
    if (cinfo_.saw_JFIF_marker != 0 && cinfo_.X_density != 0 && cinfo_.Y_density != 0) {
      picture_.density = {cinfo_.density_unit, cinfo_.X_density, cinfo_.Y_density};
    }
  }

  void KeepMetadata() {
    for (jpeg_saved_marker_ptr marker = cinfo_.marker_list; marker != nullptr;
         marker = marker->next) {
      const std::string_view data(reinterpret_cast<char*>(marker->data), marker->data_length);
      if (marker->marker != JPEG_APP0 + 1 || !data.starts_with(kExifLabel)) continue;
      if (picture_.exif.empty()) {
        picture_.exif.assign(data.begin(), data.end());
      } else {
        Warn(input_.name(), "has more Exif markers than the first");
      }
    }
    JOCTET* profile = nullptr;
    unsigned int size = 0;
    if (jpeg_read_icc_profile(&cinfo_, &profile, &size) != 0) {
      const std::unique_ptr<JOCTET, void (*)(void*)> owner(profile, std::free);
      picture_.icc_profile.assign(profile, profile + size);
    }
  }

  Input& input_;
  Trap trap_;
  jpeg_error_mgr errors_ = {};
  jpeg_source_mgr source_ = {};
  jpeg_progress_mgr progress_ = {};
  std::array<uint8_t, 64 << 10> buffer_ = {};
  JpegHandle<jpeg_decompress_struct> cinfo_;
};

}  // namespace

std::unique_ptr<PictureReader> ReadJpeg(Input& input, long max_memory) {
  return std::make_unique<JpegReader>(input, max_memory);
}

}  // namespace exactjpeg
