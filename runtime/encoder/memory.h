// Where the encoder's memory comes from. It frees nothing and has no destructors, so that its owner
// can drop it at any moment, even by longjmp.
#ifndef EXACTDCT_RUNTIME_ENCODER_MEMORY_H_
#define EXACTDCT_RUNTIME_ENCODER_MEMORY_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <new>
#include <type_traits>

#include "runtime/encoder/check.h"

namespace exactdct {

struct Memory {
  // May return null. Called by several threads at once only if the owner starts them.
  void* (*allocate)(void* owner, size_t bytes);
  void* owner;  // which frees all of it, some time after the encoder's last call
  // If not null, it is told of new bytes that are about to be filled, and may map them in one go.
  void (*prefault)(void* bytes, size_t count) = nullptr;

  // Aligned to a cache line, and default-initialised: what is never used is never touched.
  template <class T>
  T* New(size_t count = 1) const {
    static_assert(std::is_trivially_destructible_v<T> && alignof(T) <= 64);
    constexpr size_t kPadding = 63;
    const size_t size =
        count * sizeof(T);  // NOLINT(bugprone-sizeof-expression): T may be a pointer
    auto* bytes = static_cast<uint8_t*>(allocate(owner, size + kPadding));
    if (bytes == nullptr) return nullptr;
    const size_t before = (0 - reinterpret_cast<uintptr_t>(bytes)) % 64;
    ForbidAccess(bytes, before);
    ForbidAccess(bytes + before + size, kPadding - before);
    T* objects = reinterpret_cast<T*>(bytes + before);
    for (size_t i = 0; i < count; ++i) new (objects + i) T;
    return objects;
  }
};

// Bytes that grow by doubling, so all that they ever took is under twice their capacity.
struct GrowingBytes {
  uint8_t* data = nullptr;
  size_t capacity = 0;  // of `data`; it never shrinks

  // Keeps the first `kept` bytes.
  [[nodiscard]] bool Reserve(const Memory& memory, size_t size, size_t kept) {
    if (size <= capacity) return true;
    EXACTDCT_CHECK(kept <= capacity);
    size = std::max(size, 2 * capacity);
    auto* larger = memory.New<uint8_t>(size);
    if (larger == nullptr) return false;
    if (kept != 0) std::memcpy(larger, data, kept);
    *this = {larger, size};
    return true;
  }
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_MEMORY_H_
