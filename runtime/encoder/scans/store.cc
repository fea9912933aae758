#include "runtime/encoder/scans/store.h"

#include <algorithm>
#include <cstring>

#include "runtime/encoder/frame.h"

namespace exactdct {
namespace {

constexpr size_t ChunkBytes(size_t count, size_t bytes_each = kTokenBytes) {
  return RoundUp(sizeof(TokenChunk) + count * bytes_each, alignof(TokenChunk));
}

// The end of a page may stay unused, so a page holds many of the largest chunks.
constexpr size_t kPageBytes = 256 << 10;
static_assert(8 * ChunkBytes(64 * kMaxChunkBlocks) < kPageBytes);

}  // namespace

// A block takes 64 tokens, a DC, and with a restart before it a chunk of its own. An eighth more
// covers the unused ends of pages.
uint64_t ChunkStore::MaxBytes(uint64_t blocks) {
  return blocks * (64 * kTokenBytes + sizeof(int16_t) + sizeof(TokenChunk)) * 9 / 8;
}

void ChunkStore::Init(const Memory& memory, uint64_t blocks) {
  memory_ = &memory;
  page_bytes_ =
      static_cast<size_t>(std::min<uint64_t>(blocks, kPageBytes / ChunkBytes(64))) * ChunkBytes(64);
  all_ = nullptr;
  Rewind();
}

void ChunkStore::Rewind() {
  unused_ = newest_known_ = all_;
  ++rewinds_;
}

ChunkStore::Page* ChunkStore::NewPage() {
  auto* bytes = memory_->New<uint8_t>(sizeof(Page) + page_bytes_ + kSlack * sizeof(Symbol));
  if (bytes == nullptr) return nullptr;
  auto* page = new (bytes) Page{all_, 0};
  while (!all_.compare_exchange_weak(page->next, page)) continue;
  return page;
}

// A cursor that outlived Rewind would fail this, and would share its page with another.
bool ChunkStore::OwnsItsPage(const Cursor& cursor) const {
  const auto* page = reinterpret_cast<Page*>(cursor.next + cursor.room - page_bytes_) - 1;
  return page->rewinds == rewinds_;
}

TokenChunk* ChunkStore::NewChunk(Cursor& cursor, size_t count, size_t bytes_each, bool restarts) {
  const size_t bytes = ChunkBytes(count, bytes_each);
  if (bytes > page_bytes_) return nullptr;
  if (cursor.room < bytes) {
    Page* page = unused_;
    while (page != nullptr && !unused_.compare_exchange_weak(page, page->next)) continue;
    if (page == nullptr) {
      page = NewPage();
      if (page == nullptr) return nullptr;
      // A cursor that has filled one page will probably fill the next.
      if (cursor.used != 0 && memory_->prefault != nullptr) memory_->prefault(page, page_bytes_);
    }
    page->rewinds = rewinds_;
    cursor = {reinterpret_cast<uint8_t*>(page + 1), page_bytes_, cursor.used};
  }
  EXACTDCT_CHECK(OwnsItsPage(cursor));
  auto* chunk = new (cursor.next) TokenChunk{nullptr, static_cast<uint32_t>(count), restarts};
  cursor = {cursor.next + bytes, cursor.room - bytes, cursor.used + bytes};
  return chunk;
}

void ChunkStore::KeepSpare(size_t workers) {
  if (workers == 1 || all_ == newest_known_) return;
  for (size_t i = 0; i < workers; ++i) NewPage();
  newest_known_ = all_;
}

TokenChunk* ChunkAppender::Link(size_t count, size_t bytes_each, bool restarts) {
  if (link_ == nullptr) return nullptr;
  TokenChunk* const chunk = *link_ = store_.NewChunk(cursor_, count, bytes_each, restarts);
  link_ = chunk != nullptr ? &chunk->next : nullptr;
  return chunk;
}

void ChunkAppender::Append(const Tokens& tokens, bool restarts) {
  TokenChunk* const chunk = Link(tokens.count, kTokenBytes, restarts);
  if (chunk == nullptr) return;
  EXACTDCT_CHECK(chunk->tokens().positions + tokens.count <= cursor_.next);
  std::memcpy(chunk->tokens().values, tokens.values, tokens.count * sizeof(int16_t));
  std::memcpy(chunk->tokens().positions, tokens.positions, tokens.count);
}

void ChunkAppender::Append(std::span<const Symbol> symbols, bool restarts) {
  TokenChunk* const chunk = Link(symbols.size(), sizeof(Symbol), restarts);
  if (chunk == nullptr) return;
  EXACTDCT_CHECK(reinterpret_cast<uint8_t*>(chunk->symbols() + symbols.size()) <= cursor_.next);
  std::memcpy(chunk->symbols(), symbols.data(), symbols.size_bytes());
}

}  // namespace exactdct
