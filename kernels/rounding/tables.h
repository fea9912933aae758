// A transform's settings, and the constants that the kernels read for them.
#ifndef EXACTDCT_KERNELS_ROUNDING_TABLES_H_
#define EXACTDCT_KERNELS_ROUNDING_TABLES_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "kernels/simd/builtins.h"

namespace exactdct {

enum class Sample : uint8_t { kU8, kU16, kS16 };
enum class Output : uint8_t {
  kQuantised,
  kZigzag,  // quantised, in zigzag order
  kFixedPoint,
  kTruncated,  // fixed point, rounded toward zero
  kErrorFree
};
enum class Frs : uint8_t { kExact, kDempsterMacleod, kExpansion437, kExpansion12 };
enum class Estimator : uint8_t { kShiftAdd, kMultiply };

// With a dead zone, an AC coefficient under this much of its divisor is zero.
inline constexpr int kDeadZoneBits = 3;
inline constexpr double kDeadZone = 5.0 / (1 << kDeadZoneBits);

// Coefficient i, in natural order, becomes round(F * 2^fraction_bits[i] / divisor[i]), unless it is
// in the dead zone.
struct Settings {
  Sample sample;
  int bits;
  Output output;
  Estimator estimator;
  std::array<uint16_t, 64> divisor;
  std::array<uint8_t, 64> fraction_bits;
  std::array<Frs, 64> frs;
  bool dead_zone;  // only if Quantises()

  bool HasDeadZone(size_t coefficient) const { return dead_zone && coefficient != 0; }
  // What is taken from each stored sample.
  int Level() const { return sample == Sample::kS16 ? 0 : 1 << (bits - 1); }
  bool CanExceedRange() const { return sample != Sample::kU8 || bits != 8; }
  bool Quantises() const { return output == Output::kQuantised || output == Output::kZigzag; }
  bool Truncates() const { return output == Output::kTruncated; }
  size_t SampleBytes() const { return sample == Sample::kU8 ? 1 : 2; }
  size_t OutputBytes() const {  // of one block
    return Quantises() ? 64 * 2 : output == Output::kErrorFree ? 64 * 16 : 64 * 4;
  }

  // 32-bit lanes hold values times 2^(16 - Excess()), so every depth fills them as 8 bits do, and
  // one FRS with one set of bounds serves all depths.
  int Excess() const { return std::max(bits - 8, 0); }
};

// The first estimate of F / Q + 1/2, in 16.16 fixed point, is FRS output * scale + bias. It is in
// doubt if its fraction is under `window`. Truncated output leaves out the 1/2.
struct EstimateTables {
  std::array<float, 64> scale;
  std::array<float, 64> bias;
  std::array<int32_t, 64> window;

  // With a dead zone, an FRS output of a magnitude under `small_limit` takes `small_scale` instead.
  std::array<float, 64> small_limit;
  std::array<float, 64> small_scale;
};

// The blocks that the row-parallel kernel takes from the batch kernel.
enum class RowParallelShare : uint8_t {
  kNone,        // it makes only first estimates, by the exact FRS
  kSmallCalls,  // even a batch of copies is faster, once a quarter of it is used
  kRest,        // those that fill no batch where they lie
  kAll          // at 9 and 10 bits its lanes stay narrow, and the batch kernel's do not
};

// Unless they say otherwise, arrays and masks go by slot (sets.h). Trivially copyable, so it can
// live in libjpeg's pool.
struct Tables {
  Settings settings;
  std::array<uint64_t, 4> slots_of;  // by Frs

  // Whether results pass through the first estimate, and so sit in the high word of their lanes.
  bool estimates;

  // For the row-parallel kernel (quadrants.h).
  RowParallelShare share;
  int16_t level, form_factor;  // Settings::Level(), and 2^(kFormBits - Settings::Excess())
  EstimateTables by_lane;
  std::array<int32_t, 16> quadrant_window;  // the widest of each lane of each quadrant
  std::array<float, 4> quarters;            // a quarter of n's unit in the lanes of rationals, or 0

  // For the batch kernel. The rational slots use these as quantise-inl.h says.
  EstimateTables by_slot;
  std::array<int32_t, 64> set_window;  // at a set's first slot: the widest of its members'

  // Arm converts to and from floats slowly, and so quantises in integers where it can: 8-bit
  // samples with no dead zone, if every scale is under 1. These are the scales in units of 2^-31,
  // and each bias in every lane of a vector.
  bool has_fractions;
  std::array<int32_t, kIsArm ? 64 : 0> fraction;
  std::array<std::array<int32_t, 4>, kIsArm ? 64 : 0> whole_bias;

  // For screen-inl.h: the first slots of the sets that are worth a look, and in both halves of each
  // word, the largest coarse output that proves a zero.
  uint64_t screened;
  std::array<uint32_t, 64> zero_limit;

  // The paper's designs quantise by (|FRS output| * multiplier) >> shift, rounded.
  std::array<uint32_t, 64> multiplier;
  std::array<uint8_t, 64> shift;

  uint64_t SlotsOf(Frs frs) const { return slots_of[static_cast<size_t>(frs)]; }
};

// How many coefficients went past the first estimate, and how many past the second.
struct Fallbacks {
  size_t refined = 0;
  size_t decided = 0;

  Fallbacks operator+(Fallbacks other) const {
    return {refined + other.refined, decided + other.decided};
  }
};

// The settings must be valid.
void MakeTables(const Settings& settings, Tables* tables);

}  // namespace exactdct

#endif  // EXACTDCT_KERNELS_ROUNDING_TABLES_H_
