// The peer of the video benchmark: libjpeg-turbo's islow at quality 75, on one thread, straight
// from 1080p 4:2:0 planes. It prints the seconds spent encoding, with reading and writing left out.
//
//     stock_video PLANES.yuv OUT.mjpeg

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <vector>

#include <jpeglib.h>

namespace {

constexpr size_t kWidth = 1920;
constexpr size_t kHeight = 1080;
constexpr size_t kLumaSize = kWidth * kHeight;
constexpr size_t kFrameSize = kLumaSize * 3 / 2;

void Encode(jpeg_compress_struct& cinfo, JSAMPLE* frame) {
  std::array<std::array<JSAMPROW, 16>, 3> rows = {};
  std::array<JSAMPARRAY, 3> planes = {rows[0].data(), rows[1].data(), rows[2].data()};
  jpeg_start_compress(&cinfo, TRUE);
  for (size_t top = 0; top < kHeight; top += 16) {
    for (size_t y = 0; y < 16; ++y) {
      const size_t row = std::min(top + y, kHeight - 1);
      rows[0][y] = frame + row * kWidth;
      rows[1][y / 2] = frame + kLumaSize + row / 2 * (kWidth / 2);
      rows[2][y / 2] = rows[1][y / 2] + kLumaSize / 4;
    }
    jpeg_write_raw_data(&cinfo, planes.data(), 16);
  }
  jpeg_finish_compress(&cinfo);
}

}  // namespace

int main(int argc, char** argv) {
  FILE* in = argc == 3 ? std::fopen(argv[1], "rb") : nullptr;
  FILE* out = in != nullptr ? std::fopen(argv[2], "wb") : nullptr;
  if (out == nullptr) {
    if (in != nullptr) std::fclose(in);
    std::fputs("usage: stock_video PLANES.yuv OUT.mjpeg\n", stderr);
    return EXIT_FAILURE;
  }
  jpeg_error_mgr errors = {};
  jpeg_compress_struct cinfo = {};
  cinfo.err = jpeg_std_error(&errors);
  jpeg_create_compress(&cinfo);
  cinfo.image_width = kWidth;
  cinfo.image_height = kHeight;
  cinfo.input_components = 3;
  cinfo.in_color_space = JCS_YCbCr;
  jpeg_set_defaults(&cinfo);
  cinfo.raw_data_in = TRUE;
  cinfo.dct_method = JDCT_ISLOW;

  std::vector<JSAMPLE> frame(kFrameSize);
  std::vector<unsigned char> jpeg(2 * kFrameSize);
  std::chrono::duration<double> spent{0};
  while (std::fread(frame.data(), kFrameSize, 1, in) == 1) {
    unsigned char* bytes = jpeg.data();
    unsigned long size = jpeg.size();
    const auto start = std::chrono::steady_clock::now();
    jpeg_mem_dest(&cinfo, &bytes, &size);
    Encode(cinfo, frame.data());
    spent += std::chrono::steady_clock::now() - start;
    std::fwrite(bytes, 1, size, out);
  }
  jpeg_destroy_compress(&cinfo);
  std::printf("%.6f\n", spent.count());
  std::fclose(in);
  return std::fclose(out) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
