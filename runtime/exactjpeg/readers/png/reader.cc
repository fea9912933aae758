// PNG of every colour type and depth, through libpng. FastPngRows decodes the usual kinds.

#include <png.h>

#include <algorithm>
#include <string>

#include "runtime/exactjpeg/readers/png/fast_rows.h"
#include "runtime/exactjpeg/readers/png/metadata.h"
#include "runtime/exactjpeg/readers/samples.h"
#include "runtime/exactjpeg/trap.h"

namespace exactjpeg {
namespace {

constexpr uint64_t kMaxDeflateRatio = 1032;
constexpr std::string_view kEndChunk("\0\0\0\0IEND\xae\x42\x60\x82", 12);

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
  PngReader(InputFile& input, const ReadOptions& options)
      : PictureReader(input.name(), options), input_(input) {
    const PngLayout layout = Survey();
    PngFindings findings;
    trap_.Run([&] {
      png = png_create_read_struct(PNG_LIBPNG_VER_STRING, this, OnError, OnWarning);
      info = png_create_info_struct(png);
      if (info == nullptr) throw std::bad_alloc();
      png_set_read_fn(png, this, OnRead);
      ChooseChunks();
      png_read_info(png, info);
      SetSize(png_get_image_width(png, info), png_get_image_height(png, info),
              png_get_interlace_type(png, info) != PNG_INTERLACE_NONE);
      CheckFileSize();
      findings = {IccProfile(), HasColouredBackground()};
      ChooseFastRows(layout);
      ChooseTransforms();
    });
    if (findings.icc_profile.empty() && !profile_fault_.empty() && !options.replaces_profile) {
      Warn(input_.name(), profile_fault_);
    }
    findings.hides_background = findings.hides_background && HasAlpha() && !options.background;
    if (!findings.icc_profile.empty() && !IsColoured() && picture_.components() > 1 &&
        !options.grey) {
      if (!options.replaces_profile) {
        Warn(input_.name(), "its grey ICC profile cannot describe a coloured -background");
      }
      findings.icc_profile = {};
    }
    SetMetadata(CarryChunks(layout.chunks, findings, picture_, options));
  }

  void ReadRows(void* rows, size_t count) override {
    for (size_t y = 0; y < count; ++y, ++next_row_) {
      scaler_->ConvertRow(NextStoredRow(), Row(rows, y));
    }
  }

  void Finish() override {
    if (fast_rows_ && fast_rows_->EndsWell()) return;
    FallBackToLibpng();
    trap_.Run([&] { png_read_end(png, nullptr); });
  }

 private:
  static PngReader& Owner(png_structp png) {
    return *static_cast<PngReader*>(png_get_error_ptr(png));
  }

  static void OnError(png_structp png, const char* text) {
    PngReader& self = Owner(png);
    self.trap_.Callback([&] {
      if (self.lacks_end_ && self.ending_.size() < kEndChunk.size()) throw self.Truncated();
      throw Error(self.input_.name(), std::string("bad PNG: ") + text);
    });
  }

  // Of the chunks that it skips, libpng says only what CarryChunks already knows.
  static void OnWarning(png_structp png, const char* text) {
    PngReader& self = Owner(png);
    const png_uint_32 chunk = png_get_io_chunk_type(png);
    const auto is_current = [chunk](const char* name) { return chunk == BigEndian(name, 0, 4); };
    if (std::ranges::none_of(kChunksOfLibpng, is_current)) return;
    self.trap_.Callback([&] {
      if (is_current("iCCP")) {
        self.profile_fault_ = text;  // which libpng may yet forgive
      } else {
        Warn(self.input_.name(), text);
      }
    });
  }

  // libpng gets the whole chunks, and then an IEND whether or not the file has one.
  static void OnRead(png_structp png, uint8_t* bytes, size_t count) {
    PngReader& self = Owner(png);
    self.trap_.Callback([&] {
      const size_t got = self.input_.Read(bytes, std::min<uint64_t>(count, self.unread_));
      self.unread_ -= got;
      if (count - got > self.ending_.size()) throw self.Truncated();
      std::copy_n(self.ending_.begin(), count - got, bytes + got);
      self.ending_.remove_prefix(count - got);
    });
  }

  Error Truncated() const { return {input_.name(), "truncated: the PNG data ends early"}; }

  void SetSize(uint32_t width, uint32_t height, bool interlaced) {
    picture_.SetSize(width, height, options_, interlaced ? Storage::kCostly : Storage::kCompressed);
  }

