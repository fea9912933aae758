#include "runtime/encoder/scans/store.h"

#include <algorithm>
#include <cstring>
#include <utility>

namespace exactdct {
namespace {

constexpr size_t kTokenBytes = 3;

constexpr size_t PacketBytes(size_t count, size_t bytes_each = kTokenBytes) {
  return RoundUp(sizeof(Packet) + count * bytes_each, alignof(Packet));
}

// The end of a page may stay unused, so a page holds many of the largest packets.
constexpr size_t kPageBytes = 256 << 10;
static_assert(8 * PacketBytes(64 * kMostBlocks) < kPageBytes);

}  // namespace

void PacketStore::Init(const Memory& memory, size_t blocks) {
  memory_ = &memory;
  page_bytes_ = std::min(blocks, kPageBytes / PacketBytes(64)) * PacketBytes(64);
  all_ = nullptr;
  Rewind();
}

void PacketStore::Rewind() { unused_ = first_at_rewind_ = all_; }

PacketStore::Page* PacketStore::NewPage() {
  auto* bytes = memory_->New<uint8_t>(sizeof(Page) + page_bytes_ + kSlack * sizeof(Symbol));
  if (bytes == nullptr) return nullptr;
  auto* page = new (bytes) Page{all_};
  while (!all_.compare_exchange_weak(page->next, page)) continue;
  return page;
}

Packet* PacketStore::NewPacket(Cursor& cursor, size_t count, size_t bytes_each, bool restarts) {
  const size_t bytes = PacketBytes(count, bytes_each);
  if (bytes > page_bytes_) return nullptr;
  if (cursor.room < bytes) {
    Page* page = unused_;
    while (page != nullptr && !unused_.compare_exchange_weak(page, page->next)) continue;
    if (page == nullptr) page = NewPage();
    if (page == nullptr) return nullptr;
    cursor = {reinterpret_cast<uint8_t*>(page + 1), page_bytes_, cursor.used};
  }
  auto* packet = new (cursor.next) Packet{nullptr, static_cast<uint32_t>(count), restarts};
  cursor = {cursor.next + bytes, cursor.room - bytes, cursor.used + bytes};
  return packet;
}

Packet* PacketStore::Append(Cursor& cursor, const Tokens& tokens, bool restarts) {
  Packet* packet = NewPacket(cursor, tokens.count, kTokenBytes, restarts);
  if (packet == nullptr) return nullptr;
  std::memcpy(packet->tokens().values, tokens.values, tokens.count * sizeof(int16_t));
  std::memcpy(packet->tokens().positions, tokens.positions, tokens.count);
  return packet;
}

Packet* PacketStore::Append(Cursor& cursor, std::span<const Symbol> symbols, bool restarts) {
  Packet* packet = NewPacket(cursor, symbols.size(), sizeof(Symbol), restarts);
  if (packet != nullptr) std::copy(symbols.begin(), symbols.end(), packet->symbols());
  return packet;
}

void PacketStore::KeepSpare(size_t threads) {
  if (all_ == first_at_rewind_) return;
  for (size_t i = 0; i < threads; ++i) NewPage();
}

void SymbolRecorder::Add(std::span<const Symbol> symbols) {
  if (link_ == nullptr || symbols.empty()) return;
  Packet* packet = *link_ = store_.Append(cursor_, symbols, std::exchange(restarts_, false));
  link_ = packet != nullptr ? &packet->next : nullptr;
}

bool DcPlane::Init(const Memory& memory, const Frame& frame, size_t component) {
  across_ = frame.components[component].across;
  down_ = frame.components[component].down;
  blocks_across_ = frame.BlocksAcross(component);
  blocks_down_ = frame.BlocksDown(component);
  stride_ = frame.McusAcross() * across_;
  values_ = memory.New<int16_t>(stride_ * frame.Rows() * down_);
  return values_ != nullptr;
}

void DcPlane::FillMcus(size_t row) const {
  for (size_t y = row * down_; y < (row + 1) * down_; ++y) {
    int16_t* dc = BlockRow(y);
    if (y < blocks_down_) {
      std::fill(dc + blocks_across_, dc + stride_, dc[blocks_across_ - 1]);
      continue;
    }
    for (size_t x = 0; x < stride_; x += across_) {
      std::fill_n(dc + x, across_, BlockRow(y - 1)[x + across_ - 1]);
    }
  }
}

}  // namespace exactdct
