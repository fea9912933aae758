#include "runtime/exactjpeg/output/output.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <climits>
#include <cstring>

#include "runtime/exactjpeg/error.h"
#include "runtime/exactjpeg/output/attributes.h"
#include "runtime/exactjpeg/text.h"

namespace exactjpeg {
namespace {

constexpr size_t kFileBufferSize = 64 << 10;
constexpr size_t kPipeBufferSize = 8 << 20;  // a pipe gives nothing back, so a picture waits here
constexpr int kMaxLinks = 40;

std::string DirectoryOf(const std::string& path) {
  const size_t slash = path.rfind('/');
  return slash == std::string::npos ? "./" : path.substr(0, slash + 1);
}

// The descriptor that a path such as /dev/fd/3 stands for. Its file must not be replaced.
std::optional<uint32_t> DescriptorOf(std::string_view path) {
  if (path == "-") return STDOUT_FILENO;
  for (const std::string_view prefix : {"/dev/fd/", "/proc/self/fd/"}) {
    if (path.starts_with(prefix)) return ParseNumber(path.substr(prefix.size()));
  }
  return std::nullopt;
}

// Unlike realpath, follows a link to a file that does not exist yet.
std::string FollowLinks(std::string path) {
  for (int links = 0; links < kMaxLinks && !DescriptorOf(path); ++links) {
    char target[PATH_MAX];
    const ssize_t size = readlink(path.c_str(), target, sizeof target);
    if (size <= 0) break;
    path = target[0] == '/' ? "" : DirectoryOf(path);
    path.append(target, static_cast<size_t>(size));
  }
  return path;
}

}  // namespace

void RefuseTerminal(int fd, const std::string& name) {
  if (isatty(fd) != 0) {
    throw Error(name, "is a terminal; name a file with -outfile, or see --help");
  }
}

OutputFile::OutputFile(const std::string& path, const InputFile& input, bool keeps_time)
    : name_(path == "-" ? "standard output" : path),
      target_(FollowLinks(path)),
      replaces_input_(input.IsSameFileAs(path)),
      time_(keeps_time ? input.ModificationTime() : std::nullopt) {
  if (keeps_time && !time_) Note("-keeptime: " + input.name() + " is no file, and has no time");
  struct stat status = {};
  if (const auto descriptor = DescriptorOf(target_)) {
    fd_ = dup(static_cast<int>(*descriptor));
  } else if (stat(path.c_str(), &status) == 0 ? S_ISREG(status.st_mode) : errno == ENOENT) {
    OpenTemporary();
  } else {
    fd_ = open(path.c_str(), O_WRONLY | O_NOCTTY);
  }
  if (fd_ < 0) throw SystemError(name_);
  RefuseTerminal(fd_, name_);
  if (!temporary_) pending_.reserve(kPipeBufferSize);
}

void OutputFile::OpenTemporary() {
  struct stat old = {};
  const bool exists = stat(target_.c_str(), &old) == 0;
  if (exists && access(target_.c_str(), W_OK) != 0) throw SystemError(name_);
  fd_ = temporary_.emplace(DirectoryOf(target_), exists ? 0600 : 0666).fd();
  if (fd_ < 0) {
    const char* cause = std::strerror(errno);
    throw Error(name_, std::string("cannot create a file in its folder: ") + cause);
  }
  if (exists) CopyAttributes(target_, old, fd_, name_);
}

OutputFile::~OutputFile() {
  if (temporary_) return;
  // Standard output may be a regular file. Cut it only if our bytes are the last in it.
  struct stat status = {};
  if (size_ > whole_size_ && fstat(fd_, &status) == 0 && S_ISREG(status.st_mode) &&
      lseek(fd_, 0, SEEK_CUR) == status.st_size) {
    const off_t start = status.st_size - static_cast<off_t>(size_ - whole_size_);
    if (ftruncate(fd_, start) == 0) lseek(fd_, start, SEEK_SET);
  }
  close(fd_);
}

void OutputFile::Write(std::span<const uint8_t> bytes) {
  if (pending_.size() + bytes.size() > (temporary_ ? kFileBufferSize : kPipeBufferSize)) {
    Send(pending_);
    pending_.clear();
  }
  pending_.insert(pending_.end(), bytes.begin(), bytes.end());
}

void OutputFile::WriteWholePicture(std::span<const uint8_t> bytes) {
  Send(pending_);
  pending_.clear();
  Send(bytes);
  whole_size_ = size_;
}

void OutputFile::Send(std::span<const uint8_t> bytes) {
  while (!bytes.empty()) {
    const ssize_t count = write(fd_, bytes.data(), bytes.size());
    if (count < 0 && errno == EINTR) continue;
    if (count < 0) throw SystemError(name_);
    bytes = bytes.subspan(static_cast<size_t>(count));
    size_ += static_cast<size_t>(count);
  }
}

void OutputFile::SetTime(const timespec& modified) const {
  struct stat status = {};
  if (fstat(fd_, &status) != 0 || !S_ISREG(status.st_mode)) {
    return Note("-keeptime: " + name_ + " is no file, and has no time");
  }
  const timespec times[] = {{0, UTIME_OMIT}, modified};
  if (futimens(fd_, times) != 0) throw SystemError("-keeptime: " + name_);
}

void OutputFile::Commit() {
  WriteWholePicture({});
  if (time_) SetTime(*time_);
  if (!temporary_) return;
  if ((replaces_input_ && fsync(fd_) != 0) || !temporary_->RenameTo(target_)) {
    throw SystemError(name_);
  }
}

std::string OutputFile::CommitBesideExisting() {
  struct stat status = {};
  if (temporary_ && stat(target_.c_str(), &status) == 0 && status.st_size > 0) {
    const std::string stem = target_ + ".partial";
    target_ = stem;
    for (int n = 2; lstat(target_.c_str(), &status) == 0; ++n) target_ = stem + std::to_string(n);
    name_ = target_;
  }
  Commit();
  return name_;
}

}  // namespace exactjpeg
