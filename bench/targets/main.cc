// Times each target against the scalar one. It needs only the library, so it also runs where the
// main benchmark cannot, as in WebAssembly.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <fstream>
#include <functional>
#include <span>

#include "exactdct_encode.h"
#include "tests/support/plan.h"

namespace support {
namespace {

constexpr size_t kRounds = 15;

struct Rgb {
  size_t width = 0, height = 0;
  std::vector<uint8_t> samples;
};

Rgb ReadPpm(const char* path) {
  std::ifstream file(path, std::ios::binary);
  std::string magic;
  int peak = 0;
  Rgb picture;
  file >> magic >> picture.width >> picture.height >> peak;
  if (file && magic == "P6" && peak == 255 && std::max(picture.width, picture.height) <= 16384) {
    picture.samples.resize(3 * picture.width * picture.height);
    const auto size = static_cast<std::streamsize>(picture.samples.size());
    if (file.ignore().read(reinterpret_cast<char*>(picture.samples.data()), size)) return picture;
  }
  throw std::runtime_error(std::string("cannot read an 8-bit PPM file with no comments: ") + path);
}

using Output = std::span<const uint8_t>;
using Job = std::function<Output()>;

Job TransformGreen(const Rgb& picture, const exactdct_options& options) {
  std::vector<uint8_t> green(picture.samples.size() / 3);
  for (size_t i = 0; i < green.size(); ++i) green[i] = picture.samples[3 * i + 1];
  std::vector<uint8_t> out((picture.width + 7) * (picture.height + 7) * 2);
  return [&picture, green, out, plan = Plan(QualityDivisors(75), options)]() mutable {
    Check(exactdct_transform_plane(plan.get(), green.data(), green.size(), picture.width,
                                   picture.height, static_cast<ptrdiff_t>(picture.width),
                                   out.data(), out.size(), 1));
    return Output(out.data(), out.size());
  };
}

Job Encode(const Rgb& picture, const exactdct_options& options) {
  exactdct_encode_settings settings;
  Check(exactdct_encode_defaults(&settings, sizeof(settings)));
  settings.width = picture.width;
  settings.height = picture.height;
  settings.options = &options;
  exactdct_encoder* made = nullptr;
  Check(exactdct_encoder_create(&settings, &made));
  const std::shared_ptr<exactdct_encoder> encoder(made, exactdct_encoder_destroy);
  std::vector<uint8_t> file(exactdct_encode_bound(picture.width, picture.height, &settings));
  return [&picture, encoder, file]() mutable {
    const exactdct_pixels pixels = {{picture.samples.data()}, {}};
    exactdct_output output = {file.data(), file.size(), nullptr, nullptr, 0};
    Check(exactdct_encode_rows(encoder.get(), &pixels, 0, picture.height, &output));
    return Output(file.data(), output.size);
  };
}

double Milliseconds(const Job& job) {
  const auto start = std::chrono::steady_clock::now();
  job();
  return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start)
      .count();
}

// The jobs take turns, so that a change in the machine's load meets them all.
void Report(const char* title, const Rgb& picture, decltype(Encode) make) {
  const std::vector<const char*> targets = Targets();
  std::vector<Job> jobs;
  for (const char* target : targets) {
    exactdct_options options = Options();
    options.target = target;
    jobs.push_back(make(picture, options));
  }
  const Output scalar = jobs.back()();
  for (size_t i = 0; i + 1 < jobs.size(); ++i) {
    const Output output = jobs[i]();
    if (!std::equal(output.begin(), output.end(), scalar.begin(), scalar.end())) {
      throw std::runtime_error(std::string(targets[i]) + " differs from the scalar target");
    }
  }
  std::vector<double> best(jobs.size(), 1e30);
  for (size_t i = 0; i < kRounds * jobs.size(); ++i) {
    best[i % jobs.size()] = std::min(best[i % jobs.size()], Milliseconds(jobs[i % jobs.size()]));
  }
  for (size_t i = 0; i < jobs.size(); ++i) {
    std::printf("%-10s %-7s %7.2f ms %5.1f times scalar\n", title, targets[i], best[i],
                best.back() / best[i]);
  }
}

}  // namespace
}  // namespace support

int main(int argc, char** argv) {
  try {
    if (argc != 2) throw std::runtime_error("usage: exactdct-targets PICTURE.ppm");
    const support::Rgb picture = support::ReadPpm(argv[1]);
    support::Report("transform", picture, support::TransformGreen);
    support::Report("encode", picture, support::Encode);
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
