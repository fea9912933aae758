// The command line: cjpeg's switches, and a few more.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_SWITCHES_SWITCHES_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_SWITCHES_SWITCHES_H_

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "exactdct.h"
#include "runtime/exactjpeg/readers/picture.h"
#include "runtime/exactjpeg/switches/table_files.h"

namespace exactjpeg {

struct Switches {
  bool help = false;
  bool version = false;
  std::vector<std::string> inputs;  // at most one, unless many_files()
  std::string outfile = "-";
  std::string frame_pattern;  // EncodeFile sets it: `outfile`, escaped where it is a plain name
  std::string outdir;
  bool inplace = false;
  bool memdst = false;
  bool report = false;
  bool strict = false;
  int verbosity = 0;
  int threads = 0;  // 0 is all cores
  long max_memory = 0;
  std::optional<uint64_t> max_pixels;
  std::optional<bool> full_range;
  std::optional<int> matrix;
  std::optional<Rgb> background;
  bool strip = false;
  Keeps keeps;
  bool keeptime = false;

  std::optional<J_DCT_METHOD> stock_dct;
  std::optional<uint8_t> frs;
  std::optional<J_COLOR_SPACE> colour_space;
  bool optimize = false;
  bool progressive = false;
  bool arithmetic = false;
  bool baseline = false;
  bool compact = false;
  bool web = false;
  bool repack = false;
  bool keeps_sampling = false;
  std::optional<int> precision;
  size_t max_size = 0;  // 0 is no limit
  int smoothing = 0;
  int restart_rows = 0;
  unsigned int restart_mcus = 0;

  // Empty where the switch is absent.
  std::vector<int> qualities;
  std::vector<int> table_numbers;
  std::vector<SampleFactors> sampling;
  std::string qtables_path;
  std::string scans_path;
  std::string icc_path;

  // Filled by LoadFiles.
  std::vector<UnscaledTable> tables;
  std::vector<exactdct_scan> scans;
  Bytes icc_profile;

  bool many_files() const { return inplace || !outdir.empty(); }
};

// Opens no file.
Switches ParseSwitches(const std::vector<std::string_view>& arguments);

void LoadFiles(Switches& switches);

// The switch that the library's encoder lacks, or null.
const char* NeedsLibjpeg(const Switches& switches);

// A switch that changes the pixels of any JPEG that is encoded again, or null.
const char* ChangesAnyPixels(const Switches& switches);

ReadOptions ReadOptionsOf(const Switches& switches);
exactdct_options DctOptionsOf(const Switches& switches);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_SWITCHES_SWITCHES_H_
