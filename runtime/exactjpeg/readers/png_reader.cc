// PNG of every colour type and depth, through libpng.

#include <png.h>

#include <cstring>
#include <string>

#include "runtime/exactjpeg/readers/picture.h"
#include "runtime/exactjpeg/trap.h"

namespace exactjpeg {
namespace {

constexpr uint64_t kMaxDeflateRatio = 1032;

// Lays pixels of big-endian samples, alpha last, onto white, with a single rounding to 8 bits.
template <size_t kSampleSize>
void LayOntoWhite(const uint8_t* in, size_t width, size_t colours, uint8_t* out) {
  constexpr uint64_t kMax = kSampleSize == 1 ? 255 : 65535;
  const auto sample = [&in](size_t i) -> uint64_t {
    return kSampleSize == 1 ? in[i] : in[2 * i] * 256U + in[2 * i + 1];
  };
  for (size_t x = 0; x < width; ++x, in += (colours + 1) * kSampleSize) {
    const uint64_t alpha = sample(colours);
    for (size_t c = 0; c < colours; ++c) {
      const uint64_t blend = sample(c) * alpha + kMax * (kMax - alpha);
      *out++ = static_cast<uint8_t>((blend * 255 + kMax * kMax / 2) / (kMax * kMax));
    }
  }
}

struct PngHandle {
  PngHandle() = default;
  PngHandle(const PngHandle&) = delete;
  PngHandle& operator=(const PngHandle&) = delete;
  ~PngHandle() { png_destroy_read_struct(&png, &info, nullptr); }
  png_structp png = nullptr;
  png_infop info = nullptr;
};

class PngReader final : public PictureReader, private PngHandle {
 public:
  explicit PngReader(Input& input) : input_(input) {
    picture_.name = input.name();
    trap_.Run([this] {
      png = png_create_read_struct(PNG_LIBPNG_VER_STRING, this, OnError, OnWarning);
      info = png_create_info_struct(png);
      if (info == nullptr) throw std::bad_alloc();
      png_set_read_fn(png, this, OnRead);
      ChooseChunks();
      png_read_info(png, info);
      picture_.SetSize(png_get_image_width(png, info), png_get_image_height(png, info));
      CheckFileSize();
      KeepMetadata();
      ChooseTransforms();
    });
  }

  void ReadRows(uint8_t* rows, size_t count) override {
    trap_.Run([&] {
      if (passes_ > 1 && interlaced_rows_.empty()) ReadAllPasses();
      for (size_t y = 0; y < count; ++y, ++next_row_) {
        if (passes_ == 1) png_read_row(png, stored_row_.data(), nullptr);
        Convert(passes_ == 1 ? stored_row_ : interlaced_rows_[next_row_],
                rows + y * picture_.row_size());
      }
    });
  }

  void Finish() override {
    const bool had_exif = png_get_valid(png, info, PNG_INFO_eXIf) != 0;
    trap_.Run([&] { png_read_end(png, had_exif ? nullptr : info); });  // some writers repeat it
    if (!had_exif && png_get_valid(png, info, PNG_INFO_eXIf) != 0) {
      Note(input_.name() + ": Exif that follows the pixels is not kept");
    }
    if (input_.Peek(4) == "\x89PNG") Warn(input_.name(), "holds more pictures than the first");
  }

 private:
  static PngReader& Owner(png_structp png) {
    return *static_cast<PngReader*>(png_get_error_ptr(png));
  }

  static void OnError(png_structp png, const char* text) {
    PngReader& self = Owner(png);
    self.trap_.Callback([&] { throw Error(self.input_.name(), std::string("bad PNG: ") + text); });
  }

  static void OnWarning(png_structp png, const char* text) {
    PngReader& self = Owner(png);
    self.trap_.Callback([&] { Warn(self.input_.name(), text); });
  }

  static void OnRead(png_structp png, uint8_t* bytes, size_t count) {
    PngReader& self = Owner(png);
    self.trap_.Callback([&] {
      if (self.input_.Read(bytes, count) < count) {
        throw Error(self.input_.name(), "truncated: the PNG data ends early");
      }
    });
  }

