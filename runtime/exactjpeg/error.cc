#include "runtime/exactjpeg/error.h"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <mutex>
#include <vector>

namespace exactjpeg {
namespace {

constexpr size_t kMaxWarnings = 100;

std::mutex warnings_mutex;
std::vector<std::string> warnings;
bool has_more_warnings = false;
Strictness strictness = Strictness::kLenient;

}  // namespace

Error SystemError(const std::string& subject) { return {subject, std::strerror(errno)}; }

void Warn(const std::string& subject, const std::string& cause) {
  if (strictness == Strictness::kLenient) return Note("warning: " + subject + ": " + cause);
  throw Error(subject, cause + (strictness == Strictness::kStrict
                                    ? " (fatal with -strict)"
                                    : " (fatal when the output is the input)"));
}

void Mention(const std::string& subject, const std::string& cause) {
  strictness == Strictness::kInPlace ? Warn(subject, cause) : Note(subject + ": " + cause);
}

void SetStrictness(Strictness new_strictness) { strictness = new_strictness; }

void Note(const std::string& text) {
  const std::lock_guard lock(warnings_mutex);
  if (std::find(warnings.begin(), warnings.end(), text) != warnings.end()) return;
  has_more_warnings = warnings.size() == kMaxWarnings;
  if (!has_more_warnings) warnings.push_back(text);
}

void PrintWarnings() {
  for (const std::string& text : warnings) PrintMessage(text);
  if (has_more_warnings) PrintMessage("there are more warnings than these");
}

void PrintMessage(const std::string& text) {
  std::string line = text;
  for (char& c : line) {
    if (static_cast<unsigned char>(c) < ' ' || c == '\x7f') c = '?';
  }
  std::fprintf(stderr, "exactjpeg: %s\n", line.c_str());
}

}  // namespace exactjpeg