  PngLayout Survey() {
    // The size comes first, so that a refusal does not wait for the rest of the file.
    if (const std::string_view start = input_.Peek(29); start.size() < 24) {
      throw Truncated();
    } else if (start.substr(12, 4) == "IHDR") {
      SetSize(BigEndian(start, 16, 4), BigEndian(start, 20, 4), BigEndian(start, 28, 1) != 0);
    }
    PngLayout layout = SurveyPng(input_);
    if (layout.cut_chunk == "IDAT") throw Truncated();
    unread_ = layout.size;
    lacks_end_ = input_.PeekAt(layout.size + 4, 4) != "IEND";
    if (!layout.cut_chunk.empty()) {
      Warn(input_.name(), "is truncated in its " + layout.cut_chunk + " chunk, which is left out");
    } else if (input_.PeekAt(layout.end, 4) == "\x89PNG") {
      Warn(input_.name(), "holds more pictures than the first");
    } else if (!input_.IsPaddingFrom(layout.end)) {
      options_.LeaveOut(input_.name(), "the data after its last chunk is left out");
    }
    return layout;
  }

  // CarryChunks sees to the rest.
  void ChooseChunks() {
    const auto names = reinterpret_cast<png_const_bytep>("iCCP\0bKGD");
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, nullptr, -1);
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_AS_DEFAULT, names, 2);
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

  std::string_view IccProfile() const {
    png_charp name = nullptr;
    int compression = 0;
    png_bytep bytes = nullptr;
    png_uint_32 size = 0;
    png_get_iCCP(png, info, &name, &compression, &bytes, &size);
    return {reinterpret_cast<const char*>(bytes), size};
  }

  bool HasColouredBackground() const {
    png_color_16p colour = nullptr;
    if (png_get_bKGD(png, info, &colour) == 0) return false;
    const bool indexed = png_get_color_type(png, info) == PNG_COLOR_TYPE_PALETTE;
    const int white = indexed ? 255 : (1 << png_get_bit_depth(png, info)) - 1;
    return std::min({colour->red, colour->green, colour->blue}) < white;
  }

  bool HasAlpha() const { return (png_get_color_type(png, info) & PNG_COLOR_MASK_ALPHA) != 0; }
  bool IsColoured() const { return (png_get_color_type(png, info) & PNG_COLOR_MASK_COLOR) != 0; }

  // For rows that need no expanding, in a file where png_read_end would have nothing to judge.
  void ChooseFastRows(const PngLayout& layout) {
    if (png_get_bit_depth(png, info) == 8 && png_get_valid(png, info, PNG_INFO_tRNS) == 0 &&
        png_get_color_type(png, info) != PNG_COLOR_TYPE_PALETTE &&
        png_get_interlace_type(png, info) == PNG_INTERLACE_NONE && !layout.critical_after_pixels) {
      fast_rows_ = FastPngRows::Make(input_, layout.first_idat_size, picture_.width,
                                     png_get_channels(png, info));
    }
  }

  void ReadStoredRow() {
    trap_.Run([&] { png_read_row(png, stored_row_.data(), nullptr); });
  }

  void FallBackToLibpng() {
    if (!fast_rows_) return;
    fast_rows_.reset();
    for (size_t y = 0; y < next_row_; ++y) ReadStoredRow();
  }

  const uint8_t* NextStoredRow() {
    if (passes_ > 1) {
      if (interlaced_rows_.empty()) trap_.Run([&] { ReadAllPasses(); });
      return interlaced_rows_[next_row_].data();
    }
    if (const uint8_t* row = fast_rows_ ? fast_rows_->Next() : nullptr) return row;
    FallBackToLibpng();
    ReadStoredRow();
    return stored_row_.data();
  }

  // Expanding to 8 bits is exact. Only libpng knows what its rows then hold.
  void ChooseTransforms() {
    png_set_expand(png);
    passes_ = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    picture_.colour_space = IsColoured() ? JCS_RGB : JCS_GRAYSCALE;
    std::optional<Transparency> transparency;
    if (HasAlpha()) transparency = PutOnBackground(picture_, options_);
    const uint32_t maxval = (1U << png_get_bit_depth(png, info)) - 1;
    scaler_ = std::make_unique<SampleScaler>(picture_, maxval, transparency);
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

  InputFile& input_;
  uint64_t unread_ = 0;
  std::string_view ending_ = kEndChunk;
  bool lacks_end_ = false;
  std::string profile_fault_;
  Trap trap_;
  std::unique_ptr<SampleScaler> scaler_;
  std::unique_ptr<FastPngRows> fast_rows_;  // while it is set, libpng has read no row
  int passes_ = 1;
  size_t next_row_ = 0;
  Bytes stored_row_;
  std::vector<Bytes> interlaced_rows_;
};

}  // namespace

std::unique_ptr<PictureReader> ReadPng(InputFile& input, const ReadOptions& options) {
  return std::make_unique<PngReader>(input, options);
}

}  // namespace exactjpeg
