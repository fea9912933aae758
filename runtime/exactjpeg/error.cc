#include "runtime/exactjpeg/error.h"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <mutex>

namespace exactjpeg {
namespace {

constexpr size_t kMaxWarnings = 100;

Strictness CurrentStrictness() {
  return Log::current == nullptr ? Strictness::kLenient : Log::current->strictness;
}

}  // namespace

Error SystemError(const std::string& subject) { return {subject, std::strerror(errno)}; }

void Warn(const std::string& subject, const std::string& cause) {
  const Strictness strictness = CurrentStrictness();
  if (strictness == Strictness::kLenient) return Note("warning: " + subject + ": " + cause);
  throw Error(subject, cause + (strictness == Strictness::kStrict
                                    ? " (fatal with -strict)"
                                    : " (fatal when the output is the input)"));
}

void Mention(const std::string& subject, const std::string& cause) {
  CurrentStrictness() == Strictness::kInPlace ? Warn(subject, cause) : Note(subject + ": " + cause);
}

void Note(const std::string& text) {
  static std::mutex mutex;
  if (Log::current == nullptr) return;
  const std::lock_guard lock(mutex);
  std::vector<std::string>& messages = Log::current->messages;
  if (messages.size() > kMaxWarnings || std::ranges::count(messages, text) > 0) return;
  messages.push_back(messages.size() < kMaxWarnings ? text : "there are more warnings than these");
}

void PrintMessage(const std::string& text) {
  std::string line = text;
  for (char& c : line) {
    if (static_cast<unsigned char>(c) < ' ' || c == '\x7f') c = '?';
  }
  std::fprintf(stderr, "exactjpeg: %s\n", line.c_str());
}

}  // namespace exactjpeg
