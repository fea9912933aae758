// Checks for builds with a sanitizer, or with EXACTDCT_CHECKS defined. Other builds have none,
// since the library never prints or exits.
#ifndef EXACTDCT_RUNTIME_ENCODER_CHECK_H_
#define EXACTDCT_RUNTIME_ENCODER_CHECK_H_

#include <cstddef>
#include <cstdio>
#include <cstdlib>

#ifdef __has_feature
#define EXACTDCT_HAS_FEATURE(feature) __has_feature(feature)
#else
#define EXACTDCT_HAS_FEATURE(feature) 0
#endif

#if defined(EXACTDCT_CHECKS) || defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__) || \
    EXACTDCT_HAS_FEATURE(address_sanitizer) || EXACTDCT_HAS_FEATURE(thread_sanitizer)
#define EXACTDCT_HAS_CHECKS true
#if __has_include(<sanitizer/asan_interface.h>)
#include <sanitizer/asan_interface.h>
#endif
#else
#define EXACTDCT_HAS_CHECKS false
#endif

// Ends the process if the condition is false. Without checks it is compiled, but not evaluated.
#define EXACTDCT_CHECK(condition)               \
  (!EXACTDCT_HAS_CHECKS || (condition) ? void() \
                                       : ::exactdct::FailCheck(__FILE__, __LINE__, #condition))

namespace exactdct {

[[noreturn]] inline void FailCheck(const char* file, int line, const char* condition) {
  std::fprintf(stderr, "%s:%d: check failed: %s\n", file, line, condition);
  std::abort();
}

// Has AddressSanitizer report any access to these bytes of an allocation, until it is freed.
inline void ForbidAccess([[maybe_unused]] const void* bytes, [[maybe_unused]] size_t count) {
#ifdef ASAN_POISON_MEMORY_REGION
  ASAN_POISON_MEMORY_REGION(bytes, count);
#endif
}

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_CHECK_H_
