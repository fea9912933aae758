#include "bench/speed/rows/reference.h"

#include <cmath>
#include <numbers>

#include "tests/oracle/oracle.h"

namespace bench {
namespace {

using Matrix = std::array<double, 64>;

// F is a sum of 64 terms, each a sample under 2^12 times two entries of the basis. An entry is at
// most 1/2, and off by under 2^-46, which costs under 2^-28 in all. The roundings on the way to
// F / Q, each of a value under 2^16, cost far less. This margin is 2^8 times that.
constexpr double kMargin = 0x1p-20;

Matrix Basis() {
  Matrix basis;
  for (int n = 0; n < 8; ++n) {
    for (int x = 0; x < 8; ++x) {
      basis[8 * n + x] = std::cos((2 * x + 1) * n * std::numbers::pi / 16) / std::sqrt(n ? 4 : 8);
    }
  }
  return basis;
}

// Transforms each row into a column.
Matrix Pass(const Matrix& in) {
  static const Matrix basis = Basis();
  Matrix out = {};
  for (int i = 0; i < 64; ++i) {
    for (int x = 0; x < 8; ++x) out[i] += basis[i / 8 * 8 + x] * in[i % 8 * 8 + x];
  }
  return out;
}

void ForwardDct(j_compress_ptr cinfo, jpeg_component_info* component, JSAMPARRAY rows,
                JBLOCKROW out, JDIMENSION first_row, JDIMENSION first_column, JDIMENSION blocks) {
  for (JDIMENSION n = 0; n < blocks; ++n) {
    support::Block samples;
    for (int i = 0; i < 64; ++i) {
      samples[i] = rows[first_row + i / 8][first_column + 8 * n + i % 8] - 128;
    }
    ReferenceDct(samples, cinfo->quant_tbl_ptrs[component->quant_tbl_no]->quantval, out[n]);
  }
}

}  // namespace

void ReferenceDct(const support::Block& samples, const uint16_t divisors[64], int16_t out[64]) {
  Matrix values;
  std::copy(samples.begin(), samples.end(), values.begin());
  values = Pass(Pass(values));
  bool certain = true;
  for (int i = 0; i < 64; ++i) {
    const double quotient = values[i] / divisors[i];
    out[i] = static_cast<int16_t>(std::lround(quotient));
    if (std::abs(quotient - out[i]) > 0.5 - kMargin) certain = false;
  }
  if (certain) return;
  const oracle::Spectrum spectrum = oracle::Dct(samples);
  for (int i = 0; i < 64; ++i) {
    if (std::abs(spectrum[i].value - values[i]) > kMargin / 256) {
      throw std::logic_error("the reference's doubles are further from the oracle than it allows");
    }
    out[i] = static_cast<int16_t>(spectrum[i].Round(divisors[i]));
  }
}

void AttachReference(j_compress_ptr cinfo) { cinfo->fdct->forward_DCT = ForwardDct; }

}  // namespace bench
