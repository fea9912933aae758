#include "runtime/exactjpeg/switches/table_files.h"

#include <cmath>
#include <cstdlib>
#include <string_view>

#include "runtime/exactjpeg/error.h"
#include "runtime/exactjpeg/readers/input.h"
#include "runtime/exactjpeg/text.h"

namespace exactjpeg {
namespace {

using namespace std::string_view_literals;

constexpr size_t kMaxFileSize = 1 << 20;
constexpr size_t kMaxScans = 100;

// Only ASCII means anything in these files. Word processors' spaces and dashes become ASCII's.
char Simplify(uint32_t code_point) {
  if (code_point < 0x80) return static_cast<char>(code_point);
  if (code_point == 0xa0 || code_point == 0xfeff) return ' ';
  return code_point == 0x2013 ? '-' : '\x80';
}

std::string DecodeWide(std::string_view bytes, size_t unit_size, bool big_endian) {
  std::string text;
  for (; bytes.size() >= unit_size; bytes.remove_prefix(unit_size)) {
    uint32_t unit = 0;
    for (size_t i = 0; i < unit_size; ++i) {
      unit = unit << 8 | static_cast<uint8_t>(bytes[big_endian ? i : unit_size - 1 - i]);
    }
    text += Simplify(unit);
  }
  return text;
}

// Zero bytes tell UTF-16 and UTF-32 that have no byte-order mark.
std::string Decode(std::string_view bytes) {
  if (bytes.starts_with("\0\0"sv)) return DecodeWide(bytes, 4, true);
  if (bytes.find("\0\0"sv) == 1 || bytes.starts_with("\xff\xfe\0\0"sv)) {
    return DecodeWide(bytes, 4, false);
  }
  if (bytes.starts_with("\xfe\xff") || bytes.starts_with('\0')) return DecodeWide(bytes, 2, true);
  if (bytes.starts_with("\xff\xfe") || bytes.find('\0') == 1) return DecodeWide(bytes, 2, false);

  constexpr std::pair<std::string_view, uint32_t> kSequences[] = {
      {"\xef\xbb\xbf", 0xfeff}, {"\xc2\xa0", 0xa0}, {"\xe2\x80\x93", 0x2013}};
  std::string text;
  while (!bytes.empty()) {
    uint32_t code_point = static_cast<uint8_t>(bytes.front());
    size_t size = 1;
    for (const auto& [sequence, value] : kSequences) {
      if (bytes.starts_with(sequence)) code_point = value, size = sequence.size();
    }
    text += Simplify(code_point);
    bytes.remove_prefix(size);
  }
  return text;
}

// Yields numbers and single characters, and skips white space, comments and `separators`.
class Lexer {
 public:
  static constexpr int kNumber = 256;
  static constexpr int kEnd = 257;

