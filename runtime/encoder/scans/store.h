// What a picture's later passes need: its tokens, at three bytes each, and for progressive scans
// each block's DC and the symbols of one scan.
#ifndef EXACTDCT_RUNTIME_ENCODER_SCANS_STORE_H_
#define EXACTDCT_RUNTIME_ENCODER_SCANS_STORE_H_

#include <array>
#include <atomic>
#include <span>

#include "runtime/encoder/memory.h"
#include "runtime/encoder/scans/layout.h"

namespace exactdct {

// It is followed by some symbols, or the values and then the positions of some MCUs' tokens.
// No restart falls among them.
struct TokenChunk {
  TokenChunk* next;  // in the same iMCU row
  uint32_t count;
  bool restarts;  // before them

  Symbol* symbols() { return reinterpret_cast<Symbol*>(this + 1); }
  Tokens tokens() {
    auto* values = reinterpret_cast<int16_t*>(this + 1);
    return {values, reinterpret_cast<uint8_t*>(values + count), count};
  }
};

// Threads may append at once, each with its own cursor. Pages serve one picture after another.
class ChunkStore {
 public:
  struct Cursor {
    uint8_t* next = nullptr;
    size_t room = 0;
    uint64_t used = 0;  // bytes in all its chunks
  };

  void Init(const Memory& memory, size_t blocks);

  // Forgets every chunk. No cursor may be used again.
  void Rewind();

  // Null if there is no memory.
  TokenChunk* Append(Cursor& cursor, const Tokens& tokens, bool restarts);
  TokenChunk* Append(Cursor& cursor, std::span<const Symbol> symbols, bool restarts);

  // How threads share the iMCU rows changes the need by up to a page each. If the last picture
  // needed new pages, this adds that many, so that a picture like it will need none.
  void KeepSpare(size_t threads);

 private:
  struct Page {
    Page* next;
  };

  Page* NewPage();
  TokenChunk* NewChunk(Cursor& cursor, size_t count, size_t bytes_each, bool restarts);

  const Memory* memory_;
  size_t page_bytes_;
  std::atomic<Page*> all_, unused_;  // the second is a tail of the first
  Page* first_at_rewind_;
};

// Lists the symbols that were counted, so that packing need not make them again.
class SymbolRecorder {
 public:
  SymbolRecorder(ChunkStore& store, ChunkStore::Cursor& cursor, TokenChunk** list)
      : store_(store), cursor_(cursor), link_(list) {}

  void Restart() { restarts_ = true; }
  void Add(std::span<const Symbol> symbols);
  bool is_whole() const { return link_ != nullptr; }  // or else there was no memory

 private:
  ChunkStore& store_;
  ChunkStore::Cursor& cursor_;
  TokenChunk** link_;
  bool restarts_ = false;
};

// One component's DC values, with those of the blocks that only fill an MCU.
class DcPlane {
 public:
  [[nodiscard]] bool Init(const Memory& memory, const Frame& frame, size_t component);

  int16_t* BlockRow(size_t y) const { return values_ + y * stride_; }

  // Once an iMCU row's own blocks are there.
  void AddDummyBlocks(size_t imcu_row) const;

 private:
  int16_t* values_;
  size_t stride_, h_samp_, v_samp_, width_in_blocks_, height_in_blocks_;
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_SCANS_STORE_H_
