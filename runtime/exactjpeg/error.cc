#include "runtime/exactjpeg/error.h"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <mutex>
#include <vector>

namespace exactjpeg {
namespace {

constexpr size_t kMaxWarnings = 10;

std::mutex warnings_mutex;
std::vector<std::string> warnings;
const char* fatal_reason = nullptr;

}  // namespace

Error SystemError(const std::string& subject) { return {subject, std::strerror(errno)}; }

void Warn(const std::string& subject, const std::string& cause) {
  if (fatal_reason != nullptr) throw Error(subject, cause + " (fatal " + fatal_reason + ")");
  Note("warning: " + subject + ": " + cause);
}

void MakeWarningsFatal(const char* reason) { fatal_reason = reason; }

void Note(const std::string& text) {
  const std::lock_guard lock(warnings_mutex);
  const bool known = std::find(warnings.begin(), warnings.end(), text) != warnings.end();
  if (!known && warnings.size() < kMaxWarnings) warnings.push_back(text);
}

void PrintWarnings() {
  for (const std::string& text : warnings) PrintMessage(text);
}

void PrintMessage(const std::string& text) {
  std::string line = text;
  for (char& c : line) {
    if (static_cast<unsigned char>(c) < ' ' || c == '\x7f') c = '?';
  }
  std::fprintf(stderr, "exactjpeg: %s\n", line.c_str());
}

}  // namespace exactjpeg
