#ifndef EXACTDCT_TESTS_ORACLE_REAL_H_
#define EXACTDCT_TESTS_ORACLE_REAL_H_

// MPFR's macros would need a real mpfr_t, where its functions take anything that converts.
#define MPFR_USE_NO_MACRO
#include <mpfr.h>

namespace oracle {

// An MPFR number that frees itself.
class Real {
 public:
  explicit Real(mpfr_prec_t bits) { mpfr_init2(value_, bits); }
  Real() : Real(319) {}
  Real(const Real&) = delete;
  Real& operator=(const Real&) = delete;
  ~Real() { mpfr_clear(value_); }
  operator mpfr_ptr() { return value_; }

 private:
  mpfr_t value_;
};

}  // namespace oracle

#endif  // EXACTDCT_TESTS_ORACLE_REAL_H_
