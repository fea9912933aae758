// A file that is removed unless it is renamed, even when a signal ends the program.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_OUTPUT_TEMPORARY_FILE_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_OUTPUT_TEMPORARY_FILE_H_

#include <sys/types.h>

#include <atomic>
#include <string>
#include <string_view>

namespace exactjpeg {

// Each thread may have one.
class TemporaryFile {
 public:
  static constexpr std::string_view kPrefix = ".exactjpeg-";  // of its name

  // `directory` ends in a slash. On failure fd() is -1, and errno says why.
  TemporaryFile(const std::string& directory, mode_t mode);
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile();

  int fd() const { return fd_; }
  const std::string& path() const { return path_; }

  // Closes the file first. On failure errno says why.
  bool RenameTo(const std::string& path);

 private:
  std::string path_;
  int fd_ = -1;
  std::atomic<const char*>* entry_ = nullptr;  // in the list of files to remove, while it exists
};

// Call once, before any thread starts.
void RemoveTemporaryFilesOnExit();

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_OUTPUT_TEMPORARY_FILE_H_
