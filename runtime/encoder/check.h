// EXACTDCT_CHECK states what must be true. A build with a sanitizer tests it, and ends the process
// if it is false. Any other build does not evaluate it, since the library never prints or exits.
#ifndef EXACTDCT_RUNTIME_ENCODER_CHECK_H_
#define EXACTDCT_RUNTIME_ENCODER_CHECK_H_

#if defined(EXACTDCT_SANITIZE) || defined(EXACTDCT_CHECKS)

#include <cstdio>
#include <cstdlib>

namespace exactdct {

[[noreturn]] inline void FailCheck(const char* file, int line, const char* condition) {
  std::fprintf(stderr, "%s:%d: check failed: %s\n", file, line, condition);
  std::abort();
}

}  // namespace exactdct

#define EXACTDCT_CHECK(condition) \
  ((condition) ? void() : ::exactdct::FailCheck(__FILE__, __LINE__, #condition))

#else

#define EXACTDCT_CHECK(condition) static_cast<void>(false && (condition))

#endif

#endif  // EXACTDCT_RUNTIME_ENCODER_CHECK_H_