  Lexer(const std::string& path, std::string_view separators)
      : path_(path), separators_(separators) {
    const Bytes bytes = ReadSmallFile(path, kMaxFileSize);
    text_ = Decode({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
    rest_ = text_;
    Advance();
  }

  int kind() const { return kind_; }

  bool Accept(int kind) {
    if (kind_ != kind) return false;
    Advance();
    return true;
  }

  uint32_t ExpectNumber(const std::string& what) {
    const uint32_t number = number_;
    if (!Accept(kNumber)) throw Unexpected(what);
    return number;
  }

  Error Unexpected(const std::string& expected) const {
    if (kind_ == kEnd) return {path_, "ends where it needs " + expected};
    const std::string_view from = std::string_view(text_).substr(token_start_, 20);
    const std::string word(from.substr(0, from.find_first_of(" \t\r\n\0\x80"sv)));
    return AtLine("expected " + expected + ", found " +
                  (word.empty() ? "a character that is not ASCII text" : "\"" + word + "\""));
  }

  Error AtLine(const std::string& cause) const {
    return {path_, "line " + std::to_string(line_) + ": " + cause};
  }

 private:
  void Advance() {
    for (bool in_comment = false; !rest_.empty(); rest_.remove_prefix(1)) {
      const char c = rest_.front();
      if (c == '\n' || (c == '\r' && !rest_.starts_with("\r\n"))) {
        ++line_;
        in_comment = false;
      }
      in_comment = in_comment || c == '#' || rest_.starts_with("//");
      if (!in_comment && !IsSpace(c) && separators_.find(c) == std::string_view::npos) break;
    }
    token_start_ = text_.size() - rest_.size();
    if (rest_.empty()) {
      kind_ = kEnd;
    } else if (const auto number = ConsumeNumber(rest_)) {
      kind_ = kNumber;
      number_ = *number;
      if (separators_.find('.') == std::string_view::npos) ConsumeRestOfWholeReal();
    } else {
      kind_ = static_cast<uint8_t>(rest_.front());
      rest_.remove_prefix(1);
    }
  }

  // Spreadsheets write 16 as 16.0, and NumPy as 1.6e+01. But 1.000 might be a thousand.
  void ConsumeRestOfWholeReal() {
    const char* const start = text_.c_str() + token_start_;
    if (rest_.substr(0, 1).find_first_of(".eE") != 0) return;  // strtod would also take 0x10
    char* stop = nullptr;
    const double value = std::strtod(start, &stop);  // the program stays in the C locale
    const char* const end = stop;
    if (end <= rest_.data()) return;
    const std::string_view tail = rest_.substr(0, static_cast<size_t>(end - rest_.data()));
    const bool ambiguous = tail.size() == 4 && tail[0] == '.' && ParseNumber(tail.substr(1));
    if (ambiguous || value < 1 || value > kHugeNumber || value != std::floor(value)) {
      throw AtLine("write " + std::string(start, end).substr(0, 30) + " as a whole number");
    }
    number_ = static_cast<uint32_t>(value);
    rest_.remove_prefix(tail.size());
  }

  std::string path_;
  std::string_view separators_;
  std::string text_;
  std::string_view rest_;
  size_t token_start_ = 0;
  int line_ = 1;
  int kind_ = kEnd;
  uint32_t number_ = 0;
};

exactdct_scan ParseScan(Lexer& lexer) {
  const auto take = [&](const char* what) { return static_cast<int>(lexer.ExpectNumber(what)); };
  exactdct_scan scan = {};
  scan.last = DCTSIZE2 - 1;
  do {
    if (scan.component_count == MAX_COMPS_IN_SCAN) throw lexer.Unexpected("':' or ';'");
    scan.components[scan.component_count++] = take("a component number");
  } while (lexer.kind() == Lexer::kNumber);
  if (lexer.Accept(':')) {
    for (int* field : {&scan.first, &scan.last, &scan.high, &scan.low}) {
      *field = take("four numbers after ':'");
    }
  }
  if (!lexer.Accept(';') && lexer.kind() != Lexer::kEnd) throw lexer.Unexpected("';'");
  return scan;
}

}  // namespace

std::vector<UnscaledTable> ReadQuantTables(const std::string& path) {
  Lexer lexer(path, ",;|\"[]{}()");
  std::vector<UnscaledTable> tables;
  size_t count = 0;
  for (; lexer.kind() != Lexer::kEnd; ++count) {
    if (count % DCTSIZE2 == 0) tables.emplace_back();
    if (tables.size() > NUM_QUANT_TBLS && lexer.kind() == Lexer::kNumber) {
      throw lexer.AtLine("JPEG allows only 4 tables");
    }
    tables.back()[count % DCTSIZE2] = lexer.ExpectNumber("a whole number");
  }
  if (count == 0 || count % DCTSIZE2 != 0) {
    throw Error(path, "holds " + std::to_string(count) + " numbers, but each table needs 64");
  }
  return tables;
}

std::vector<exactdct_scan> ReadScanScript(const std::string& path) {
  Lexer lexer(path, "!\"$%&'()*+,-./<=>?@[\\]^_`{|}~");  // cjpeg ignores all other punctuation
  std::vector<exactdct_scan> scans;
  while (lexer.kind() != Lexer::kEnd) {
    if (lexer.Accept(';')) continue;
    if (scans.size() == kMaxScans) throw lexer.AtLine("the limit is 100 scans");
    scans.push_back(ParseScan(lexer));
  }
  if (scans.empty()) throw Error(path, "holds no scans");
  return scans;
}

}  // namespace exactjpeg
