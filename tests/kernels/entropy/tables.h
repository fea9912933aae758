// Legal Huffman tables that no encoder would choose.
#ifndef EXACTDCT_TESTS_KERNELS_ENTROPY_TABLES_H_
#define EXACTDCT_TESTS_KERNELS_ENTROPY_TABLES_H_

#include <algorithm>
#include <numeric>

#include "tests/support/blocks.h"
#include "tests/support/jpeg.h"

namespace support {

// With a code for each of the 16 DC values or the 256 AC values, of lengths up to 16.
inline JHUFF_TBL RandomTable(Random& random, bool is_ac) {
  const int count = is_ac ? 256 : 16, shortest = random.Between(1, 15);
  JHUFF_TBL table = {};
  std::iota(table.huffval, table.huffval + count, 0);
  int room = 0xFFFF;  // in codes of 16 bits, less that of all ones
  for (int i = 0; i < count; ++i) {
    std::swap(table.huffval[i], table.huffval[random.Between(i, count - 1)]);
    int length = i == 0 ? shortest : random.Between(shortest, 16);
    while (room - (1 << (16 - length)) < count - 1 - i) ++length;
    room -= 1 << (16 - length);
    ++table.bits[length];
  }
  return table;
}

// The short codes go to sizes that 8-bit samples never have. The rest are long, and mostly ones.
inline JHUFF_TBL LongestCodes(bool is_ac) {
  JHUFF_TBL table = {};
  const int count = is_ac ? 256 : 16, unused = is_ac ? 8 : 4;
  std::iota(table.huffval, table.huffval + count, 0);
  std::stable_sort(table.huffval, table.huffval + count,
                   [](int a, int b) { return a % 16 > b % 16; });
  std::fill_n(table.bits + 1, unused, 1);
  table.bits[16] = count - unused;
  return table;
}

}  // namespace support

#endif  // EXACTDCT_TESTS_KERNELS_ENTROPY_TABLES_H_
