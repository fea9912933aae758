#include "runtime/libjpeg/preload/locate.h"

#include <dlfcn.h>

namespace exactdct {
namespace {

bool IsOurs(const void* address) {
  Dl_info theirs, ours;
  return dladdr(address, &theirs) != 0 && dladdr(reinterpret_cast<void*>(IsOurs), &ours) != 0 &&
         theirs.dli_fbase == ours.dli_fbase;
}

}  // namespace

void* FindIn(const char* library, const char* name) {
  // Never closed, so that what a Locator remembers stays loaded.
  void* handle = dlopen(library, RTLD_LAZY | RTLD_NOLOAD);
  void* found = handle != nullptr ? dlsym(handle, name) : nullptr;
  return IsOurs(found) ? nullptr : found;
}

void* Locator::FindBeside(const void* address, const char* name) {
  if (found_ != nullptr && address == address_) return found_;
  Dl_info owner;
  address_ = address;
  found_ = dladdr(address, &owner) != 0 ? FindIn(owner.dli_fname, name) : nullptr;
  if (found_ == nullptr) found_ = dlsym(RTLD_NEXT, name);
  return found_;
}

}  // namespace exactdct
