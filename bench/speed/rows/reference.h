// The oracle's coefficients, without its cost: MPFR decides only the blocks that doubles cannot.
#ifndef EXACTDCT_BENCH_SPEED_ROWS_REFERENCE_H_
#define EXACTDCT_BENCH_SPEED_ROWS_REFERENCE_H_

#include "tests/support/blocks.h"
#include "tests/support/jpeg.h"

namespace bench {

void ReferenceDct(const support::Block& samples, const uint16_t divisors[64], int16_t out[64]);

// Call after jpeg_start_compress, for 8-bit samples.
void AttachReference(j_compress_ptr cinfo);

}  // namespace bench

#endif  // EXACTDCT_BENCH_SPEED_ROWS_REFERENCE_H_
