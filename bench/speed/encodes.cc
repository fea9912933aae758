// Whole encodes in memory with libjpeg's defaults: 4:2:0, quality 75, one pass.
#include <algorithm>
#include <memory>

#include "bench/speed/contender.h"
#include "exactdct_jpeg.h"
#include "tests/support/plan.h"

namespace bench {
namespace {

using support::Bytes;
using support::Compressor;
using Attach = std::function<void(j_compress_ptr)>;
using Encode = std::function<Bytes(const Attach&)>;

// A square or the whole frame, from RGB.
Encode FromRgb(const Frame& frame, size_t width, size_t height) {
  const uint8_t* corner = &frame.rgb[3 * ((kHeight - height) / 2 * kWidth + (kWidth - width) / 2)];
  return [=](const Attach& attach) {
    Compressor cinfo;
    cinfo.SetDefaults(width, height, JCS_RGB);
    jpeg_start_compress(&cinfo, TRUE);
    attach(&cinfo);
    cinfo.WritePixels(corner, 3 * kWidth);
    return std::move(cinfo.file);
  };
}

Encode FromPlanes(const Frame& frame) {
  const auto planes = std::make_shared<std::array<Bytes, 3>>();
  for (size_t i = 0; i < 3; ++i) {
    const std::vector<int>& samples = frame.planes[i].samples;
    (*planes)[i] = support::Stored(support::Options(), samples.data(), samples.size());
  }
  return [planes](const Attach& attach) {
    Compressor cinfo;
    cinfo.SetDefaults(kWidth, kHeight, JCS_YCbCr);
    cinfo.raw_data_in = TRUE;
    jpeg_start_compress(&cinfo, TRUE);
    attach(&cinfo);
    JSAMPROW rows[3][16];
    JSAMPARRAY components[] = {rows[0], rows[1], rows[2]};
    for (size_t top = 0; top < kHeight; top += 16) {
      for (size_t i = 0; i < 3; ++i) {
        const size_t step = i == 0 ? 1 : 2;
        for (size_t y = 0; y < 16 / step; ++y) {
          rows[i][y] = &(*planes)[i][std::min(top / step + y, kHeight / step - 1) * kWidth / step];
        }
      }
      jpeg_write_raw_data(&cinfo, components, 16);
    }
    jpeg_finish_compress(&cinfo);
    return std::move(cinfo.file);
  };
}

void AddSection(const std::string& section, const Encode& encode, size_t pixels,
                Contenders& contenders) {
  const auto timed = [=](const Attach& attach) {
    return Prepared{[=] { encode(attach); }, pixels / 64, {}, {}, {}};
  };
  contenders.push_back(
      {section, "libjpeg-turbo islow", [=] { return timed([](j_compress_ptr) {}); }});
  for (const char* target : support::Targets()) {
    if (target == std::string("scalar")) continue;
    const Attach attach = [target](j_compress_ptr cinfo) {
      exactdct_options options = exactdct_default_options();
      options.target = target;
      options.estimator = EXACTDCT_ESTIMATOR_SHIFT_ADD;
      support::Check(exactdct_jpeg_attach_with_options(cinfo, &options));
    };
    const auto prepare = [=] {
      if (encode(attach) != encode(support::AttachOracle)) {
        throw std::runtime_error("the file differs from libjpeg's on the oracle's DCT");
      }
      return timed(attach);
    };
    contenders.push_back({section, std::string(target) + " shift-add", prepare});
  }
}

}  // namespace

void AddEncodes(const Frame& frame, Contenders& contenders) {
  AddSection("encode 1080p from planes", FromPlanes(frame), kWidth * kHeight, contenders);
  AddSection("encode 1080p from RGB", FromRgb(frame, kWidth, kHeight), kWidth * kHeight,
             contenders);
  AddSection("encode 64x64 from RGB", FromRgb(frame, 64, 64), 64 * 64, contenders);
}

}  // namespace bench
