#ifndef EXACTDCT_TESTS_SUPPORT_STACK_H_
#define EXACTDCT_TESTS_SUPPORT_STACK_H_

#include <pthread.h>

#include <algorithm>
#include <functional>
#include <stdexcept>

#include "tests/support/guarded.h"

namespace support {

// The most stack that `run` uses, found by what it overwrites.
inline size_t StackUsedBy(const std::function<void()>& run) {
  constexpr size_t kSize = 1 << 20;
  constexpr uint8_t kPaint = 0xA7;
  const Guarded stack(kSize);
  std::fill_n(stack.data(), kSize, kPaint);
  struct Call {
    const std::function<void()>& run;
    const void* frame;
  } call = {run, nullptr};
  const auto start = [](void* given) -> void* {
    static_cast<Call*>(given)->frame = __builtin_frame_address(0);
    static_cast<Call*>(given)->run();
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_t thread;
  if (pthread_attr_init(&attributes) != 0 ||
      pthread_attr_setstack(&attributes, stack.data(), kSize) != 0 ||
      pthread_create(&thread, &attributes, start, &call) != 0) {
    throw std::runtime_error("cannot start a thread");
  }
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
  return static_cast<const uint8_t*>(call.frame) -
         std::find_if(stack.data(), stack.data() + kSize, [](uint8_t b) { return b != kPaint; });
}

}  // namespace support

#endif  // EXACTDCT_TESTS_SUPPORT_STACK_H_
