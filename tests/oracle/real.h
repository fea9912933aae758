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

// 2 cos(j pi / 16).
inline void SetTwoCos(Real& real, size_t j) {
  mpfr_const_pi(real, MPFR_RNDN);
  mpfr_mul_d(real, real, static_cast<double>(j) / 16, MPFR_RNDN);
  mpfr_cos(real, real, MPFR_RNDN);
  mpfr_mul_2si(real, real, 1, MPFR_RNDN);
}

}  // namespace oracle

#endif  // EXACTDCT_TESTS_ORACLE_REAL_H_
