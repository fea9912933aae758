// The 64 coefficients fall into 22 conjugate sets. The members of a set share one
// Y = (Ya, Yb, Yc, Yd), up to order and signs, and Y has as many non-zero parts as the set has
// members. So a set owns a run of "slots", which hold its Y before the FRS and its members after.
#ifndef EXACTDCT_KERNELS_TRANSFORM_SETS_H_
#define EXACTDCT_KERNELS_TRANSFORM_SETS_H_

#include <array>
#include <cstddef>
#include <cstdint>

namespace exactdct {

// A run of sets that are folded alike. The slots hold Y divided by 2^log_factor, and Ya by four
// more, which is what lets Y of 8-bit samples fit 16 bits. So one FRS serves every shape.
struct SetShape {
  size_t begin, end;  // slots
  size_t members;     // 1: (Ya), 2: (Ya, Yd), 4: (Ya, Yb, Yc, Yd)
  int log_factor;
};

inline constexpr SetShape kRationals = {0, 4, 1, 2};     // {0,4} x {0,4}
inline constexpr SetShape kEdgePairs = {4, 12, 2, 2};    // {0,4} x {2,6}
inline constexpr SetShape kInnerPairs = {12, 16, 2, 1};  // {2,6} x {2,6}
inline constexpr SetShape kEdgeQuads = {16, 32, 4, 2};   // {0,4} x odd
inline constexpr SetShape kMixedQuads = {32, 48, 4, 1};  // {2,6} x odd
inline constexpr SetShape kOddQuads = {48, 64, 4, 0};    // odd x odd
inline constexpr size_t kFirstPair = kEdgePairs.begin, kFirstQuad = kEdgeQuads.begin;

constexpr SetShape ShapeOf(size_t slot) {
  for (const SetShape& shape : {kRationals, kEdgePairs, kInnerPairs, kEdgeQuads, kMixedQuads}) {
    if (slot < shape.end) return shape;
  }
  return kOddQuads;
}

// The coefficient 8v + u of each slot. A set's leader has Y = (a, b, c, d). Multiplying both of its
// frequencies by 7, 3 and 5 gives the members (a, -b, -c, d), (a, c, -b, -d) and (a, -c, b, -d).
inline constexpr std::array<uint8_t, 64> kCoefficientOf = [] {
  constexpr size_t kLeaders[] = {000, 004, 040, 044, 002, 020, 042, 024, 022, 026, 001,
                                 010, 041, 014, 021, 023, 012, 032, 011, 013, 015, 017};
  constexpr size_t kMultipliers[] = {1, 7, 3, 5};
  const auto alias = [](size_t n) { return n % 16 > 8 ? 16 - n % 16 : n % 16; };
  std::array<uint8_t, 64> table{};
  size_t slot = 0;
  for (const size_t leader : kLeaders) {  // in octal, so the digits are v and u
    const size_t members = ShapeOf(slot).members;
    for (size_t m = 0; m < 4; m += 4 / members) {
      const size_t v = alias(leader / 8 * kMultipliers[m]);
      const size_t u = alias(leader % 8 * kMultipliers[m]);
      table[slot++] = static_cast<uint8_t>(8 * v + u);
    }
  }
  return table;
}();

inline constexpr std::array<uint8_t, 64> kSlotOf = [] {
  std::array<uint8_t, 64> table{};
  for (uint8_t slot = 0; slot < 64; ++slot) table[kCoefficientOf[slot]] = slot;
  return table;
}();

// Where one part of a coefficient's Y is kept: it is `factor` times the value in `slot`.
struct Part {
  uint8_t slot;
  int8_t factor;
};

// (Ya, Yb, Yc, Yd) of the coefficient in each slot.
inline constexpr std::array<std::array<Part, 4>, 64> kPartsOf = [] {
  std::array<std::array<Part, 4>, 64> table{};
  for (size_t slot = 0; slot < 64; ++slot) {
    const SetShape shape = ShapeOf(slot);
    const size_t first = slot - slot % shape.members;
    const size_t member = slot % shape.members * (4 / shape.members);
    const auto part = [&](size_t offset, int factor) {
      return Part{static_cast<uint8_t>(first + offset), static_cast<int8_t>(factor)};
    };
    const int bc = (member % 2 == 0 ? 1 : -1) * (1 << shape.log_factor);
    const int d = (member < 2 ? 1 : -1) * (1 << shape.log_factor);
    table[slot] = {part(0, 4 << shape.log_factor), part(0, 0), part(0, 0), part(0, 0)};
    if (shape.members > 1) table[slot][3] = part(shape.members - 1, d);
    if (shape.members == 4) {
      table[slot][1] = part(member < 2 ? 1 : 2, bc);
      table[slot][2] = member < 2 ? part(2, bc) : part(1, -bc);
    }
  }
  return table;
}();

}  // namespace exactdct

#endif  // EXACTDCT_KERNELS_TRANSFORM_SETS_H_
