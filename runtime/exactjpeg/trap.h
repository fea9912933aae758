// Carries exceptions across libjpeg and libpng, which are C and must be left by longjmp.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_TRAP_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_TRAP_H_

#include <csetjmp>
#include <exception>

namespace exactjpeg {

class Trap {
 public:
  // Calls into the library. `calls` must hold nothing with a destructor while it does.
  template <class Calls>
  void Run(const Calls& calls) {
    if (setjmp(jump_) != 0) std::rethrow_exception(error_);
    calls();
  }

  // Runs the body of a callback from the library. What it throws comes out of Run.
  template <class Body>
  void Callback(const Body& body) {
    try {
      body();
      return;
    } catch (...) {
      error_ = std::current_exception();
    }
    std::longjmp(jump_, 1);
  }

 private:
  std::jmp_buf jump_ = {};
  std::exception_ptr error_;
};

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_TRAP_H_
