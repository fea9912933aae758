/* Quantised output: transforms a 20x10 plane, and prints the top row of each block. */
#include <exactdct.h>
#include <stdio.h>

enum { kWidth = 20, kHeight = 10, kBlocks = ((kWidth + 7) / 8) * ((kHeight + 7) / 8) };

int main(void) {
  uint8_t plane[kHeight][kWidth];
  for (int y = 0; y < kHeight; ++y) {
    for (int x = 0; x < kWidth; ++x) plane[y][x] = (uint8_t)(10 * x + 3 * y);
  }
  uint16_t divisors[64];
  for (int i = 0; i < 64; ++i) divisors[i] = 4;

  int16_t out[kBlocks][64];
  exactdct_plan* plan = NULL;
  exactdct_status status = exactdct_plan_quantised(divisors, NULL, &plan);
  if (status == EXACTDCT_OK) {
    status = exactdct_transform_plane(plan, plane, sizeof plane, kWidth, kHeight, sizeof plane[0],
                                      out, sizeof out, /*threads=*/0);
  }
  exactdct_plan_destroy(plan);
  if (status != EXACTDCT_OK) {
    fprintf(stderr, "%s\n", exactdct_status_message(status));
    return 1;
  }

  for (int block = 0; block < kBlocks; ++block) {
    for (int u = 0; u < 8; ++u) printf("%5d%s", out[block][u], u == 7 ? "\n" : "");
  }
  return 0;
}
