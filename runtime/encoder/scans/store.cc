#include "runtime/encoder/scans/store.h"

#include <algorithm>
#include <cstring>
#include <utility>

namespace exactdct {
namespace {

constexpr size_t kTokenBytes = 3;

constexpr size_t ChunkBytes(size_t count, size_t bytes_each = kTokenBytes) {
  return RoundUp(sizeof(TokenChunk) + count * bytes_each, alignof(TokenChunk));
}

// The end of a page may stay unused, so a page holds many of the largest chunks.
constexpr size_t kPageBytes = 256 << 10;
static_assert(8 * ChunkBytes(64 * kMaxChunkBlocks) < kPageBytes);

}  // namespace

void ChunkStore::Init(const Memory& memory, size_t blocks) {
  memory_ = &memory;
  page_bytes_ = std::min(blocks, kPageBytes / ChunkBytes(64)) * ChunkBytes(64);
  all_ = nullptr;
  Rewind();
}

void ChunkStore::Rewind() { unused_ = first_at_rewind_ = all_; }

ChunkStore::Page* ChunkStore::NewPage() {
  auto* bytes = memory_->New<uint8_t>(sizeof(Page) + page_bytes_ + kSlack * sizeof(Symbol));
  if (bytes == nullptr) return nullptr;
  auto* page = new (bytes) Page{all_};
  while (!all_.compare_exchange_weak(page->next, page)) continue;
  return page;
}

TokenChunk* ChunkStore::NewChunk(Cursor& cursor, size_t count, size_t bytes_each, bool restarts) {
  const size_t bytes = ChunkBytes(count, bytes_each);
  if (bytes > page_bytes_) return nullptr;
  if (cursor.room < bytes) {
    Page* page = unused_;
    while (page != nullptr && !unused_.compare_exchange_weak(page, page->next)) continue;
    if (page == nullptr) page = NewPage();
    if (page == nullptr) return nullptr;
    cursor = {reinterpret_cast<uint8_t*>(page + 1), page_bytes_, cursor.used};
  }
  auto* chunk = new (cursor.next) TokenChunk{nullptr, static_cast<uint32_t>(count), restarts};
  cursor = {cursor.next + bytes, cursor.room - bytes, cursor.used + bytes};
  return chunk;
}

TokenChunk* ChunkStore::Append(Cursor& cursor, const Tokens& tokens, bool restarts) {
  TokenChunk* chunk = NewChunk(cursor, tokens.count, kTokenBytes, restarts);
  if (chunk == nullptr) return nullptr;
  std::memcpy(chunk->tokens().values, tokens.values, tokens.count * sizeof(int16_t));
  std::memcpy(chunk->tokens().positions, tokens.positions, tokens.count);
  return chunk;
}

TokenChunk* ChunkStore::Append(Cursor& cursor, std::span<const Symbol> symbols, bool restarts) {
  TokenChunk* chunk = NewChunk(cursor, symbols.size(), sizeof(Symbol), restarts);
  if (chunk != nullptr) std::copy(symbols.begin(), symbols.end(), chunk->symbols());
  return chunk;
}

void ChunkStore::KeepSpare(size_t threads) {
  if (all_ == first_at_rewind_) return;
  for (size_t i = 0; i < threads; ++i) NewPage();
}

void SymbolRecorder::Add(std::span<const Symbol> symbols) {
  if (link_ == nullptr || symbols.empty()) return;
  TokenChunk* chunk = *link_ = store_.Append(cursor_, symbols, std::exchange(restarts_, false));
  link_ = chunk != nullptr ? &chunk->next : nullptr;
}

bool DcPlane::Init(const Memory& memory, const Frame& frame, size_t component) {
  h_samp_ = frame.components[component].h_samp;
  v_samp_ = frame.components[component].v_samp;
  width_in_blocks_ = frame.WidthInBlocks(component);
  height_in_blocks_ = frame.HeightInBlocks(component);
  stride_ = frame.McusPerRow() * h_samp_;
  values_ = memory.New<int16_t>(stride_ * frame.ImcuRows() * v_samp_);
  return values_ != nullptr;
}

void DcPlane::AddDummyBlocks(size_t imcu_row) const {
  for (size_t y = imcu_row * v_samp_; y < (imcu_row + 1) * v_samp_; ++y) {
    int16_t* dc = BlockRow(y);
    if (y < height_in_blocks_) {
      std::fill(dc + width_in_blocks_, dc + stride_, dc[width_in_blocks_ - 1]);
      continue;
    }
    for (size_t x = 0; x < stride_; x += h_samp_) {
      std::fill_n(dc + x, h_samp_, BlockRow(y - 1)[x + h_samp_ - 1]);
    }
  }
}

}  // namespace exactdct
