// A flaw of the entropy coder. This definition wraps the product's, which the build renames.
#include <algorithm>

#include "kernels/entropy/huffman.h"
#include "tests/mutants/mutant.h"

namespace exactdct {

decltype(OptimalTable) SoundOptimalTable;

// The table is as good, and any decoder reads the file, but its bytes are no longer libjpeg's.
HuffmanTable OptimalTable(const Histogram& histogram) {
  if (!HasFlaw("ties_to_the_smaller_value")) return SoundOptimalTable(histogram);
  Histogram mirrored;
  std::ranges::reverse_copy(histogram, mirrored.begin());
  HuffmanTable table = SoundOptimalTable(mirrored);
  uint8_t* value = table.values.data();
  for (const uint8_t codes : table.codes_of_length) {
    for (size_t i = 0; i < codes; ++i) value[i] = 255 - value[i];
    std::sort(value, value + codes);
    value += codes;
  }
  return table;
}

}  // namespace exactdct
