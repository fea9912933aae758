#include "runtime/exactjpeg/switches/switches.h"

#include <algorithm>
#include <charconv>

#include "runtime/exactjpeg/switches/frame_pattern.h"
#include "runtime/exactjpeg/text.h"

namespace exactjpeg {
namespace {

constexpr int kMaxThreads = 1024;

// Whether `word` is at least `shortest` letters from the front of `name`, in either case.
bool Abbreviates(std::string_view word, std::string_view name, size_t shortest) {
  const auto same = [](char typed, char letter) {
    return typed == letter || (letter >= 'a' && typed == letter - 'a' + 'A');
  };
  return word.size() >= shortest && word.size() <= name.size() &&
         std::equal(word.begin(), word.end(), name.begin(), same);
}

struct Flag {
  std::string_view name;
  size_t shortest;
  bool Switches::*field;
};

constexpr Flag kFlags[] = {
    {"arithmetic", 1, &Switches::arithmetic}, {"baseline", 1, &Switches::baseline},
    {"compact", 2, &Switches::compact},       {"help", 1, &Switches::help},
    {"inplace", 3, &Switches::inplace},       {"keeptime", 2, &Switches::keeptime},
    {"memdst", 2, &Switches::memdst},         {"optimise", 1, &Switches::optimize},
    {"optimize", 1, &Switches::optimize},     {"progressive", 1, &Switches::progressive},
    {"repack", 4, &Switches::repack},         {"report", 3, &Switches::report},
    {"strict", 2, &Switches::strict},         {"strip", 5, &Switches::strip},
    {"version", 4, &Switches::version},       {"web", 2, &Switches::web}};

class Parser {
 public:
  explicit Parser(const std::vector<std::string_view>& arguments) : arguments_(arguments) {}

  Switches Parse() {
    while (next_ < arguments_.size() && !switches_.help && !switches_.version) {
      const std::string_view argument = arguments_[next_++];
      subject_ = argument;
      if (argument == "--" && !only_names_) {
        only_names_ = true;
      } else if (argument.size() > 1 && argument.front() == '-' && !only_names_) {
        word_ = argument.substr(argument == "--help" || argument == "--version" ? 2 : 1);
        if (!ParseFlag() && !ParseSwitchWithValue()) throw Bad("no such switch; see --help");
      } else {
        switches_.inputs.emplace_back(argument);
      }
    }
    if (!switches_.help && !switches_.version) CheckConflicts();
    return switches_;
  }

 private:
  void CheckFiles() const {
    const std::vector<std::string>& inputs = switches_.inputs;
    if (!switches_.many_files()) {
      if (inputs.size() < 2) return;
      throw Error(inputs[1],
                  "only one input is allowed; name the output with -outfile, or for many files, "
                  "use -outdir or -inplace");
    }
    const char* const mode = switches_.inplace ? "-inplace" : "-outdir";
    const char* const other = switches_.inplace && !switches_.outdir.empty() ? "-outdir"
                              : switches_.outfile != "-"                     ? "-outfile"
                              : switches_.memdst                             ? "-memdst"
                                                                             : nullptr;
    if (other != nullptr) throw Error(mode, std::string("cannot go with ") + other);
    if (inputs.empty()) throw Error(mode, "needs the names of files or folders to read");
  }

  void CheckConflicts() const {
    CheckFiles();
    if (switches_.keeps != Keeps{} && !switches_.strip) {
      throw Error("-except", "needs -strip, without which all metadata is kept");
    }
    if (switches_.stock_dct && switches_.frs) {
      throw Error("-frs", "does not apply to -dct, which selects libjpeg's own transform");
    }
    if (!switches_.qtables_path.empty() && (switches_.compact || switches_.max_size != 0)) {
      throw Error(switches_.compact ? "-compact" : "-size",
                  "chooses the quantisation tables, so it cannot go with -qtables");
    }
    if (switches_.repack) CheckRepack();
    if (switches_.web) CheckWeb();
  }

  // -grayscale, -sample and the like may ask for what a JPEG already is, so they wait for it.
  void CheckRepack() const {
    const char* const other = !switches_.qualities.empty()      ? "-quality"
                              : !switches_.qtables_path.empty() ? "-qtables"
                              : switches_.compact               ? "-compact"
                              : switches_.web                   ? "-web"
                              : switches_.full_range            ? "-range"
                              : switches_.matrix                ? "-matrix"
                              : switches_.background            ? "-background"
                                                                : ChangesAnyPixels(switches_);
    if (other != nullptr) throw Error(other, "changes pixels, so it cannot go with -repack");
  }

