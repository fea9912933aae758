// The native side of speed.js: native WIDTH HEIGHT QUALITY PIXELS FILE. For each line of input, it
// encodes the RGBA pixels with one encoder and prints the milliseconds. The last file is saved.
#include <chrono>
#include <cstdlib>
#include <fstream>
#include <iostream>
#include <string>
#include <vector>

#include "exactdct_encode.h"

namespace {

void Check(exactdct_status status) {
  if (status == EXACTDCT_OK) return;
  std::cerr << exactdct_status_message(status) << "\n";
  std::exit(1);
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 6) return 2;
  exactdct_encode_settings settings;
  Check(exactdct_encode_defaults(&settings, sizeof(settings)));
  settings.width = std::strtoul(argv[1], nullptr, 10);
  settings.height = std::strtoul(argv[2], nullptr, 10);
  settings.quality = static_cast<int>(std::strtol(argv[3], nullptr, 10));
  settings.format = EXACTDCT_PIXELS_RGBX;
  exactdct_encoder* encoder = nullptr;
  Check(exactdct_encoder_create(&settings, &encoder));

  std::vector<char> rgba(4 * settings.width * settings.height);
  std::ifstream(argv[4], std::ios::binary).read(rgba.data(), std::ssize(rgba));
  std::vector<char> file(exactdct_encode_bound(settings.width, settings.height, &settings));
  const exactdct_pixels pixels = {{rgba.data()}, {}};
  exactdct_output output = {file.data(), file.size(), nullptr, nullptr, 0};
  for (std::string line; std::getline(std::cin, line);) {
    const auto start = std::chrono::steady_clock::now();
    Check(exactdct_encode_rows(encoder, &pixels, 0, settings.height, &output));
    const std::chrono::duration<double, std::milli> time = std::chrono::steady_clock::now() - start;
    std::cout << time.count() << "\n" << std::flush;
  }
  std::ofstream(argv[5], std::ios::binary).write(file.data(), static_cast<long>(output.size));
  exactdct_encoder_destroy(encoder);
}
