// Where JPEG bytes go. A regular file changes only at Commit, and then all at once.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_OUTPUT_OUTPUT_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_OUTPUT_OUTPUT_H_

#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "runtime/exactjpeg/output/temporary_file.h"
#include "runtime/exactjpeg/readers/input.h"

namespace exactjpeg {

class OutputFile {
 public:
  // "-" is standard output. If the file is the input, Commit first waits for the disk.
  // With `keeps_time`, it gets the input's modification time.
  OutputFile(const std::string& path, const InputFile& input, bool keeps_time);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  // Takes back an unfinished picture, as far as the kind of file allows.
  ~OutputFile();

  // A picture may come in pieces. WriteWholePicture or Commit ends it.
  void Write(std::span<const uint8_t> bytes);
  void WriteWholePicture(std::span<const uint8_t> bytes);
  void Commit();

  // Commits an unfinished video, but under a new name if it would replace a file that holds
  // something. Returns the name.
  std::string CommitBesideExisting();

  uint64_t size() const { return size_; }

 private:
  void OpenTemporary();
  void SetTime(const timespec& modified) const;
  void Send(std::span<const uint8_t> bytes);

  std::string name_;    // for messages
  std::string target_;  // the path with its links followed
  bool replaces_input_;
  std::optional<timespec> time_;
  std::optional<TemporaryFile> temporary_;
  int fd_ = -1;
  Bytes pending_;
  uint64_t size_ = 0;        // sent so far
  uint64_t whole_size_ = 0;  // of that, in whole pictures
};

void RefuseTerminal(int fd, const std::string& name);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_OUTPUT_OUTPUT_H_
