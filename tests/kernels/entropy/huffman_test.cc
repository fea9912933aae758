// Tables against libjpeg's, and packing and stuffing against a writer of single bits.
#include "kernels/entropy/huffman.h"

#include <gtest/gtest.h>

#include <cmath>

#include "kernels/entropy/codes.h"
#include "kernels/entropy/entropy.h"
#include "tests/kernels/entropy/tables.h"
#include "tests/kernels/targets.h"
#include "tests/support/guarded.h"

// libjpeg exports these, but does not install their header.
extern "C" {
struct DerivedTable {
  unsigned code[256];
  char length[256];
};
void jpeg_gen_optimal_table(j_compress_ptr cinfo, JHUFF_TBL* table, long counts[257]);
void jpeg_make_c_derived_tbl(j_compress_ptr cinfo, boolean is_dc, int number, DerivedTable** table);
}

namespace exactdct {
namespace {

using namespace support;

HuffmanTable Ours(const JHUFF_TBL& theirs) {
  HuffmanTable table;
  std::copy_n(theirs.bits + 1, 16, table.codes_of_length.begin());
  std::ranges::copy(theirs.huffval, table.values.begin());
  return table;
}

// Throws unless libjpeg takes the table.
DerivedTable Derive(const JHUFF_TBL& table, bool is_ac) {
  Compressor cinfo;
  cinfo.SetDefaults(1, 1, JCS_GRAYSCALE);
  *(is_ac ? cinfo.ac_huff_tbl_ptrs : cinfo.dc_huff_tbl_ptrs)[0] = table;
  DerivedTable derived, *pointer = &derived;
  jpeg_make_c_derived_tbl(&cinfo, !is_ac, 0, &pointer);
  return derived;
}

void ExpectLibjpegsTable(const Histogram& histogram) {
  Compressor cinfo;
  long counts[257] = {};
  std::ranges::copy(histogram, counts);
  JHUFF_TBL theirs = {};
  jpeg_gen_optimal_table(&cinfo, &theirs, counts);
  const HuffmanTable table = OptimalTable(histogram), expected = Ours(theirs);
  ASSERT_TRUE(table.codes_of_length == expected.codes_of_length &&
              std::equal(table.values.data(), table.values.data() + table.Size(), theirs.huffval))
      << "not libjpeg's table";
}

TEST(OptimalTables, AreLibjpegsForRandomCounts) {
  for (uint32_t seed = 0; seed < 2000 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Histogram histogram = {};
    const int most_bits = random.Between(0, 21);  // few bits give many ties
    for (int left = random.Between(1, 1 << random.Between(0, 10)); left > 0; --left) {
      histogram[random.Between(0, 255)] = random.Between(1, 1 << random.Between(0, most_bits));
    }
    ExpectLibjpegsTable(histogram);
  }
}

// The counts that make the deepest tree.
Histogram Fibonacci(size_t values) {
  Histogram histogram = {1, 2};
  for (size_t i = 2; i < values; ++i) histogram[i] = histogram[i - 1] + histogram[i - 2];
  return histogram;
}

TEST(OptimalTables, AreLibjpegsForExtremeCounts) {
  // No scan has more values. With 255, a count of libjpeg's can overflow.
  for (size_t values = 1; values <= 254 && !HasFailure(); ++values) {
    SCOPED_TRACE(values);
    for (const uint64_t count : {1, 2, 3000000}) {
      Histogram histogram = {};
      std::fill_n(histogram.rbegin(), values, count);
      ExpectLibjpegsTable(histogram);
    }
    if (values <= 32) ExpectLibjpegsTable(Fibonacci(values));
  }
}

// libjpeg gives up on trees deeper than 32, and goes wrong on counts over 10^9.
TEST(OptimalTables, AreLegalAndWholeBeyondLibjpegsLimits) {
  for (size_t values = 33; values <= 88; ++values) {
    const HuffmanTable table = OptimalTable(Fibonacci(values));
    JHUFF_TBL theirs = {};
    std::ranges::copy(table.codes_of_length, theirs.bits + 1);
    std::ranges::copy(table.values, theirs.huffval);
    const DerivedTable derived = Derive(theirs, true);
    ASSERT_EQ(table.Size(), values);
    ASSERT_EQ(derived.length[0], 16);
    ASSERT_TRUE(std::is_sorted(derived.length, derived.length + values, std::greater()));
    ASSERT_GT(derived.length[values - 1], 0);
  }
}

TEST(Codes, AreRefusedWhereLibjpegRefusesThem) {
  const auto codes = std::make_unique<HuffmanCodes>();
  size_t refusals = 0;
  for (uint32_t seed = 0; seed < 1000; ++seed) {
    Random random(seed);
    const bool is_ac = seed % 2 == 0;
    JHUFF_TBL theirs = RandomTable(random, is_ac);
    UINT8 &from = theirs.bits[random.Between(1, 16)], &to = theirs.bits[random.Between(1, 16)];
    if (from != 0 && !random.OneIn(4)) --from;
    if (!random.OneIn(4)) ++to;
    if (random.OneIn(4)) theirs.huffval[random.Between(0, 15)] = random.Between(0, 17);
    const HuffmanTable table = Ours(theirs);
    if (FillTablePair(is_ac ? kNoTable : table, is_ac ? table : kNoTable, seed % kMaxTablePairs,
                      codes.get())) {
      ASSERT_NO_THROW(Derive(theirs, is_ac)) << seed;
    } else {
      ASSERT_THROW(Derive(theirs, is_ac), std::runtime_error) << seed;
      ++refusals;
    }
  }
  EXPECT_NEAR(static_cast<double>(refusals), 500, 400);
}

struct Bits {
  void Put(uint32_t value, size_t length) {
    for (; length-- > 0; ++count) {
      if (count % 8 == 0) bytes.push_back(0);
      bytes.back() |= (value >> length & 1) << (7 - count % 8);
    }
  }
  void PutCode(const DerivedTable& table, size_t value) {
    Put(table.code[value], static_cast<unsigned char>(table.length[value]));
  }