  // Chunks that cannot reach the JPEG are skipped unparsed, so their faults do not matter.
  void ChooseChunks() {
    const auto name = [](const char* text) { return reinterpret_cast<png_const_bytep>(text); };
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, nullptr, -1);
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_AS_DEFAULT, name("iCCP"), 1);
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_AS_DEFAULT, name("eXIf"), 1);
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_ALWAYS, name("acTL"), 1);
    png_set_option(png, PNG_SKIP_sRGB_CHECK_PROFILE, PNG_OPTION_ON);
    png_set_chunk_malloc_max(png, kMaxIccSize);
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);  // SetSize has the better message
  }

  void CheckFileSize() const {
    const uint64_t raster_size = uint64_t{png_get_rowbytes(png, info)} * picture_.height;
    if (const auto left = input_.Remaining(); left && *left < raster_size / kMaxDeflateRatio) {
      throw Error(input_.name(), "truncated: the header promises more pixels than the file holds");
    }
  }

  void KeepMetadata() {
    png_charp profile_name = nullptr;
    int compression = 0;
    png_bytep bytes = nullptr;
    png_uint_32 size = 0;
    if (png_get_iCCP(png, info, &profile_name, &compression, &bytes, &size) != 0) {
      picture_.icc_profile.assign(bytes, bytes + size);
    }
    if (png_get_eXIf_1(png, info, &size, &bytes) != 0) {
      if (kExifLabel.size() + size > kMaxMarkerSize) {
        Warn(input_.name(), "its Exif is too large for JPEG");
      } else {
        picture_.exif.assign(kExifLabel.begin(), kExifLabel.end());
        picture_.exif.insert(picture_.exif.end(), bytes, bytes + size);
      }
    }
    png_unknown_chunkp animation_control = nullptr;
    if (png_get_unknown_chunks(png, info, &animation_control) > 0) {
      Warn(input_.name(), "is animated, and holds more pictures than the first");
    }
  }

  void ChooseTransforms() {
    const int type = png_get_color_type(png, info);
    picture_.colour_space = (type & PNG_COLOR_MASK_COLOR) != 0 ? JCS_RGB : JCS_GRAYSCALE;
    has_alpha_ = (type & PNG_COLOR_MASK_ALPHA) != 0 || png_get_valid(png, info, PNG_INFO_tRNS) != 0;
    png_set_expand(png);
    if (!has_alpha_) png_set_scale_16(png);
    passes_ = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    has_alpha_ = png_get_channels(png, info) > picture_.components();
    stored_row_.resize(png_get_rowbytes(png, info));
  }

  // A row gets its memory when its first pixels arrive, so a false header costs little.
  void ReadAllPasses() {
    interlaced_rows_.resize(picture_.height);
    for (int pass = 0; pass < passes_; ++pass) {
      for (uint32_t y = 0; y < picture_.height; ++y) {
        if (PNG_ROW_IN_INTERLACE_PASS(y, pass) != 0) interlaced_rows_[y].resize(stored_row_.size());
        png_read_row(png, interlaced_rows_[y].data(), nullptr);
      }
    }
  }

  void Convert(const Bytes& stored, uint8_t* row) const {
    if (!has_alpha_) {
      std::memcpy(row, stored.data(), picture_.row_size());
    } else if (png_get_bit_depth(png, info) == 8) {
      LayOntoWhite<1>(stored.data(), picture_.width, picture_.components(), row);
    } else {
      LayOntoWhite<2>(stored.data(), picture_.width, picture_.components(), row);
    }
  }

  Input& input_;
  Trap trap_;
  bool has_alpha_ = false;
  int passes_ = 1;
  size_t next_row_ = 0;
  Bytes stored_row_;
  std::vector<Bytes> interlaced_rows_;
};

}  // namespace

std::unique_ptr<PictureReader> ReadPng(Input& input) { return std::make_unique<PngReader>(input); }

}  // namespace exactjpeg
