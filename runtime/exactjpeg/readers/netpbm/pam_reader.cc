// PAM: grey, RGB or CMYK, the first two with or without alpha.

#include <map>
#include <string>

#include "runtime/exactjpeg/readers/netpbm/raster.h"

namespace exactjpeg {
namespace {

constexpr size_t kMaxPamLineSize = 4096;

struct TupleType {
  std::string_view name;
  uint32_t planes;
  J_COLOR_SPACE colour_space;
};

// A header that names no type means the first of these that has its depth.
constexpr TupleType kTupleTypes[] = {
    {"GRAYSCALE", 1, JCS_GRAYSCALE},
    {"BLACKANDWHITE", 1, JCS_GRAYSCALE},
    {"GRAYSCALE_ALPHA", 2, JCS_GRAYSCALE},
    {"BLACKANDWHITE_ALPHA", 2, JCS_GRAYSCALE},
    {"RGB", 3, JCS_RGB},
    {"RGB_ALPHA", 4, JCS_RGB},
    {"CMYK", 4, JCS_CMYK},
};

class PamReader final : public RasterReader {
 public:
  PamReader(InputFile& input, const ReadOptions& options) : RasterReader(input, options) {
    ReadHeader();
    const uint32_t width = Number("WIDTH");
    picture_.SetSize(width, Number("HEIGHT"), options);
    const TupleType& type = FindType(fields_["TUPLTYPE"], Number("DEPTH"));
    picture_.colour_space = type.colour_space;
    picture_.adobe_inverted = type.colour_space == JCS_CMYK;
    SetMaxval(Number("MAXVAL"), type.planes > picture_.components());
    CheckFileSize(uint64_t{picture_.height} * stored_row_.size());
  }

  // PAM counts ink. Inverting each bit of a sample subtracts it from the top level.
  void ReadRows(void* rows, size_t count) override {
    RasterReader::ReadRows(rows, count);
    if (!picture_.adobe_inverted) return;
    for (size_t i = 0; i < count * picture_.row_samples(); ++i) {
      if (picture_.depth > 8) {
        static_cast<uint16_t*>(rows)[i] ^= 0xfff;
      } else {
        static_cast<uint8_t*>(rows)[i] ^= 0xff;
      }
    }
  }

 private:
  // Without its comment, and with single spaces between its words.
  std::string ReadLine() {
    std::string line;
    for (int c = GetOutsideComments(); c != '\n'; c = GetOutsideComments()) {
      if (c == InputFile::kEnd) throw Truncated();
      if (line.size() == kMaxPamLineSize) {
        throw Error(input_.name(), "has a line of over 4096 bytes");
      }
      if (IsSpace(c) && (line.empty() || line.ends_with(' '))) continue;
      line += IsSpace(c) ? ' ' : static_cast<char>(c);
    }
    if (line.ends_with(' ')) line.pop_back();
    return line;
  }

  void ReadHeader() {
    input_.Skip(input_.Peek(2).size());
    for (std::string line = ReadLine(); line != "ENDHDR"; line = ReadLine()) {
      if (line.empty()) continue;
      const std::string key = line.substr(0, line.find(' '));
      const auto field = fields_.find(key);
      if (field == fields_.end()) {
        options_.LeaveOut(input_.name(), "the line " + key + " of its header is left out");
      } else if (const std::string_view value = Slice(line, key.size() + 1);
                 field->second.empty()) {
        field->second = value;
      } else if (field->second != value) {
        throw Error(input_.name(), "the PAM header has two different " + key + " lines");
      }
    }
  }

  uint32_t Number(const std::string& key) {
    if (const auto number = ParseNumber(fields_[key])) return *number;
    throw Error(input_.name(), "the PAM header has no valid " + key);
  }

  const TupleType& FindType(const std::string& name, uint32_t planes) const {
    for (const TupleType& type : kTupleTypes) {
      if (type.planes == planes && (name.empty() || name == type.name)) return type;
    }
    throw Error(input_.name(), "has the unsupported TUPLTYPE \"" + name + "\" with DEPTH " +
                                   std::to_string(planes) + "; pamchannel can choose planes");
  }

  std::map<std::string, std::string> fields_ = {
      {"WIDTH", ""}, {"HEIGHT", ""}, {"DEPTH", ""}, {"MAXVAL", ""}, {"TUPLTYPE", ""}};
};

}  // namespace

std::unique_ptr<PictureReader> ReadPam(InputFile& input, const ReadOptions& options) {
  return std::make_unique<PamReader>(input, options);
}

}  // namespace exactjpeg
