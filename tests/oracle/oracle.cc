#include "tests/oracle/oracle.h"

#include <map>
#include <mutex>

#include "tests/oracle/real.h"

namespace oracle {
namespace {

// Whether 2^16 F is an integer m decides the floor. 2^16 F - m is an algebraic integer of degree at
// most 8 whose conjugates are under 2^32, so it is zero or over 2^-224. At Real's 319 bits our
// error in it is under 2^-280. Adding 2^-250 before the floor therefore gives the true floor.
constexpr long kLogNudge = -250;

class Transform {
 public:
  Transform() {
    for (int n = 0; n < 8; ++n) {
      for (int x = 0; x < 8; ++x) {  // C(n) / 2 * cos((2x + 1) n pi / 16)
        Real& entry = basis_[n][x];
        mpfr_const_pi(entry, MPFR_RNDN);
        mpfr_mul_si(entry, entry, (2 * x + 1) * n, MPFR_RNDN);
        mpfr_div_si(entry, entry, 16, MPFR_RNDN);
        mpfr_cos(entry, entry, MPFR_RNDN);
        mpfr_sqrt_ui(term_, n == 0 ? 8 : 4, MPFR_RNDN);
        mpfr_div(entry, entry, term_, MPFR_RNDN);
      }
    }
    mpfr_set_si_2exp(nudge_, 1, kLogNudge, MPFR_RNDN);
  }

  Spectrum operator()(const std::array<int, 64>& samples) {
    Spectrum spectrum;
    for (int u = 0; u < 8; ++u) {
      for (int y = 0; y < 8; ++y) {
        mpfr_set_zero(rows_[y], 1);
        for (int x = 0; x < 8; ++x) {
          mpfr_mul_si(term_, basis_[u][x], samples[8 * y + x], MPFR_RNDN);
          mpfr_add(rows_[y], rows_[y], term_, MPFR_RNDN);
        }
      }
      for (int v = 0; v < 8; ++v) {
        mpfr_set_zero(sum_, 1);
        for (int y = 0; y < 8; ++y) {
          mpfr_mul(term_, basis_[v][y], rows_[y], MPFR_RNDN);
          mpfr_add(sum_, sum_, term_, MPFR_RNDN);
        }
        spectrum[8 * v + u].value = mpfr_get_d(sum_, MPFR_RNDN);
        mpfr_abs(sum_, sum_, MPFR_RNDN);
        mpfr_mul_2si(sum_, sum_, 16, MPFR_RNDN);
        mpfr_add(sum_, sum_, nudge_, MPFR_RNDN);
        spectrum[8 * v + u].magnitude = mpfr_get_si(sum_, MPFR_RNDD);
      }
    }
    return spectrum;
  }

 private:
  Real basis_[8][8], rows_[8], term_, sum_, nudge_;
};

}  // namespace

Spectrum Dct(const std::array<int, 64>& samples) {
  static std::mutex mutex;
  static Transform transform;
  // Tests ask for the same blocks under many settings.
  static std::map<std::array<int, 64>, Spectrum> known;
  const std::lock_guard lock(mutex);
  if (known.size() > 100000) known.clear();
  const auto [entry, is_new] = known.try_emplace(samples);
  if (is_new) entry->second = transform(samples);
  return entry->second;
}

}  // namespace oracle
