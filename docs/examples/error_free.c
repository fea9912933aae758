/* Error-free output: prints (Ya, Yb, Yc, Yd) of each coefficient, and the F that they stand for. */
#include <exactdct.h>
#include <math.h>
#include <stdio.h>

static double k(int n) { return n == 0 ? 1 : sqrt(2) * cos(n * acos(-1) / 16); }

int main(void) {
  uint8_t block[64];
  for (int i = 0; i < 64; ++i) block[i] = (uint8_t)(i * i % 251);

  int32_t out[64][4];
  exactdct_plan* plan = NULL;
  exactdct_status status = exactdct_plan_error_free(NULL, &plan);
  if (status == EXACTDCT_OK) {
    status = exactdct_transform_blocks(plan, block, sizeof block, 1, out, sizeof out);
  }
  exactdct_plan_destroy(plan);
  if (status != EXACTDCT_OK) {
    fprintf(stderr, "%s\n", exactdct_status_message(status));
    return 1;
  }

  const double z1 = sqrt(2 + sqrt(2)) + sqrt(2 - sqrt(2));
  const double z2 = sqrt(2 + sqrt(2)) - sqrt(2 - sqrt(2));
  for (int i = 0; i < 64; ++i) {
    const int32_t* y = out[i];
    const double f = (y[0] + y[1] * z1 + y[2] * z2 + y[3] * z1 * z2) / (128 * k(i / 8) * k(i % 8));
    printf("%7ld %7ld %7ld %7ld %15.9f\n", (long)y[0], (long)y[1], (long)y[2], (long)y[3], f);
  }
  return 0;
}