  void CheckWeb() const {
    const char* const tables = switches_.compact                  ? "-compact"
                               : !switches_.qtables_path.empty()  ? "-qtables"
                               : !switches_.table_numbers.empty() ? "-qslots"
                               : switches_.qualities.size() > 1   ? "a list for -quality"
                                                                  : nullptr;
    if (tables != nullptr) {
      throw Error("-web",
                  std::string("chooses the quantisation tables, so it cannot go with ") + tables);
    }
    if (const char* const need = NeedsLibjpeg(switches_)) {
      throw Error("-web", std::string("needs our own encoder, so it cannot go with ") + need);
    }
  }

  bool Is(std::string_view name, size_t shortest) const {
    return Abbreviates(word_, name, shortest);
  }

  Error Bad(const std::string& cause) const { return {subject_, cause}; }

  bool ParseFlag() {
    for (const auto& [name, shortest, field] : kFlags) {
      if (Is(name, shortest)) return switches_.*field = true;
    }
    if (Is("debug", 1) || Is("verbose", 1)) {
      ++switches_.verbosity;
    } else if (Is("grayscale", 2) || Is("greyscale", 2)) {
      switches_.colour_space = JCS_GRAYSCALE;
    } else if (Is("rgb", 3)) {
      switches_.colour_space = JCS_RGB;
    } else if (Is("targa", 1)) {
      throw Bad("Targa is not supported; try: tgatoppm FILE | exactjpeg -outfile out.jpg");
    } else {
      return false;
    }
    return true;
  }

  bool ParseSwitchWithValue() {
    if (Is("background", 3)) {
      ParseBackground(Value());
    } else if (Is("dct", 2)) {
      ParseDct(Value());
    } else if (Is("except", 2)) {
      ParseExcept(Value());
    } else if (Is("frs", 3)) {
      ParseFrs(Value());
    } else if (Is("icc", 1)) {
      switches_.icc_path = Value();
    } else if (Is("matrix", 3)) {
      ParseMatrix(Value());
    } else if (Is("maxmemory", 3)) {
      ParseMaxMemory(Value());
    } else if (Is("maxpixels", 4)) {
      ParseMaxPixels(Value());
    } else if (Is("outdir", 4)) {
      switches_.outdir = Value();
    } else if (Is("outfile", 4)) {
      switches_.outfile = Value();
    } else if (Is("precision", 3)) {
      ParsePrecision(Value());
    } else if (Is("qslots", 2)) {
      switches_.table_numbers = Numbers(Value(), NUM_QUANT_TBLS - 1, "table numbers are 0 to 3");
    } else if (Is("qtables", 2)) {
      switches_.qtables_path = Value();
    } else if (Is("quality", 1)) {
      switches_.qualities = Numbers(Value(), kHugeNumber, "expected N[,N...], each 0 to 100");
    } else if (Is("range", 2)) {
      ParseRange(Value());
    } else if (Is("restart", 1)) {
      ParseRestart(Value());
    } else if (Is("sample", 2)) {
      ParseSampling(Value());
    } else if (Is("scans", 4)) {
      switches_.scans_path = Value();
    } else if (Is("size", 2)) {
      ParseSize(Value());
    } else if (Is("smooth", 2)) {
      switches_.smoothing = Number(Value(), 100, "expected a strength from 0 to 100");
    } else if (Is("threads", 2)) {
      switches_.threads = Number(Value(), kMaxThreads, "expected 1 to 1024, or 0 for all cores");
    } else {
      return false;
    }
    return true;
  }

  std::string_view Value() {
    if (next_ == arguments_.size() || arguments_[next_].empty()) throw Bad("needs a value");
    subject_ += ' ';
    subject_ += arguments_[next_];
    return arguments_[next_++];
  }

  int Number(std::string_view text, uint32_t most, const char* rule) const {
    while (text.starts_with(' ') || text.starts_with('+')) text.remove_prefix(1);
    const std::optional<uint32_t> number = ParseNumber(text);
    if (!number || *number > most) throw Bad(rule);
    return static_cast<int>(*number);
  }

  std::vector<int> Numbers(std::string_view list, uint32_t most, const char* rule) const {
    std::vector<int> numbers;
    for (const std::string_view item : Split(list, ',')) {
      numbers.push_back(Number(item, most, rule));
    }
    return numbers;
  }

