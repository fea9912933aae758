/* A video encoder's inner loop: codes macroblocks of residuals, with a quantiser scale that follows
 * a budget. For each macroblock it prints the scale and the six blocks' levels, in zigzag order. */
#include <exactdct.h>
#include <stdio.h>

enum { kMaxScale = 31, kMacroblocks = 12, kBudget = 60 /* nonzero levels in a macroblock */ };

/* A plan is immutable, so make one for each scale, once. */
static exactdct_status make_plans(exactdct_plan* plans[kMaxScale + 1]) {
  exactdct_options options = exactdct_default_options();
  options.sample_type = EXACTDCT_SAMPLE_S16;
  options.sample_bits = 9; /* differences of 8-bit samples */
  options.dead_zone = 1;
  exactdct_status status = EXACTDCT_OK;
  for (int scale = 1; scale <= kMaxScale && status == EXACTDCT_OK; ++scale) {
    uint16_t divisors[64];
    for (int i = 0; i < 64; ++i) {
      divisors[i] = (uint16_t)(2 * scale);
    }
    status = exactdct_plan_zigzag(divisors, &options, &plans[scale]);
  }
  return status;
}

/* Stands for a source less its prediction: four blocks of luma, and two of chroma. */
static void make_residuals(int macroblock, int16_t residuals[6][64]) {
  for (int i = 0; i < 6 * 64; ++i) {
    residuals[i / 64][i % 64] = (int16_t)((i * i + 7 * macroblock) % 41 - 20);
  }
}

int main(void) {
  exactdct_plan* plans[kMaxScale + 1] = {NULL};
  exactdct_status status = make_plans(plans);
  int scale = 8;
  for (int macroblock = 0; macroblock < kMacroblocks && status == EXACTDCT_OK; ++macroblock) {
    int16_t residuals[6][64], levels[6][64];
    make_residuals(macroblock, residuals);
    status = exactdct_transform_blocks(plans[scale], residuals, sizeof residuals, 6, levels,
                                       sizeof levels);
    if (status != EXACTDCT_OK) break;

    int nonzero = 0;
    printf("%d", scale);
    for (int i = 0; i < 6 * 64; ++i) {
      printf(" %d", levels[i / 64][i % 64]);
      nonzero += levels[i / 64][i % 64] != 0;
    }
    printf("\n");
    if (nonzero > kBudget && scale < kMaxScale) ++scale;
    if (nonzero < kBudget && scale > 1) --scale;
  }

  for (int i = 1; i <= kMaxScale; ++i) {
    exactdct_plan_destroy(plans[i]);
  }
  if (status != EXACTDCT_OK) fprintf(stderr, "%s\n", exactdct_status_message(status));
  return status == EXACTDCT_OK ? 0 : 1;
}
