#include "tests/golden/files.h"

#include <algorithm>
#include <cstring>
#include <map>
#include <memory>
#include <tuple>

#include "tests/golden/cases.h"

namespace support {
namespace {

using Settings = exactdct_encode_settings;

struct Format {
  const char* name;
  size_t step;  // samples to a pixel in the first plane
};
// By EXACTDCT_PIXELS_*, and by EXACTDCT_SAMPLING_*.
constexpr Format kFormats[] = {{"grey", 1},    {"rgb", 3},  {"bgr", 3},     {"rgbx", 4},
                               {"bgrx", 4},    {"xrgb", 4}, {"xbgr", 4},    {"yuv", 3},
                               {"yuyv", 2},    {"nv12", 1}, {"yuv420p", 1}, {"yuv422p", 1},
                               {"yuv444p", 1}, {"uyvy", 2}, {"yvyu", 2},    {"nv21", 1},
                               {"rgbp", 1},    {"cmyk", 4}, {"ycck", 4}};
constexpr const char* kSamplings[] = {"default", "420", "422", "440", "444", "grey", "411"};

int Sample(Random& random, int x, int y, int channel, int peak) {
  const int patch = x / 40 + 3 * (y / 24), level = (patch * 37 + channel * 71) % 256 * peak / 255;
  switch (patch % 7) {
    case 0:
      return random.Between(0, peak);
    case 1:
      return level + random.Between(-peak / 60, peak / 60);
    case 2:
      return level + (3 * (x % 40) - 2 * (y % 24)) * peak / 255;
    case 3:  // long runs of zeros before the last coefficient
      return peak / 2 + (x + y) % 2 * peak / 16;
    case 4:
      return random.OneIn(2) ? peak : 0;
    default:
      return level;
  }
}

std::vector<int16_t> CoefficientsOf(const Settings& settings, const Patchwork& picture) {
  exactdct_options options = *settings.options;
  options.sample_type = settings.precision == 8 ? EXACTDCT_SAMPLE_U8 : EXACTDCT_SAMPLE_U16;
  options.sample_bits = settings.precision;
  exactdct_plan* plan = nullptr;
  Check(exactdct_plan_quantised(Filled<Divisors>(1).data(), &options, &plan));
  const std::shared_ptr<exactdct_plan> owner(plan, exactdct_plan_destroy);
  std::vector<int16_t> values((settings.width + 7) / 8 * ((settings.height + 7) / 8) * 64);
  Check(exactdct_transform_plane(plan, picture.bytes.data(), picture.bytes.size(), settings.width,
                                 settings.height, static_cast<ptrdiff_t>(picture.stride),
                                 values.data(), values.size() * sizeof(int16_t), 1));
  return values;
}

std::vector<uint8_t> Encode(const FileCase& entry) {
  const Settings& settings = entry.settings;
  exactdct_encoder* encoder = nullptr;
  Check(exactdct_encoder_create(&settings, &encoder));
  const std::shared_ptr<exactdct_encoder> owner(encoder, exactdct_encoder_destroy);
  // Drawing a picture costs more than encoding it.
  static std::map<std::tuple<int, int, size_t>, Patchwork> pictures;
  const Patchwork& picture =
      pictures.try_emplace({settings.format, settings.precision, settings.width}, settings)
          .first->second;
  exactdct_pixels pixels;
  for (size_t i = 0; i < 3; ++i) {
    pixels.planes[i] = &picture.bytes[i * settings.height * picture.stride];
    pixels.strides[i] = static_cast<ptrdiff_t>(picture.stride);
  }
  std::vector<uint8_t> file(exactdct_encode_bound(settings.width, settings.height, &settings));
  exactdct_output output = {file.data(), file.size(), nullptr, nullptr, 0};
  if (entry.by_coefficients) {
    const std::vector<int16_t> values = CoefficientsOf(settings, picture);
    const exactdct_coefficients blocks = {{values.data()}, {}};
    Check(exactdct_encode_coefficients(encoder, &blocks, 0, settings.height, &output));
  } else {
    Check(exactdct_encode_rows(encoder, &pixels, 0, settings.height, &output));
  }
  file.resize(output.size);
  return file;
}

// On each side of the change to 4:4:4, by quality and by size.
void AddWebCases(Settings web, std::vector<FileCase>& cases) {
  web.web = 1;
  const auto add = [&](const std::string& name) -> Settings& {
    return cases.emplace_back(FileCase{"web" + name, web}).settings;
  };
  for (const int quality : {10, 81, 82, 100}) add(std::to_string(quality)).quality = quality;
  for (const size_t limit : {2500, 12000}) {
    add("-max-size" + std::to_string(limit)).max_size = limit;
  }
  add("-grey").format = EXACTDCT_PIXELS_GREY;
  add("-yuv422p").format = EXACTDCT_PIXELS_YUV422P;
  add("-optimised").optimise = 1;
  add("-restarts").restart_rows = 1;
  Settings& large = add("-separate-dc");
  large.width = 331;
  large.height = 323;
}

}  // namespace

std::vector<FileCase> FileCases() {
  Settings base;
  Check(exactdct_encode_defaults(&base, sizeof(base)));
  base.width = 171;
  base.height = 45;
  std::vector<FileCase> cases;
  const auto add = [&](const std::string& name) -> Settings& {
    return cases.emplace_back(FileCase{name, base}).settings;
  };
  const auto add_modes = [&](const std::string& name) {
    add(name + "-sequential");
    add(name + "-optimised").optimise = 1;
    add(name + "-progressive").progressive = 1;
    add(name + "-restarts").restart_mcus = 5;
    Settings& both = add(name + "-progressive-restarts");
    both.progressive = both.restart_rows = 1;
  };
  const auto add_size_limits = [&](const std::string& name, size_t limit) {
    add(name).max_size = limit;
    Settings& smallest = add(name + "-compact-progressive");
    smallest.max_size = limit;
    smallest.compact = smallest.progressive = 1;
  };
  for (const int precision : {12, 8}) {
    base.precision = precision;
    for (int format = 0; format <= EXACTDCT_PIXELS_YCCK; ++format) {
      add(kFormats[format].name).format = format;
    }
    for (int sampling = EXACTDCT_SAMPLING_422; sampling <= EXACTDCT_SAMPLING_411; ++sampling) {
      add(std::string("rgb-to-") + kSamplings[sampling]).sampling = sampling;
    }
    Settings& video = add("limited-nv12");
    video.format = EXACTDCT_PIXELS_NV12;
    video.limited_range = 1;
    Settings& hd = add("limited-bt709-yuv420p");
    hd.format = EXACTDCT_PIXELS_YUV420P;
    hd.limited_range = 1;
    hd.matrix = EXACTDCT_MATRIX_BT709;
    add("rgb-to-rgb").colour_space = EXACTDCT_COLOUR_RGB;
    Settings& ink = add("cmyk-to-ycck");
    ink.format = EXACTDCT_PIXELS_CMYK;
    ink.colour_space = EXACTDCT_COLOUR_YCCK;
    for (const int quality : {10, 100, 75}) {
      base.quality = quality;
      add_modes("quality" + std::to_string(quality));
      add("dead-zone" + std::to_string(quality)).dead_zone = 1;
      for (int sampling = EXACTDCT_SAMPLING_420; sampling <= EXACTDCT_SAMPLING_GREY; ++sampling) {
        Settings& compact = add("compact" + std::to_string(quality) + "-" + kSamplings[sampling]);
        compact.compact = 1;
        compact.sampling = sampling;
      }
    }
    add_size_limits("max-size", precision == 8 ? 2500 : 7000);
    AddWebCases(base, cases);
    Settings& given = add("coefficients");
    given.format = EXACTDCT_PIXELS_GREY;
    given.quality = 100;
    cases.back().by_coefficients = true;
  }
  base.width = 523;  // enough for three threads
  base.height = 531;
  for (const int threads : {1, 3}) {
    base.threads = threads;
    add_modes("threads" + std::to_string(threads));
  }
  base.width = 43;  // tall, so the search starts on a sample of the rows
  add_size_limits("max-size-tall", 6000);
  return cases;
}

Patchwork::Patchwork(const Settings& settings) {
  const size_t step = kFormats[settings.format].step, samples = step * (settings.width + 1);
  const size_t rows = (settings.format >= EXACTDCT_PIXELS_NV12 ? 3 : 1) * settings.height;
  const size_t sample_bytes = settings.precision == 8 ? 1 : 2;
  const int peak = (1 << settings.precision) - 1;
  stride = samples * sample_bytes;
  bytes.resize(3 * settings.height * stride);
  Random random(2026);
  for (size_t i = 0; i < samples * rows; ++i) {
    const auto x = static_cast<int>(i % samples / step), y = static_cast<int>(i / samples);
    const auto value = static_cast<uint16_t>(
        std::clamp(Sample(random, x, y, static_cast<int>(i % step), peak), 0, peak));
    if (sample_bytes == 1) {
      bytes[i] = static_cast<uint8_t>(value);
    } else {
      std::memcpy(&bytes[2 * i], &value, 2);
    }
  }
}

std::string FileLine(const FileCase& entry, const std::vector<uint8_t>& file) {
  return HashLine(entry.name, entry.settings.precision, Values(file.begin(), file.end()));
}

std::string FileHashes(const exactdct_options& variant) {
  std::string text;
  for (FileCase& entry : FileCases()) {
    entry.settings.options = &variant;
    text += FileLine(entry, Encode(entry));
  }
  return text;
}

}  // namespace support
