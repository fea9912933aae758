// The Huffman tables of T.81 K.3.
#ifndef EXACTDCT_RUNTIME_ENCODER_SCANS_STANDARD_TABLES_H_
#define EXACTDCT_RUNTIME_ENCODER_SCANS_STANDARD_TABLES_H_

#include <algorithm>
#include <initializer_list>

#include "kernels/entropy/huffman.h"

namespace exactdct {

// In K.3's tables, the values that are not listed follow in rising order.
constexpr HuffmanTable StandardTable(bool is_ac, const std::array<uint8_t, 16>& codes_of_length,
                                     std::initializer_list<uint8_t> listed) {
  HuffmanTable table = {codes_of_length, {}};
  auto next = std::copy(listed.begin(), listed.end(), table.values.begin());
  for (size_t value = 0; value < 256; ++value) {
    const bool occurs = is_ac ? value % 16 >= 1 && value % 16 <= 10 : value <= 11;
    if (occurs && std::count(listed.begin(), listed.end(), value) == 0) {
      *next++ = static_cast<uint8_t>(value);
    }
  }
  return table;
}

// For luma and for chroma.
inline constexpr HuffmanTable kStandardDc[] = {
    StandardTable(false, {0, 1, 5, 1, 1, 1, 1, 1, 1}, {}),
    StandardTable(false, {0, 3, 1, 1, 1, 1, 1, 1, 1, 1, 1}, {})};
inline constexpr HuffmanTable kStandardAc[] = {
    StandardTable(true, {0, 2, 1, 3, 3, 2, 4, 3, 5, 5, 4, 4, 0, 0, 1, 125},
                  {0x01, 0x02, 0x03, 0x00, 0x04, 0x11, 0x05, 0x12, 0x21, 0x31, 0x41, 0x06, 0x13,
                   0x51, 0x61, 0x07, 0x22, 0x71, 0x14, 0x32, 0x81, 0x91, 0xA1, 0x08, 0x23, 0x42,
                   0xB1, 0xC1, 0x15, 0x52, 0xD1, 0xF0, 0x24, 0x33, 0x62, 0x72, 0x82}),
    StandardTable(
        true, {0, 2, 1, 2, 4, 4, 3, 4, 7, 5, 4, 4, 0, 1, 2, 119},
        {0x00, 0x01, 0x02, 0x03, 0x11, 0x04, 0x05, 0x21, 0x31, 0x06, 0x12, 0x41, 0x51, 0x07, 0x61,
         0x71, 0x13, 0x22, 0x32, 0x81, 0x08, 0x14, 0x42, 0x91, 0xA1, 0xB1, 0xC1, 0x09, 0x23, 0x33,
         0x52, 0xF0, 0x15, 0x62, 0x72, 0xD1, 0x0A, 0x16, 0x24, 0x34, 0xE1, 0x25, 0xF1})};
static_assert(kStandardAc[0].values[kStandardAc[0].Size() - 1] == 0xFA);
static_assert(kStandardAc[1].values[kStandardAc[1].Size() - 1] == 0xFA);

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_SCANS_STANDARD_TABLES_H_
