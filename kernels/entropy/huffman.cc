#include "kernels/entropy/huffman.h"

#include <algorithm>

namespace exactdct {
namespace {

// A value beyond the real ones takes the code of all ones, which T.81 forbids.
constexpr size_t kReserved = 256;

// Only counts that grow as fast as the Fibonacci numbers make a tree deep, and F(93) > 2^63.
constexpr size_t kDeepest = 93;

// The depth of each value in Huffman's tree, or zero. A subtree is known by one of its values.
std::array<uint8_t, kReserved + 1> Depths(const Histogram& histogram) {
  struct Subtree {
    uint64_t count;
    uint16_t value, node;
  };
  std::array<Subtree, kReserved + 1> sorted;  // the next to be merged is last
  size_t left = 0;
  const auto insert = [&](const Subtree& tree) {
    const auto follows = [&](const Subtree& other) {
      return other.count != tree.count ? other.count < tree.count : other.value > tree.value;
    };
    size_t i = left++;
    for (; i > 0 && follows(sorted[i - 1]); --i) sorted[i] = sorted[i - 1];
    sorted[i] = tree;
  };
  for (uint16_t value = 0; value < kReserved; ++value) {
    if (histogram[value] != 0) insert({histogram[value], value, value});
  }
  insert({1, kReserved, kReserved});

  std::array<uint16_t, 2 * kReserved + 1> parent = {};
  uint16_t nodes = kReserved + 1;
  for (; left > 1; ++nodes) {
    const Subtree first = sorted[--left], second = sorted[--left];
    parent[first.node] = parent[second.node] = nodes;
    insert({first.count + second.count, first.value, nodes});
  }
  std::array<uint8_t, 2 * kReserved + 1> depth = {};
  for (size_t node = nodes; node-- > 0;) {
    if (parent[node] != 0) depth[node] = static_cast<uint8_t>(depth[parent[node]] + 1);
  }
  std::array<uint8_t, kReserved + 1> of_values;
  std::copy_n(depth.begin(), of_values.size(), of_values.begin());
  return of_values;
}

}  // namespace

void AddDcCounts(const SymbolCounts& counts, size_t table_pair, Histogram* histogram) {
  for (size_t size = 0; size < 16; ++size) {
    (*histogram)[size] += counts[SymbolIndex(table_pair, kDcRow, size)];
  }
}

void AddAcCounts(const SymbolCounts& counts, size_t table_pair, Histogram* histogram) {
  for (size_t run = 0; run < kDcRow; ++run) {
    uint64_t total = 0;
    for (size_t size = 0; size < 16; ++size) {
      const uint64_t count = counts[SymbolIndex(table_pair, run, size)];
      (*histogram)[run % 16 * 16 + size] += count;
      total += count;
    }
    (*histogram)[kZrl.index] += run / 16 * total;
  }
}

HuffmanTable OptimalTable(const Histogram& histogram) {
  const std::array<uint8_t, kReserved + 1> depths = Depths(histogram);
  std::array<size_t, kDeepest + 1> of_length = {}, next = {};
  for (size_t value = 0; value < kReserved; ++value) ++of_length[depths[value]];
  for (size_t length = 1; length < kDeepest; ++length) {
    next[length + 1] = next[length] + of_length[length];
  }
  HuffmanTable table = {};
  for (size_t value = 0; value < kReserved; ++value) {
    if (depths[value] != 0) table.values[next[depths[value]]++] = static_cast<uint8_t>(value);
  }

  // Figure K.3: of two longest codes, one takes their prefix and one moves below a shorter code.
  ++of_length[depths[kReserved]];
  for (size_t length = kDeepest; length > 16; --length) {
    for (; of_length[length] > 0; of_length[length] -= 2) {
      size_t shorter = length - 2;
      while (of_length[shorter] == 0) --shorter;
      ++of_length[length - 1];
      --of_length[shorter];
      of_length[shorter + 1] += 2;
    }
  }
  size_t longest = 16;
  while (of_length[longest] == 0) --longest;
  --of_length[longest];
  for (size_t i = 0; i < 16; ++i) table.codes_of_length[i] = static_cast<uint8_t>(of_length[i + 1]);
  return table;
}

}  // namespace exactdct
