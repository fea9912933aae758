// How exactjpeg fails, and how it warns.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_ERROR_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_ERROR_H_

#include <stdexcept>
#include <string>
#include <vector>

namespace exactjpeg {

// `subject` is the file or switch at fault.
class Error : public std::runtime_error {
 public:
  Error(const std::string& subject, const std::string& cause)
      : std::runtime_error(subject + ": " + cause) {}
};

// The cause is the current errno.
Error SystemError(const std::string& subject);

// Something in the input is left out of the output. Throws once warnings are fatal.
void Warn(const std::string& subject, const std::string& cause);

// The same, but only a remark unless the output is the input, where the loss would be for good.
void Mention(const std::string& subject, const std::string& cause);

// A remark that is never fatal.
void Note(const std::string& text);

enum class Strictness { kLenient, kStrict, kInPlace };

// While it lives, it holds what its thread warns or notes, so that an input that fails prints only
// its error. A thread with no log drops those messages.
struct Log {
  explicit Log(Strictness how) : strictness(how), outer(current) { current = this; }
  Log(const Log&) = delete;
  Log& operator=(const Log&) = delete;
  ~Log() { current = outer; }

  static inline thread_local const Log* current = nullptr;  // threads that help may share it
  Strictness strictness;
  const Log* outer;
  mutable std::vector<std::string> messages;  // each once
};

// One line on stderr, whatever control characters a file or its name put into `text`.
void PrintMessage(const std::string& text);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_ERROR_H_