  Bytes bytes;
  size_t count = 0;
};

// Four pairs of tables, and symbols of every kind with the bits that they must give.
struct Message {
  explicit Message(Random& random) {
    DerivedTable dc[kMaxTablePairs], ac[kMaxTablePairs];
    for (size_t table_pair = 0; table_pair < kMaxTablePairs; ++table_pair) {
      const bool longest = random.OneIn(4);
      const JHUFF_TBL dc_table = longest ? LongestCodes(false) : RandomTable(random, false);
      const JHUFF_TBL ac_table = longest ? LongestCodes(true) : RandomTable(random, true);
      const HuffmanTable our_dc = Ours(dc_table), our_ac = Ours(ac_table);
      EXPECT_TRUE(FillTablePair(our_dc, our_ac, table_pair, &codes));
      dc[table_pair] = Derive(dc_table, false);
      ac[table_pair] = Derive(ac_table, true);
    }
    const int most_size = random.Between(1, 15), most_run = random.OneIn(2) ? 15 : 62;
    for (int left = random.Between(1, 300); left > 0; --left) {
      const size_t table_pair = random.Between(0, kMaxTablePairs - 1),
                   size = random.Between(0, most_size);
      const bool is_dc = random.OneIn(5);
      const size_t run = is_dc ? kDcRow : random.Between(0, size == 0 ? 14 : most_run);
      const size_t length = is_dc || size != 0 ? size : run;  // an end of bands has `run` bits
      const auto extra = static_cast<uint16_t>(random.Between(0, (1 << length) - 1));
      symbols.push_back({static_cast<uint16_t>(SymbolIndex(table_pair, run, size)), extra});
      for (size_t i = 0; i < run / 16 && !is_dc; ++i) bits.PutCode(ac[table_pair], 0xF0);
      bits.PutCode(is_dc ? dc[table_pair] : ac[table_pair], is_dc ? size : run % 16 * 16 + size);
      bits.Put(extra, length);
    }
  }

  HuffmanCodes codes;
  std::vector<Symbol> symbols;
  Bits bits;
};

TEST(Packing, GivesEachSymbolsCodeAndBits) {
  for (uint32_t seed = 0; seed < 300; ++seed) {
    Random random(seed);
    const auto message = std::make_unique<Message>(random);
    const auto& [codes, symbols, bits] = *message;
    for (const Target target : KernelTargets()) {
      const Guarded in((symbols.size() + kSlack) * sizeof(Symbol)), out(bits.bytes.size() + kSlack);
      auto* const first = reinterpret_cast<Symbol*>(in.data());
      std::fill_n(std::ranges::copy(symbols, first).out, kSlack, Symbol{0xFFFF, 0xFFFF});
      BitWriter writer = {out.data(), 0, 0};
      for (int done = 0, count = 0; done < std::ssize(symbols); done += count) {
        count = random.Between(0, static_cast<int>(symbols.size()) - done);
        ASSERT_TRUE(EntropyKernelFor(target).pack(first + done, count, codes, &writer));
      }
      ASSERT_EQ(8 * (writer.next - out.data()) + writer.count, bits.count);
      *writer.next &= 0xFF00 >> writer.count;
      ASSERT_TRUE(std::equal(bits.bytes.begin(), bits.bytes.end(), out.data()))
          << NameOf(target) << ", seed " << seed;
    }
  }
}

TEST(Stuffing, ShiftsAndFollowsEachFfWithZero) {
  Random random(1);
  for (size_t i = 0; i < 8 * 200; ++i) {
    const size_t shift = i % 8, count = i / 8;
    const int rarity = 1 << random.Between(0, 6);
    const Guarded in(1 + count + kSlack), out(2 * count + kSlack);
    for (size_t k = 0; k < 1 + count + kSlack; ++k) {
      in.data()[k] = random.OneIn(rarity) ? 0xFF : random.Between(0, 255) | random.Between(0, 255);
    }
    Bytes expected;
    for (size_t k = 0; k < count; ++k) {
      expected.push_back((in.data()[k] << 8 | in.data()[k + 1]) >> shift);
      if (expected.back() == 0xFF) expected.push_back(0);
    }
    for (const Target target : KernelTargets()) {
      std::fill_n(out.data(), 2 * count, 0x55);
      uint8_t* end = EntropyKernelFor(target).stuff(in.data() + 1, count, shift, out.data());
      ASSERT_TRUE(Bytes(out.data(), end) == expected) << NameOf(target) << ", case " << i;
    }
  }
}

}  // namespace
}  // namespace exactdct
