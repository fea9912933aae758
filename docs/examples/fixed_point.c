/* Unquantised output: 8 F, the scale of FFmpeg's DCT, for a block of 9-bit residuals. */
#include <exactdct.h>
#include <stdio.h>
#include <string.h>

int main(void) {
  int16_t residuals[64];
  for (int i = 0; i < 64; ++i) residuals[i] = (int16_t)(i * i % 511 - 255);
  uint8_t fraction_bits[64];
  memset(fraction_bits, 3, sizeof fraction_bits);
  exactdct_options options = exactdct_default_options();
  options.sample_type = EXACTDCT_SAMPLE_S16;
  options.sample_bits = 9;

  int32_t out[64];
  exactdct_plan* plan = NULL;
  exactdct_status status = exactdct_plan_fixed_point(fraction_bits, &options, &plan);
  if (status == EXACTDCT_OK) {
    status = exactdct_transform_blocks(plan, residuals, sizeof residuals, 1, out, sizeof out);
  }
  exactdct_plan_destroy(plan);
  if (status != EXACTDCT_OK) {
    fprintf(stderr, "%s\n", exactdct_status_message(status));
    return 1;
  }

  for (int i = 0; i < 64; ++i) printf("%7ld%s", (long)out[i], i % 8 == 7 ? "\n" : "");
  return 0;
}
