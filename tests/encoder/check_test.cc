// The checks of sanitized builds can fail. This program has them in every build.
#include <gtest/gtest.h>

#include "runtime/encoder/files/heap.h"
#include "runtime/encoder/scans/dummy_blocks.h"
#include "runtime/encoder/scans/store.h"

namespace exactdct {
namespace {

TEST(Checks, NameTheirPlaceAndCondition) {
  int evaluations = 0;
  EXACTDCT_CHECK(++evaluations == 1);
  EXPECT_DEATH(EXACTDCT_CHECK(evaluations != 1), "check_test.cc:.*check failed: evaluations != 1");
}

TEST(Checks, CatchAnMcuThatHasOnlyDummyBlocks) {
  std::array<int16_t, 4> dc = {1, 2, 3, 4};
  McuGrid grid = {dc.data(), 4, 2, 2, 1, 2, 3, 1};
  AddDummyBlocks<1>(grid);
  EXPECT_EQ(dc, (std::array<int16_t, 4>{1, 2, 3, 3}));
  grid.real_columns = 2;
  EXPECT_DEATH(AddDummyBlocks<1>(grid), "check failed: .*real_columns");
}

// Its chunks would overwrite another cursor's, inside one allocation.
TEST(Checks, CatchACursorThatOutlivesItsPicture) {
  Heap heap;
  const Memory memory = heap.memory();
  ChunkStore store;
  store.Init(memory, 100);
  ChunkStore::Cursor cursor;
  ASSERT_NE(store.NewChunk(cursor, 64, kTokenBytes, false), nullptr);
  store.Rewind();
  EXPECT_DEATH(store.NewChunk(cursor, 64, kTokenBytes, false), "check failed: OwnsItsPage");
}

#ifdef EXACTDCT_SANITIZE
TEST(Checks, CatchAWriteIntoAnArraysPadding) {
  Heap heap;
  volatile uint8_t* const bytes = heap.memory().New<uint8_t>(32);
  bytes[31] = 1;
  EXPECT_DEATH(bytes[32] = 1, "use-after-poison");
}
#endif

}  // namespace
}  // namespace exactdct
