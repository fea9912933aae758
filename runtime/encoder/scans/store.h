// What a picture's later passes need: lists of chunks of tokens or symbols, in pages that serve one
// picture after another.
#ifndef EXACTDCT_RUNTIME_ENCODER_SCANS_STORE_H_
#define EXACTDCT_RUNTIME_ENCODER_SCANS_STORE_H_

#include <atomic>
#include <span>

#include "kernels/entropy/entropy.h"
#include "runtime/encoder/check.h"
#include "runtime/encoder/memory.h"

namespace exactdct {

inline constexpr size_t kTokenBytes = sizeof(int16_t) + sizeof(uint8_t);

// The head of a stored chunk. After it come the values and then the positions of some MCUs' tokens,
// or in the cache of a progressive scan their symbols. No restart falls among them.
struct TokenChunk {
  TokenChunk* next;  // in the same list, or null
  uint32_t count;    // of tokens or symbols
  bool restarts;     // before them

  Symbol* symbols() { return reinterpret_cast<Symbol*>(this + 1); }
  Tokens tokens() {
    auto* values = reinterpret_cast<int16_t*>(this + 1);
    return {values, reinterpret_cast<uint8_t*>(values + count), count};
  }
};

// Threads may add chunks at once, each with its own cursor.
class ChunkStore {
 public:
  struct Cursor {
    uint8_t* next = nullptr;  // in a page that no other cursor has
    size_t room = 0;          // from there to the page's end
    uint64_t used = 0;        // bytes in all its chunks
  };

  // The most that the tokens and DC values of so many blocks can take.
  static uint64_t MaxBytes(uint64_t blocks);

  // The picture's count of blocks keeps a small picture's pages small.
  void Init(const Memory& memory, uint64_t blocks);

  // Forgets every chunk. No cursor may be used again.
  void Rewind();

  // With room for `count` entries. Null if there is no memory.
  TokenChunk* NewChunk(Cursor& cursor, size_t count, size_t bytes_each, bool restarts);

  // How several workers share the iMCU rows changes the need by up to a page each. If new pages
  // were needed since Rewind, this adds that many, so that a picture like this one will need none.
  void KeepSpare(size_t workers);

 private:
  // It is followed by page_bytes_ for chunks, and by the slack that a kernel may read.
  struct Page {
    Page* next;      // in all_
    size_t rewinds;  // of the store, when a cursor last took the page
  };

  Page* NewPage();
  bool OwnsItsPage(const Cursor& cursor) const;

  const Memory* memory_;
  size_t page_bytes_;  // the same for every page
  size_t rewinds_ = 0;
  std::atomic<Page*> all_;     // the newest first
  std::atomic<Page*> unused_;  // a tail of all_, whose pages no cursor has had since Rewind
  Page* newest_known_;         // all_, as Rewind or KeepSpare last saw it
};

// For each iMCU row, the first chunk of its list.
class ChunkLists {
 public:
  [[nodiscard]] bool Init(const Memory& memory, size_t imcu_rows) {
    firsts_ = memory.New<TokenChunk*>(imcu_rows);
    size_ = imcu_rows;
    return firsts_ != nullptr;
  }

  size_t size() const { return size_; }
  TokenChunk*& operator[](size_t imcu_row) const {
    EXACTDCT_CHECK(imcu_row < size_);
    return firsts_[imcu_row];
  }

 private:
  TokenChunk** firsts_ = nullptr;  // each is stale until this picture or scan has made its list
  size_t size_ = 0;
};

// Makes one iMCU row's list anew.
class ChunkAppender {
 public:
  ChunkAppender(ChunkStore& store, ChunkStore::Cursor& cursor, const ChunkLists& lists,
                size_t imcu_row)
      : store_(store), cursor_(cursor), link_(&lists[imcu_row]) {}

  void Append(const Tokens& tokens, bool restarts);
  void Append(std::span<const Symbol> symbols, bool restarts);

  // If not, memory ran out.
  bool is_whole() const { return link_ != nullptr; }

 private:
  TokenChunk* Link(size_t count, size_t bytes_each, bool restarts);

  ChunkStore& store_;
  ChunkStore::Cursor& cursor_;
  TokenChunk** link_;  // which is to point to the next chunk; null once a chunk has been lost
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_SCANS_STORE_H_
