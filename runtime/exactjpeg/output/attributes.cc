#include "runtime/exactjpeg/output/attributes.h"

#include <unistd.h>
#ifdef __linux__
#include <sys/xattr.h>
#endif

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <string_view>
#include <utility>
#include <vector>

#include "runtime/exactjpeg/error.h"
#include "runtime/exactjpeg/text.h"

namespace exactjpeg {
namespace {

bool IsAcl(std::string_view key) { return key.starts_with("system."); }

// The kernel, too, drops or renews these when a file is written.
bool DependsOnContent(std::string_view key) {
  return key == "security.capability" || key == "security.ima" || key == "security.evm";
}

#ifdef __linux__
constexpr size_t kMaxAttributeSize = 64 << 10;  // of a value, and of the list

void RemoveInheritedAcl(int fd) { fremovexattr(fd, "system.posix_acl_access"); }

std::vector<std::string> ListAttributes(const std::string& path) {
  if (listxattr(path.c_str(), nullptr, 0) <= 0) return {};
  std::string list(kMaxAttributeSize, '\0');
  list.resize(
      static_cast<size_t>(std::max<ssize_t>(listxattr(path.c_str(), list.data(), list.size()), 0)));
  const std::vector<std::string_view> keys = Split(list, '\0');
  return {keys.begin(), keys.end()};
}

// On failure errno says why.
bool CopyAttribute(const std::string& path, const std::string& key, int fd) {
  std::vector<char> value(kMaxAttributeSize), present(kMaxAttributeSize);
  const ssize_t size = getxattr(path.c_str(), key.c_str(), value.data(), value.size());
  if (size < 0) return false;
  // A security label that the new file already has may be one that we could not set.
  if (fgetxattr(fd, key.c_str(), present.data(), present.size()) == size && present == value) {
    return true;
  }
  return fsetxattr(fd, key.c_str(), value.data(), static_cast<size_t>(size), 0) == 0;
}
#else  // other systems have calls of their own, which we do not use
void RemoveInheritedAcl(int /*fd*/) {}
std::vector<std::string> ListAttributes(const std::string& /*path*/) { return {}; }
bool CopyAttribute(const std::string& /*path*/, const std::string& /*key*/, int /*fd*/) {
  return false;
}
#endif

}  // namespace

void CopyAttributes(const std::string& path, const struct stat& old, int fd,
                    const std::string& name) {
  std::vector<std::string> acls;
  for (const std::string& key : ListAttributes(path)) {
    if (IsAcl(key)) {
      acls.push_back(key);
    } else if (!DependsOnContent(key) && !CopyAttribute(path, key, fd)) {
      const std::string cause = std::strerror(errno);
      Warn(name, std::string("its attribute ").append(key).append(" cannot be kept: ") + cause);
    }
  }
  RemoveInheritedAcl(fd);

  // Only root may keep the owner, and some file systems have no modes: neither is an error.
  struct stat created = {};
  const bool keeps_group = fchown(fd, old.st_uid, old.st_gid) == 0 ||
                           fchown(fd, static_cast<uid_t>(-1), old.st_gid) == 0 ||
                           (fstat(fd, &created) == 0 && created.st_gid == old.st_gid);
  mode_t mode = old.st_mode & 0777;
  const auto copy = [&](const std::string& key) { return CopyAttribute(path, key, fd); };
  if (!acls.empty()) {
    // An ACL sets the mode too, in which the group's bits are only a mask.
    if (keeps_group && std::ranges::all_of(acls, copy)) return;
    mode &= S_IRWXU;
    Warn(name, "its ACL cannot be kept, so only its owner has access");
  } else if (const mode_t both = mode >> 3 & mode & S_IRWXO; !keeps_group) {
    const auto narrower = static_cast<mode_t>((mode & S_IRWXU) | both << 3 | both);
    if (std::exchange(mode, narrower) != narrower) {
      Warn(name, "its group cannot be kept, so the new one has no more access than others");
    }
  }
  fchmod(fd, mode);
}

}  // namespace exactjpeg