  void ParseBackground(std::string_view colour) {
    const std::string lower = Lowercase(colour);
    const std::string hex = lower == "white" ? "#ffffff" : lower == "black" ? "#000000" : lower;
    const char* const end = hex.data() + hex.size();
    uint32_t rgb = 0;
    if (hex.size() != 7 || hex[0] != '#' || std::from_chars(&hex[1], end, rgb, 16).ptr != end) {
      throw Bad("expected white, black or '#rrggbb'");
    }
    switches_.background = Rgb{static_cast<uint8_t>(rgb >> 16), static_cast<uint8_t>(rgb >> 8),
                               static_cast<uint8_t>(rgb)};
  }

  void ParseDct(std::string_view method) {
    if (Abbreviates(method, "int", 1)) {
      switches_.stock_dct = JDCT_ISLOW;
    } else if (Abbreviates(method, "fast", 2)) {
      switches_.stock_dct = JDCT_IFAST;
    } else if (Abbreviates(method, "float", 2)) {
      switches_.stock_dct = JDCT_FLOAT;
    } else {
      throw Bad("expected int, fast or float; without -dct the transform is exact");
    }
  }

  void ParseExcept(std::string_view list) {
    Keeps& keeps = switches_.keeps;
    for (const std::string_view item : Split(list, ',')) {
      const std::string name = Lowercase(Trimmed(item, " "));
      if (name != "copyright" && name != "dpi" && name != "hdr") {
        throw Bad("expected any of copyright, dpi and hdr, with commas between");
      }
      (name == "dpi" ? keeps.dpi : name == "hdr" ? keeps.hdr : keeps.copyright) = true;
    }
  }

  void ParseFrs(std::string_view design) {
    constexpr std::pair<std::string_view, uint8_t> kDesigns[] = {{"exact", EXACTDCT_FRS_EXACT},
                                                                 {"dm", EXACTDCT_FRS_DM},
                                                                 {"ef437", EXACTDCT_FRS_EF437},
                                                                 {"ef12", EXACTDCT_FRS_EF12}};
    for (const auto& [name, frs] : kDesigns) {
      switches_.frs = frs;
      if (Abbreviates(design, name, name.size())) return;
    }
    throw Bad("expected exact, dm, ef437 or ef12");
  }

  void ParseMatrix(std::string_view name) {
    const bool is_709 = Lowercase(name) == "bt709";
    if (!is_709 && Lowercase(name) != "bt601") throw Bad("expected bt601 or bt709");
    switches_.matrix = is_709 ? EXACTDCT_MATRIX_BT709 : EXACTDCT_MATRIX_BT601;
  }

  void ParseMaxMemory(std::string_view text) {
    const std::optional<uint32_t> amount = ConsumeNumber(text);
    const bool megabytes = Abbreviates(text, "mb", 1);
    if (!amount || !(megabytes || Abbreviates(text, "kb", 0))) {
      throw Bad("expected N kilobytes, or NM for megabytes");
    }
    switches_.max_memory = *amount * (megabytes ? 1'000'000L : 1000L);
  }

  void ParseMaxPixels(std::string_view text) {
    uint64_t count = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), count);
    const std::string_view unit = text.substr(static_cast<size_t>(end - text.data()));
    if (error != std::errc() || !Abbreviates(unit, "m", 0)) {
      throw Bad("expected N pixels, NM for millions, or 0 for no limit");
    }
    // No picture has 2^32 pixels, and below that the product cannot overflow.
    switches_.max_pixels = std::min<uint64_t>(count, UINT32_MAX) * (unit.empty() ? 1 : 1'000'000);
  }

  void ParsePrecision(std::string_view bits) {
    constexpr const char* kRule = "expected 8 or 12 bits";
    switches_.precision = Number(bits, 12, kRule);
    if (switches_.precision != 8 && switches_.precision != 12) throw Bad(kRule);
  }

  // In integers, so that 4.1M is not a byte short. A part of a byte is rounded down.
  void ParseSize(std::string_view text) {
    constexpr const char* kRule =
        "expected a whole number of bytes above 0, or a size such as 200k or 1.5M";
    const std::string_view number = text.substr(0, text.find_first_not_of("0123456789."));
    const std::string_view name = text.substr(number.size());
    const size_t places = Abbreviates(name, "kb", 1) ? 3 : Abbreviates(name, "mb", 1) ? 6 : 0;
    const size_t point = std::min(number.find('.'), number.size());
    std::string fraction(Slice(number, point + 1));
    if (Contains(fraction, ".") ||
        (places == 0 && (point < number.size() || !Abbreviates(name, "b", 0)))) {
      throw Bad(kRule);
    }
    fraction.resize(places, '0');
    const std::string digits = std::string(number.substr(0, point)) + fraction;
    const auto result =
        std::from_chars(digits.data(), digits.data() + digits.size(), switches_.max_size);
    if (result.ec == std::errc::result_out_of_range) switches_.max_size = SIZE_MAX;
    if (result.ec == std::errc::invalid_argument || switches_.max_size == 0) throw Bad(kRule);
  }

