// The paper's "combinational block": from the 16 doubly encoded components of a coefficient to
//
//   Ya = aa + 4 (bb + cc) + 8 dd              Yb = ab + ba + 2 (bd + cd + db + dc)
//   Yc = ac + ca + 2 (bd - cd + db - dc)      Yd = ad + bb + bc + cb - cc + da
//
// for the leader of each set, less the set's common factors (sets.h). Y needs n + 8 bits at most.
// In the names below, the first letter is the column form and the second the row form.
#if defined(EXACTDCT_KERNELS_TRANSFORM_FOLD_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_TRANSFORM_FOLD_INL_H_
#undef EXACTDCT_KERNELS_TRANSFORM_FOLD_INL_H_
#else
#define EXACTDCT_KERNELS_TRANSFORM_FOLD_INL_H_
#endif

#include <cstddef>

#include "kernels/transform/passes-inl.h"
#include "kernels/transform/sets.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

template <class V>
HWY_INLINE constexpr V Twice(const V& v) {
  return v + v;
}

// One frequency is 0 or 4, so there is nothing to add. `kStep` walks the forms of the other.
template <size_t kStep, class V>
HWY_INLINE constexpr void FoldEdgePair(const V* line, V* pair) {
  pair[0] = line[kP * kStep];
  pair[1] = line[kQ * kStep];
}

template <size_t kStep, class V>
HWY_INLINE constexpr void FoldEdgeQuad(const V* line, V* quad) {
  quad[0] = line[kR * kStep];
  quad[1] = line[kS * kStep];
  quad[2] = line[kT * kStep];
  quad[3] = line[kW * kStep];
}

// Leaders 22 and 26.
template <class V>
HWY_INLINE constexpr void FoldInnerPairs(const V* forms, V* y) {
  const V pp2 = Twice(forms[8 * kP + kP]), qq = forms[8 * kQ + kQ];
  const V pq2 = Twice(forms[8 * kP + kQ]), qp2 = Twice(forms[8 * kQ + kP]);
  y[0] = pp2 + qq;
  y[1] = qp2 + pq2;
  y[2] = pp2 - qq;
  y[3] = qp2 - pq2;
}

// Leaders 21 and 23, or their transposes.
template <size_t kStep, class V>
HWY_INLINE constexpr void FoldMixedQuads(const V* p, const V* q, V* y) {
  const V pr2 = Twice(p[kR * kStep]), pw2 = Twice(p[kW * kStep]);
  const V ps2 = Twice(p[kS * kStep]), pt2 = Twice(p[kT * kStep]);
  const V qr2 = Twice(q[kR * kStep]), qw = q[kW * kStep];
  const V q_sum = q[kS * kStep] + q[kT * kStep], q_diff = q[kS * kStep] - q[kT * kStep];
  y[0] = pr2 + qw;
  y[1] = ps2 + q_sum;
  y[2] = pt2 + q_diff;
  y[3] = qr2 + pw2;
  y[4] = pr2 - qw;
  y[5] = pt2 - q_diff;
  y[6] = q_sum - ps2;
  y[7] = qr2 - pw2;
}

