// A file that is removed unless it is renamed, even when a signal ends the program.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_OUTPUT_TEMPORARY_FILE_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_OUTPUT_TEMPORARY_FILE_H_

#include <sys/types.h>

#include <string>

namespace exactjpeg {

// At most one exists at a time.
class TemporaryFile {
 public:
  // `directory` ends in a slash. On failure fd() is -1, and errno says why.
  TemporaryFile(const std::string& directory, mode_t mode);
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile();

  int fd() const { return fd_; }

  // Closes the file first. On failure errno says why.
  bool RenameTo(const std::string& path);

 private:
  std::string path_;
  int fd_ = -1;
};

// Call once, before any thread starts.
void RemoveTemporaryFileOnExit();

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_OUTPUT_TEMPORARY_FILE_H_
