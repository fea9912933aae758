/* Truncated output, for a codec that quantises for itself. Its integer quantiser then gives exactly
 * round(F / Q). On rounded output it would round twice, and sometimes be wrong. */
#include <exactdct.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { kFractionBits = 3, kDivisor = 2 };

static long quantise(long value) {
  const long step = (long)kDivisor << kFractionBits;
  const long magnitude = (labs(value) + step / 2) / step;
  return value < 0 ? -magnitude : magnitude;
}

int main(void) {
  uint8_t samples[64], fraction_bits[64];
  for (int i = 0; i < 64; ++i) samples[i] = (uint8_t)(i * i % 251);
  memset(fraction_bits, kFractionBits, sizeof fraction_bits);

  int32_t out[2][64];
  for (int rounds = 0; rounds < 2; ++rounds) {
    exactdct_plan* plan = NULL;
    exactdct_status status = rounds ? exactdct_plan_fixed_point(fraction_bits, NULL, &plan)
                                    : exactdct_plan_truncated(fraction_bits, NULL, &plan);
    if (status == EXACTDCT_OK) {
      status = exactdct_transform_blocks(plan, samples, sizeof samples, 1, out[rounds],
                                         sizeof out[rounds]);
    }
    exactdct_plan_destroy(plan);
    if (status != EXACTDCT_OK) {
      fprintf(stderr, "%s\n", exactdct_status_message(status));
      return 1;
    }
  }

  puts("# exact, and rounded twice");
  for (int i = 0; i < 64; ++i) printf("%5ld %5ld\n", quantise(out[0][i]), quantise(out[1][i]));
  return 0;
}
