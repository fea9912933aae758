// The numbers of the DCT, all built from c(j) = 2 cos(j pi / 16).
#ifndef EXACTDCT_KERNELS_TRANSFORM_COSINES_H_
#define EXACTDCT_KERNELS_TRANSFORM_COSINES_H_

#include <array>
#include <cstddef>
#include <cstdint>

namespace exactdct {

// Within one ulp, for x in [1/8, 4].
constexpr double Sqrt(double x) {
  double root = 1;
  for (int step = 0; step < 10; ++step) root = (root + x / root) / 2;
  return root;
}

// c(j) for j in [0, 16], by the half-angle rule c(j)^2 = 2 + c(2j).
constexpr double TwoCos(size_t j) {
  if (j == 0) return 2;
  if (j == 8) return 0;
  return j > 8 ? -TwoCos(16 - j) : Sqrt(2 + TwoCos(2 * j));
}

inline constexpr double kZ1 = TwoCos(2) + TwoCos(6);
inline constexpr double kZ2 = TwoCos(2) - TwoCos(6);
inline constexpr double kZ1Z2 = 2 * TwoCos(4);

// The number n[0] + n[1] c(1) + ... + n[7] c(7). This is a basis of the field that holds every
// DCT value, so the number is zero only if every n[j] is.
using CosineSum = std::array<int64_t, 8>;

// Ya + Yb z1 + Yc z2 + Yd z1 z2.
constexpr CosineSum InCosines(const std::array<int64_t, 4>& y) {
  return {y[0], 0, y[1] + y[2], 0, 2 * y[3], 0, y[1] - y[2], 0};
}

// 128 k(v) k(u), by which the AI value of coefficient 8v + u exceeds F. With frequency 0 read as 4,
// k(n) = c(n) / sqrt 2, and so this is 64 c(v) c(u) = 64 (c(v + u) + c(v - u)).
constexpr CosineSum AraiScale(size_t coefficient) {
  const size_t v = coefficient / 8 == 0 ? 4 : coefficient / 8;
  const size_t u = coefficient % 8 == 0 ? 4 : coefficient % 8;
  CosineSum sum{};
  for (const size_t j : {v + u, v > u ? v - u : u - v}) {
    if (j == 0) sum[0] += 128;
    if (j > 0 && j < 8) sum[j] += 64;
    if (j > 8) sum[16 - j] -= 64;
  }
  return sum;
}

// Adds n c(j), for any j. c(j) is even, has period 32, and is -c(16 - j).
constexpr void AddCosine(CosineSum& sum, int64_t n, size_t j) {
  j = j % 32 > 16 ? 32 - j % 32 : j % 32;
  if (j == 8) return;
  if (j > 8) n = -n;
  sum[j > 8 ? 16 - j : j] += j % 16 == 0 ? 2 * n : n;
}

// x c(j), by the rule c(i) c(j) = c(j + i) + c(j - i).
constexpr CosineSum TimesCosine(const CosineSum& x, size_t j) {
  CosineSum product{};
  AddCosine(product, x[0], j);
  for (size_t i = 1; i < 8; ++i) {
    if (x[i] == 0) continue;
    AddCosine(product, x[i], j + i);
    AddCosine(product, x[i], j + 32 - i);
  }
  return product;
}

constexpr double ToDouble(const CosineSum& sum) {
  auto value = static_cast<double>(sum[0]);
  for (size_t j = 1; j < 8; ++j) {
    if (sum[j] != 0) value += static_cast<double>(sum[j]) * TwoCos(j);
  }
  return value;
}

}  // namespace exactdct

#endif  // EXACTDCT_KERNELS_TRANSFORM_COSINES_H_
