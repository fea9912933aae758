#include "runtime/exactjpeg/readers/input.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

#include "runtime/exactjpeg/error.h"
#include "runtime/exactjpeg/readers/mapping.h"

namespace exactjpeg {
namespace {

static_assert(sizeof(off_t) == 8, "a file may be larger than 2 GiB");

constexpr size_t kBufferSize = 32 << 10;
constexpr size_t kFirstGrowth = 8 << 20;

}  // namespace

InputFile::InputFile(const std::string& path)
    : path_(path),
      name_(path == "-" ? "standard input" : path),
      buffer_(kBufferSize),
      fd_(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY)) {
  if (fd_ < 0) throw SystemError(name_);
#ifdef F_SETPIPE_SZ
  // A deeper pipe lets the producer run ahead. Failure, as on any other file, is harmless.
  fcntl(fd_, F_SETPIPE_SZ, 1 << 20);
#endif
}

InputFile::InputFile(const std::string& name, std::string_view contents)
    : path_(name),
      name_(name),
      buffer_(contents.begin(), contents.end()),
      end_(contents.size()),
      ended_(true) {}

InputFile::~InputFile() {
  if (fd_ >= 0) close(fd_);
}

bool InputFile::IsSameFileAs(const std::string& path) const {
  struct stat ours = {};
  struct stat theirs = {};
  return fstat(fd_, &ours) == 0 && stat(path.c_str(), &theirs) == 0 && S_ISREG(ours.st_mode) &&
         ours.st_dev == theirs.st_dev && ours.st_ino == theirs.st_ino;
}

std::optional<timespec> InputFile::ModificationTime() const {
  struct stat status = {};
  if (fstat(fd_, &status) != 0 || !S_ISREG(status.st_mode)) return std::nullopt;
#ifdef __APPLE__
  return status.st_mtimespec;
#else
  return status.st_mtim;
#endif
}

std::optional<uint64_t> InputFile::Remaining() const {
  struct stat status = {};
  if (fstat(fd_, &status) != 0 || !S_ISREG(status.st_mode)) return std::nullopt;
  const off_t position = lseek(fd_, 0, SEEK_CUR);
  if (position < 0 || position > status.st_size) return std::nullopt;
  return static_cast<uint64_t>(status.st_size - position) + (end_ - next_);
}

std::string_view InputFile::Peek(size_t count) {
  if (end_ - next_ < count && !ended_) {
    if (next_ > 0) std::memmove(buffer_.data(), buffer_.data() + next_, end_ - next_);
    end_ -= next_;
    next_ = 0;
    while (end_ < count && !ended_) {
      if (end_ == buffer_.size()) buffer_.resize(end_ + kBufferSize);  // only as data arrives
      end_ += ReadOnce(buffer_.data() + end_, buffer_.size() - end_);
    }
  }
  return {reinterpret_cast<const char*>(buffer_.data() + next_), std::min(count, end_ - next_)};
}

std::string_view InputFile::PeekAt(uint64_t offset, uint64_t count) {
  const std::optional<uint64_t> left = offset + count > end_ - next_ ? Remaining() : std::nullopt;
  if (!left) return Slice(Peek(std::min<uint64_t>(offset + count, SIZE_MAX)), offset);
  far_.resize(std::min(count, *left - std::min(offset, *left)));
  const off_t start = lseek(fd_, 0, SEEK_CUR) - static_cast<off_t>(end_ - next_);
  for (size_t done = 0; done < far_.size();) {
    const ssize_t got =
        pread(fd_, &far_[done], far_.size() - done, start + static_cast<off_t>(offset + done));
    if (got < 0 && errno != EINTR) throw SystemError(name_);
    if (got == 0) far_.resize(done);
    if (got > 0) done += static_cast<size_t>(got);
  }
  return far_;
}

bool InputFile::IsPaddingFrom(uint64_t offset) {
  for (;; offset += kBufferSize) {
    const std::string_view data = PeekAt(offset, kBufferSize);
    if (data.empty() || !IsPadding(data)) return data.empty();
  }
}

size_t InputFile::Read(uint8_t* bytes, size_t count) {
  size_t done = 0;
  while (done < count) {
    if (next_ < end_) {
      const size_t buffered = std::min(count - done, end_ - next_);
      std::memcpy(bytes + done, buffer_.data() + next_, buffered);
      next_ += buffered;
      done += buffered;
    } else if (ended_) {
      break;
    } else if (count - done < kBufferSize) {
      Peek(1);
    } else {
      done += ReadOnce(bytes + done, count - done);
    }
  }
  return done;
}

size_t InputFile::Read(Bytes& bytes, size_t count) {
  size_t done = 0;
  size_t goal =
      std::max({bytes.size(), kFirstGrowth, static_cast<size_t>(Remaining().value_or(0))});
  for (;; goal *= 2) {
    bytes.resize(std::min(goal, count));
    done += Read(bytes.data() + done, bytes.size() - done);
    if (done == count || done < bytes.size()) break;
  }
  bytes.resize(done);
  return done;
}

bool InputFile::Lend(size_t count, const Borrower& borrow) {
  if (Remaining().value_or(0) < count) return false;
  const off_t start = lseek(fd_, 0, SEEK_CUR) - static_cast<off_t>(end_ - next_);
  const Mapping mapping(fd_, static_cast<uint64_t>(start), count);
  if (mapping.data() == nullptr) return false;
  if (lseek(fd_, start + static_cast<off_t>(count), SEEK_SET) < 0) throw SystemError(name_);
  next_ = end_ = 0;
  ended_ = false;
  borrow(mapping.data());
  if (!mapping.IsIntact()) throw Error(name_, "was truncated, or failed, while it was being read");
  return true;
}

size_t InputFile::ReadOnce(uint8_t* bytes, size_t count) {
  ssize_t got = read(fd_, bytes, count);
  while (got < 0 && errno == EINTR) got = read(fd_, bytes, count);
  if (got < 0) throw SystemError(name_);
  ended_ = got == 0;
  return static_cast<size_t>(got);
}

Bytes ReadSmallFile(const std::string& path, size_t limit) {
  InputFile input(path);
  Bytes bytes;
  while (!input.Peek(1).empty()) {
    const std::string_view chunk = input.Peek(kBufferSize);
    Append(bytes, chunk);
    input.Skip(chunk.size());
    if (bytes.size() > limit) {
      throw Error(input.name(), "is larger than the limit of " + std::to_string(limit) + " bytes");
    }
  }
  if (bytes.empty()) throw Error(input.name(), "is empty");
  return bytes;
}

}  // namespace exactjpeg
