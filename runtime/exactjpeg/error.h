// How exactjpeg fails, and how it warns.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_ERROR_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_ERROR_H_

#include <stdexcept>
#include <string>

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

enum class Strictness { kLenient, kStrict, kInPlace };
void SetStrictness(Strictness strictness);

// A remark that is never fatal.
void Note(const std::string& text);

// Warnings and notes wait for this call, so that a run that fails prints only its error.
void PrintWarnings();

// One line on stderr, whatever control characters a file or its name put into `text`.
void PrintMessage(const std::string& text);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_ERROR_H_
