#include "bench/speed/rows/encoding.h"

#include <algorithm>

#include "bench/speed/rows/reference.h"
#include "exactdct_encode.h"
#include "exactdct_jpeg.h"
#include "tests/support/plan.h"

namespace bench {
namespace {

jpeg_destination_mgr FixedDestination(std::span<uint8_t> out) {
  const auto nothing = [](j_compress_ptr) {};
  const auto full = [](j_compress_ptr) -> boolean {
    throw std::runtime_error("the file is larger than the benchmark's buffer");
  };
  return {out.data(), out.size(), nothing, full, nothing};
}

}  // namespace

Encoding::Encoding(const Image& image, const EncodeCase& settings)
    : settings_(settings),
      width_(image.width / settings.pictures),
      height_(image.height),
      out_(2 * image.rgb.size()) {
  if (settings.input == Input::kRgb) {
    planes_.push_back({image.rgb, 3 * image.width});
    return;
  }
  for (size_t i = 0; i < (settings.input == Input::kGrey ? 1 : 3); ++i) {
    const Picture plane = Component(image, i);
    planes_.push_back(
        {support::Stored(support::Options(), plane.samples.data(), plane.samples.size()),
         plane.width});
  }
}

uint8_t* Encoding::Corner(size_t plane, size_t picture) {
  return &planes_[plane].bytes[picture * planes_[plane].stride / settings_.pictures];
}

void Encoding::WritePlanes(j_compress_ptr cinfo, size_t picture) {
  JSAMPROW rows[3][16];
  JSAMPARRAY components[] = {rows[0], rows[1], rows[2]};
  for (size_t top = 0; top < height_; top += 16) {
    for (size_t i = 0; i < 3; ++i) {
      const size_t step = i == 0 ? 1 : 2;
      uint8_t* corner = Corner(i, picture);
      for (size_t y = 0; y < 16 / step; ++y) {
        rows[i][y] = corner + std::min(top / step + y, height_ / step - 1) * planes_[i].stride;
      }
    }
    jpeg_write_raw_data(cinfo, components, 16);
  }
  jpeg_finish_compress(cinfo);
}

Encoding::EncodeOne Encoding::ThroughLibjpeg(const Attach& attach) {
  return [this, attach](size_t picture, std::span<uint8_t> out) {
    const bool raw = settings_.input == Input::kPlanes, grey = settings_.input == Input::kGrey;
    jpeg_destination_mgr destination = FixedDestination(out);
    support::Compressor cinfo;
    cinfo.dest = &destination;
    cinfo.SetDefaults(width_, height_, raw ? JCS_YCbCr : grey ? JCS_GRAYSCALE : JCS_RGB);
    jpeg_set_quality(&cinfo, settings_.quality, TRUE);
    if (!settings_.subsampled) cinfo.comp_info->h_samp_factor = cinfo.comp_info->v_samp_factor = 1;
    cinfo.raw_data_in = raw;
    cinfo.optimize_coding = settings_.coding == ScanCoding::kOptimised;
    if (settings_.coding == ScanCoding::kProgressive) jpeg_simple_progression(&cinfo);
    jpeg_start_compress(&cinfo, TRUE);
    attach(&cinfo);
    raw ? WritePlanes(&cinfo, picture) : cinfo.WritePixels(Corner(0, picture), planes_[0].stride);
    return out.size() - destination.free_in_buffer;
  };
}

std::span<const uint8_t> Encoding::EncodeAll(const EncodeOne& encoder) {
  size_t size = 0;
  for (size_t picture = 0; picture < settings_.pictures; ++picture) {
    size += encoder(picture, std::span(out_).subspan(size));
  }
  return {out_.data(), size};
}

Contender Encoding::Unverified(const EncodeOne& encoder) {
  const size_t luma = settings_.pictures * width_ * height_ / 64;
  const size_t chroma = settings_.input == Input::kGrey ? 0
                        : settings_.subsampled          ? luma / 4
                                                        : luma;
  return {[this, encoder] { EncodeAll(encoder); }, luma + 2 * chroma, settings_.pictures};
}

Contender Encoding::Verified(const EncodeOne& encoder) {
  if (expected_.empty()) {
    const std::span<const uint8_t> files = EncodeAll(ThroughLibjpeg(AttachReference));
    expected_.assign(files.begin(), files.end());
  }
  // Twice, since what is timed may reuse the state that its first run left.
  for (int run = 0; run < 2; ++run) {
    std::fill_n(out_.begin(), expected_.size(), 0);
    if (!std::ranges::equal(EncodeAll(encoder), expected_)) {
      throw std::runtime_error("the file differs from libjpeg's on the oracle's DCT");
    }
  }
  return Unverified(encoder);
}

Contender Encoding::Libjpeg() {
  return Unverified(ThroughLibjpeg([](j_compress_ptr) {}));
}

Contender Encoding::Hooked(const exactdct_options& options) {
  return Verified(ThroughLibjpeg([options](j_compress_ptr cinfo) {
    support::Check(exactdct_jpeg_attach_with_options(cinfo, &options));
  }));
}

Contender Encoding::Library(const exactdct_options& options, int threads) {
  exactdct_encode_settings settings;
  support::Check(exactdct_encode_defaults(&settings, sizeof(settings)));
  settings.width = width_;
  settings.height = height_;
  settings.format = settings_.input == Input::kPlanes ? EXACTDCT_PIXELS_YUV420P
                    : settings_.input == Input::kGrey ? EXACTDCT_PIXELS_GREY
                                                      : EXACTDCT_PIXELS_RGB;
  settings.sampling = settings_.subsampled ? EXACTDCT_SAMPLING_420 : EXACTDCT_SAMPLING_444;
  settings.quality = settings_.quality;
  settings.optimise = settings_.coding == ScanCoding::kOptimised;
  settings.progressive = settings_.coding == ScanCoding::kProgressive;
  settings.threads = threads;
  settings.options = &options;
  exactdct_encoder* created = nullptr;
  support::Check(exactdct_encoder_create(&settings, &created));
  const std::shared_ptr<exactdct_encoder> encoder(created, exactdct_encoder_destroy);

  Contender contender = Verified([this, encoder](size_t picture, std::span<uint8_t> out) {
    exactdct_pixels pixels = {};
    for (size_t i = 0; i < planes_.size(); ++i) {
      pixels.planes[i] = Corner(i, picture);
      pixels.strides[i] = static_cast<ptrdiff_t>(planes_[i].stride);
    }
    exactdct_output output = {out.data(), out.size(), nullptr, nullptr, 0};
    support::Check(exactdct_encode_rows(encoder.get(), &pixels, 0, height_, &output));
    return output.size;
  });
  contender.threads = threads;
  return contender;
}

}  // namespace bench