  void ParseRange(std::string_view range) {
    const bool full = Abbreviates(range, "full", 1);
    if (!full && !Abbreviates(range, "limited", 1)) throw Bad("expected full or limited");
    switches_.full_range = full;
  }

  // As in cjpeg, "-restart 0" leaves an earlier count of MCUs in force.
  void ParseRestart(std::string_view text) {
    const std::optional<uint32_t> interval = ConsumeNumber(text);
    if (!interval || !Abbreviates(text, "blocks", 0)) throw Bad("expected N rows, or NB for MCUs");
    if (*interval > UINT16_MAX) throw Bad("a restart interval is at most 65535");
    switches_.restart_rows = text.empty() ? static_cast<int>(*interval) : 0;
    if (!text.empty()) switches_.restart_mcus = *interval;
  }

  void ParseSampling(std::string_view list) {
    constexpr const char* kRule =
        "expected HxV[,HxV...] with factors of 1 to 4, or same; 4:2:0 is 2x2";
    switches_.sampling.clear();
    switches_.keeps_sampling = Lowercase(list) == "same";
    if (switches_.keeps_sampling) return;
    for (const std::string_view item : Split(list, ',')) {
      const size_t x = item.find_first_of("xX");
      if (x == std::string_view::npos) throw Bad(kRule);
      const SampleFactors factors = {Number(item.substr(0, x), MAX_SAMP_FACTOR, kRule),
                                     Number(item.substr(x + 1), MAX_SAMP_FACTOR, kRule)};
      if (factors.h_samp == 0 || factors.v_samp == 0) throw Bad(kRule);
      switches_.sampling.push_back(factors);
    }
  }

  const std::vector<std::string_view>& arguments_;
  size_t next_ = 0;
  std::string_view word_;  // the switch without its dash
  std::string subject_;    // the switch and its value, as typed
  bool only_names_ = false;
  Switches switches_;
};

}  // namespace

Switches ParseSwitches(const std::vector<std::string_view>& arguments) {
  return Parser(arguments).Parse();
}

const char* NeedsLibjpeg(const Switches& switches) {
  if (switches.arithmetic) return "-arithmetic";
  if (switches.stock_dct) return "-dct";
  return switches.smoothing != 0 ? "-smooth" : nullptr;
}

const char* ChangesAnyPixels(const Switches& switches) {
  if (switches.smoothing != 0) return "-smooth";
  if (switches.stock_dct) return "-dct";
  if (switches.frs) return "-frs";
  return switches.table_numbers.empty() ? nullptr : "-qslots";
}

ReadOptions ReadOptionsOf(const Switches& switches) {
  const bool stores = switches.optimize || switches.progressive || !switches.scans_path.empty() ||
                      switches.web || switches.precision > 8;
  return {.depth = switches.precision.value_or(8),
          .max_memory = switches.max_memory,
          .max_pixels = switches.max_pixels,
          .holding = switches.max_size != 0 || switches.repack ? Holding::kEverything
                     : stores                                  ? Holding::kNonzeroCoefficients
                                                               : Holding::kNothing,
          .full_range = switches.full_range,
          .background = switches.background,
          .strip = switches.strip,
          .keeps = switches.keeps,
          .grey = switches.colour_space == JCS_GRAYSCALE,
          .replaces_profile = !switches.icc_path.empty(),
          .numbers_frames = FramePattern::IsNumbered(switches.frame_pattern)};
}

exactdct_options DctOptionsOf(const Switches& switches) {
  exactdct_options options = exactdct_default_options();
  std::fill_n(options.frs, DCTSIZE2, switches.frs.value_or(EXACTDCT_FRS_EXACT));
  return options;
}

void LoadFiles(Switches& switches) {
  if (!switches.qtables_path.empty()) switches.tables = ReadQuantTables(switches.qtables_path);
  if (!switches.scans_path.empty()) switches.scans = ReadScanScript(switches.scans_path);
  if (!switches.icc_path.empty()) {
    switches.icc_profile = ReadSmallFile(switches.icc_path, kMaxIccSize);
  }
}

}  // namespace exactjpeg
