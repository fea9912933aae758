// Buffered reading from a file or a pipe, with look-ahead.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_READERS_INPUT_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_READERS_INPUT_H_

#include <cstdint>
#include <ctime>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "runtime/exactjpeg/bytes.h"

namespace exactjpeg {

// Gets bytes that last until it returns.
using Borrower = std::function<void(const uint8_t*)>;

class InputFile {
 public:
  static constexpr int kEnd = -1;

  // "-" is standard input.
  explicit InputFile(const std::string& path);
  InputFile(const std::string& name, std::string_view contents);
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;
  ~InputFile();

  const std::string& path() const { return path_; }
  const std::string& name() const { return name_; }  // for messages
  bool IsSameFileAs(const std::string& path) const;

  // Only a regular file has these: its time, and how many bytes are left.
  std::optional<timespec> ModificationTime() const;
  std::optional<uint64_t> Remaining() const;

  // The next `count` bytes, or fewer at the end, without consuming them. A view lasts until
  // the next call that reads.
  std::string_view Peek(size_t count);
  std::string_view Buffered() { return Peek(end_ - next_); }
  void Skip(size_t peeked_count) { next_ += peeked_count; }

  // Likewise, from `offset` bytes ahead. For a pipe, all that lies between is held in memory.
  std::string_view PeekAt(uint64_t offset, uint64_t count);
  bool IsPaddingFrom(uint64_t offset);

  // One byte, or kEnd.
  int Get() { return next_ < end_ || !Peek(1).empty() ? buffer_[next_++] : kEnd; }

  // Return fewer than `count` bytes only at the end. The second grows `bytes` as data arrives, so
  // that a false count costs no memory.
  size_t Read(uint8_t* bytes, size_t count);
  size_t Read(Bytes& bytes, size_t count);

  // Consumes `count` bytes with no copy, and then calls `borrow`. False, with nothing consumed,
  // unless they lie in a file that can be mapped.
  bool Lend(size_t count, const Borrower& borrow);

 private:
  size_t ReadOnce(uint8_t* bytes, size_t count);

  std::string path_;
  std::string name_;
  Bytes buffer_;
  std::string far_;  // what PeekAt read from a regular file
  size_t next_ = 0;
  size_t end_ = 0;
  bool ended_ = false;
  int fd_ = -1;
};

// The whole of a file of at most `limit` bytes.
Bytes ReadSmallFile(const std::string& path, size_t limit);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_READERS_INPUT_H_