// Leaders 11, 13, 15 and 17.
template <class V>
HWY_INLINE constexpr void FoldOddQuads(const V* forms, V* y) {
  const V *r = forms + 8 * kR, *s = forms + 8 * kS, *t = forms + 8 * kT, *w = forms + 8 * kW;
  V *y11 = y, *y13 = y + 4, *y15 = y + 8, *y17 = y + 12;

  const V rr4 = ShiftLeft<2>(r[kR]), ww2 = Twice(w[kW]);
  const V a_sum = rr4 + ww2, a_diff = rr4 - ww2, trace = s[kS] + t[kT], skew = s[kT] - t[kS];
  y11[0] = a_sum + trace;
  y17[0] = a_sum - trace;
  y13[0] = a_diff + skew;
  y15[0] = a_diff - skew;

  const V rs2 = Twice(r[kS]), rt2 = Twice(r[kT]), sr2 = Twice(s[kR]), tr2 = Twice(t[kR]);
  const V row_sum = w[kS] + w[kT], row_diff = w[kS] - w[kT];
  const V column_sum = s[kW] + t[kW], column_diff = s[kW] - t[kW];
  const V rs_plus = Twice(rs2 + row_sum), sr_plus = Twice(sr2 + column_sum);
  const V rt_plus = Twice(rt2 + row_diff), tr_plus = Twice(tr2 + column_diff);
  const V rs_minus = Twice(rs2 - row_sum), sr_minus = Twice(sr2 - column_sum);
  const V rt_minus = Twice(rt2 - row_diff), tr_minus = Twice(tr2 - column_diff);
  y11[1] = sr_plus + rs_plus;
  y17[1] = sr_plus - rs_plus;
  y11[2] = tr_plus + rt_plus;
  y17[2] = tr_plus - rt_plus;
  y13[1] = sr_minus + rt_minus;
  y15[1] = sr_minus - rt_minus;
  y13[2] = tr_minus - rs_minus;
  y15[2] = tr_minus + rs_minus;

  const V d_sum = ShiftLeft<2>(w[kR] + r[kW]), d_diff = ShiftLeft<2>(w[kR] - r[kW]);
  const V cross = s[kT] + t[kS], split = s[kS] - t[kT];
  const V cross_plus = cross + split, cross_minus = cross - split;
  y11[3] = d_sum + cross_plus;
  y17[3] = d_sum - cross_plus;
  y13[3] = d_diff + cross_minus;
  y15[3] = d_diff - cross_minus;
}

// The sets fall into three groups, each of which needs only some of the row forms.
template <class V>
HWY_INLINE constexpr void FoldRationalRows(const V* forms, V* y) {
  EXACTDCT_UNROLL
  for (size_t e = kE0; e <= kE4; ++e) {
    y[e] = forms[8 * kE0 + e];
    y[2 + e] = forms[8 * kE4 + e];
    FoldEdgePair<8>(forms + e, y + kEdgePairs.begin + 4 * e + 2);
    FoldEdgeQuad<8>(forms + e, y + kEdgeQuads.begin + 8 * e + 4);
  }
}

template <class V>
HWY_INLINE constexpr void FoldEvenRows(const V* forms, V* y) {
  FoldEdgePair<1>(forms + 8 * kE0, y + kEdgePairs.begin);
  FoldEdgePair<1>(forms + 8 * kE4, y + kEdgePairs.begin + 4);
  FoldInnerPairs(forms, y + kInnerPairs.begin);
  FoldMixedQuads<8>(forms + kP, forms + kQ, y + kMixedQuads.begin + 8);
}

template <class V>
HWY_INLINE constexpr void FoldOddRows(const V* forms, V* y) {
  FoldEdgeQuad<1>(forms + 8 * kE0, y + kEdgeQuads.begin);
  FoldEdgeQuad<1>(forms + 8 * kE4, y + kEdgeQuads.begin + 8);
  FoldMixedQuads<1>(forms + 8 * kP, forms + 8 * kQ, y + kMixedQuads.begin);
  FoldOddQuads(forms, y + kOddQuads.begin);
}

template <class V>
HWY_INLINE constexpr void Fold(const V* HWY_RESTRICT forms, V* HWY_RESTRICT y) {
  FoldRationalRows(forms, y);
  FoldEvenRows(forms, y);
  FoldOddRows(forms, y);
}

// The column pass and then the fold, a group at a time, so that the forms stay in registers.
template <class V>
HWY_INLINE constexpr void ColumnPassAndFold(const V* HWY_RESTRICT rows, V* HWY_RESTRICT y) {
  V forms[64];
  EXACTDCT_UNROLL
  for (size_t form = 0; form < 8; ++form) {
    AiPass<8>(rows + form, forms + form);
    if (form == kE4) FoldRationalRows(forms, y);
    if (form == kQ) FoldEvenRows(forms, y);
  }
  FoldOddRows(forms, y);
}

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
