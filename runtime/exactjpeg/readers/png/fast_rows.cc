#include "runtime/exactjpeg/readers/png/fast_rows.h"

#ifdef EXACTDCT_HAVE_ISAL
#include <isa-l/crc.h>
#include <isa-l/igzip_lib.h>

#include "runtime/exactjpeg/readers/png/unfilter.h"

namespace exactjpeg {
namespace {

class IsalRows final : public FastPngRows {
 public:
  IsalRows(InputFile& input, uint64_t chunk_size, size_t width, size_t pixel_size)
      : input_(input), chunk_left_(chunk_size), size_(width * pixel_size), pixel_size_(pixel_size) {
    isal_inflate_init(&stream_);
    stream_.crc_flag = ISAL_ZLIB;
  }

  const uint8_t* Next() override {
    above_.swap(row_);
    const bool whole = Inflate(1 + size_) && stream_.avail_out == 0;
    return whole && Unfilter(filtered_.data(), above_.data(), row_.data(), size_, pixel_size_)
               ? row_.data()
               : nullptr;
  }

  bool EndsWell() override {
    const bool ends = Inflate(1) && stream_.avail_out == 1;
    return ends && stream_.avail_in == 0 && stream_.read_in_length < 8 && !Refill() &&
           chunks_ended_;
  }

 private:
  static constexpr uint64_t kMaxRead = 64 << 10;

  // Until there are `count` bytes in filtered_, or the stream ends. False on a fault.
  bool Inflate(size_t count) {
    stream_.next_out = filtered_.data();
    stream_.avail_out = static_cast<uint32_t>(count);
    while (isal_inflate(&stream_) == ISAL_DECOMP_OK) {
      if (stream_.avail_out == 0 || stream_.block_state == ISAL_BLOCK_FINISH) return true;
      if (stream_.avail_in == 0 && !Refill()) break;
    }
    return false;
  }

  // Gives the stream more of the IDAT chunks. False after the last one, or at a wrong CRC.
  bool Refill() {
    while (chunk_left_ == 0) {
      const std::string_view frame = input_.PeekAt(offset_, 12);  // a CRC, a length and a name
      if (BigEndian(frame, 0, 4) != crc_) return false;
      chunks_ended_ = Slice(frame, 8) != "IDAT";
      if (chunks_ended_) return false;
      offset_ += frame.size();
      chunk_left_ = BigEndian(frame, 4, 4);
      crc_ = kCrcOfName;
    }
    const std::string_view data = input_.PeekAt(offset_, std::min(chunk_left_, kMaxRead));
    offset_ += data.size();
    chunk_left_ -= data.size();
    crc_ = crc32_gzip_refl(crc_, BytesOf(data), data.size());
    stream_.next_in = const_cast<uint8_t*>(BytesOf(data));
    stream_.avail_in = static_cast<uint32_t>(data.size());
    return !data.empty();
  }

  static constexpr uint32_t kCrcOfName = 0x35af061e;  // of "IDAT"

  InputFile& input_;
  uint64_t offset_ = 0;  // of the first byte that the stream has not been given
  uint64_t chunk_left_;
  uint32_t crc_ = kCrcOfName;  // of the current chunk, up to offset_
  bool chunks_ended_ = false;
  size_t size_, pixel_size_;
  Bytes filtered_ = Bytes(1 + size_ + kMaxPngPixelSize), above_ = filtered_, row_ = filtered_;
  inflate_state stream_ = {};
};

}  // namespace

std::unique_ptr<FastPngRows> FastPngRows::Make(InputFile& input, uint64_t chunk_size, size_t width,
                                               size_t pixel_size) {
#ifdef __x86_64__
  if (!__builtin_cpu_supports("sse4.2")) return nullptr;
#endif
  return std::make_unique<IsalRows>(input, chunk_size, width, pixel_size);
}

}  // namespace exactjpeg
#else
auto exactjpeg::FastPngRows::Make(InputFile&, uint64_t, size_t, size_t)
    -> std::unique_ptr<FastPngRows> {
  return nullptr;
}
#endif
