// The functions of exactdct_encode.h.
#include <atomic>
#include <cstdlib>
#include <utility>

#include "exactdct_encode.h"
#include "kernels/simd/builtins.h"
#include "runtime/encoder/files/file_encoder.h"
#include "runtime/encoder/files/markers.h"
#include "runtime/encoder/files/size_limit.h"
#include "runtime/encoder/settings/checks.h"

namespace exactdct {
namespace {

// All of an encoder's memory, as a list to which any thread may add.
class Heap {
 public:
  Memory memory() { return {Allocate, this}; }

  void Free() {
    for (Block* block = blocks_; block != nullptr;) std::free(std::exchange(block, block->next));
  }

 private:
  struct Block {
    Block* next;
  };

  static void* Allocate(void* owner, size_t bytes) {
    std::atomic<Block*>& blocks = static_cast<Heap*>(owner)->blocks_;
    auto* block = static_cast<Block*>(std::malloc(sizeof(Block) + bytes));
    if (block == nullptr) return nullptr;
    block->next = blocks;
    while (!blocks.compare_exchange_weak(block->next, block)) continue;
    return block + 1;
  }

  std::atomic<Block*> blocks_ = nullptr;
};

exactdct_status ReadSettings(const exactdct_encode_settings* given,
                             exactdct_encode_settings* settings) {
  if (given == nullptr) return EXACTDCT_ERROR_NULL_POINTER;
  // When the struct grows, accept each earlier size here and keep the defaults for the rest.
  if (given->size != sizeof(*settings)) return EXACTDCT_ERROR_SETTINGS_SIZE;
  *settings = *given;
  return EXACTDCT_OK;
}

size_t Clamped(uint64_t size) { return static_cast<size_t>(std::min<uint64_t>(size, SIZE_MAX)); }

}  // namespace
}  // namespace exactdct

using namespace exactdct;

struct exactdct_encoder {
  exactdct_status Init(const exactdct_encode_settings& settings);
  exactdct_status CheckLines(Lines* lines) const;

  Heap heap;
  Memory memory = heap.memory();
  FileEncoder* file = nullptr;
  SizeLimit* limit = nullptr;
  Sink sink;
  size_t planes = 0;
  std::array<size_t, 3> line_bytes = {};
  size_t next_row = 0;
};

exactdct_status exactdct_encoder::Init(const exactdct_encode_settings& settings) {
  planes = FormatOf(settings).planes;
  for (size_t i = 0; i < planes; ++i) line_bytes[i] = LineBytes(settings, i);
  if (PreambleBytes(settings) > PTRDIFF_MAX) return EXACTDCT_ERROR_SIZE_OVERFLOW;
  const size_t preamble_bytes = Clamped(PreambleBytes(settings));
  auto* preamble = memory.New<uint8_t>(preamble_bytes);
  file = memory.New<FileEncoder>();
  if (preamble == nullptr || file == nullptr) return EXACTDCT_ERROR_NO_MEMORY;
  WritePreamble(settings, preamble);
  const exactdct_status status = file->Init(settings, {preamble, preamble_bytes}, memory);
  if (status != EXACTDCT_OK || settings.max_size == 0) return status;
  limit = memory.New<SizeLimit>();
  return limit != nullptr ? limit->Init(settings, preamble_bytes, *file, memory)
                          : EXACTDCT_ERROR_NO_MEMORY;
}

// Also works out the strides that are left to us.
exactdct_status exactdct_encoder::CheckLines(Lines* lines) const {
  const size_t height = file->frame().height;
  if ((lines->first != 0 && lines->first != next_row) || lines->count == 0 ||
      lines->count > height - lines->first || (limit != nullptr && lines->count != height)) {
    return EXACTDCT_ERROR_ROWS;
  }
  for (size_t i = 0; i < planes; ++i) {
    if (lines->pixels.planes[i] == nullptr) return EXACTDCT_ERROR_NULL_POINTER;
    ptrdiff_t& stride = lines->pixels.strides[i];
    if (stride == 0) stride = static_cast<ptrdiff_t>(line_bytes[i]);
    const size_t step = stride < 0 ? 0 - static_cast<size_t>(stride) : static_cast<size_t>(stride);
    if (step < line_bytes[i]) return EXACTDCT_ERROR_SHORT_STRIDE;
    size_t span = 0;
    if (!CheckedMultiply(step, lines->count, &span) || span > PTRDIFF_MAX) {
      return EXACTDCT_ERROR_SIZE_OVERFLOW;
    }
  }
  return EXACTDCT_OK;
}

exactdct_status exactdct_encode_defaults(exactdct_encode_settings* settings, size_t size) {
  if (settings == nullptr) return EXACTDCT_ERROR_NULL_POINTER;
  // When the struct grows, accept each earlier size here, and write no more than that.
  if (size != sizeof(*settings)) return EXACTDCT_ERROR_SETTINGS_SIZE;
  *settings = DefaultSettings();
  return EXACTDCT_OK;
}

exactdct_status exactdct_encoder_create(const exactdct_encode_settings* given,
                                        exactdct_encoder** result) {
  if (result == nullptr) return EXACTDCT_ERROR_NULL_POINTER;
  exactdct_encode_settings settings;
  if (const exactdct_status status = ReadSettings(given, &settings)) return status;
  if (const exactdct_status status = CheckSettings(settings)) return status;
  void* bytes = std::malloc(sizeof(exactdct_encoder));
  if (bytes == nullptr) return EXACTDCT_ERROR_NO_MEMORY;
  auto* encoder = new (bytes) exactdct_encoder;
  if (const exactdct_status status = encoder->Init(settings)) {
    exactdct_encoder_destroy(encoder);
    return status;
  }
  *result = encoder;
  return EXACTDCT_OK;
}

void exactdct_encoder_destroy(exactdct_encoder* encoder) {
  if (encoder != nullptr) encoder->heap.Free();
  std::free(encoder);
}

exactdct_status exactdct_encode_rows(exactdct_encoder* encoder, const exactdct_pixels* pixels,
                                     size_t first_row, size_t rows, exactdct_output* output) {
  if (encoder == nullptr || pixels == nullptr || output == nullptr ||
      (output->write == nullptr && output->buffer == nullptr && output->capacity != 0)) {
    return EXACTDCT_ERROR_NULL_POINTER;
  }
  Lines lines = {*pixels, first_row, rows};
  if (const exactdct_status status = encoder->CheckLines(&lines)) return status;
  Sink& sink = encoder->sink;
  sink.Begin(*output, first_row == 0 ? 0 : sink.size());
  uint64_t smallest = 0;
  exactdct_status status = encoder->limit != nullptr
                               ? encoder->limit->Encode(lines, sink, &smallest)
                               : encoder->file->Encode(lines, sink);
  if (status == EXACTDCT_OK) status = sink.End();
  output->size = Clamped(status == EXACTDCT_ERROR_SIZE_LIMIT ? smallest : sink.delivered());
  encoder->next_row = status == EXACTDCT_OK ? first_row + rows : 0;
  return status;
}

exactdct_status exactdct_encode(const void* pixels, int format, size_t width, size_t height,
                                ptrdiff_t stride, int quality, void* out, size_t capacity,
                                size_t* size) {
  if (size == nullptr) return EXACTDCT_ERROR_NULL_POINTER;
  exactdct_encode_settings settings = DefaultSettings();
  settings.width = width;
  settings.height = height;
  settings.format = format;
  settings.quality = quality;
  exactdct_encoder* encoder = nullptr;
  exactdct_output output = {out, capacity, nullptr, nullptr, 0};
  exactdct_status status = exactdct_encoder_create(&settings, &encoder);
  if (status == EXACTDCT_OK) {
    const exactdct_pixels plane = {{pixels}, {stride}};
    status = encoder->planes == 1 ? exactdct_encode_rows(encoder, &plane, 0, height, &output)
                                  : EXACTDCT_ERROR_PIXEL_FORMAT;
  }
  exactdct_encoder_destroy(encoder);
  *size = output.size;
  return status;
}

// A code has at most 16 bits, and is followed by precision + 2 bits, or one more for DC. A zero, or
// the end of a block, costs less than the coefficient in its place would. Progressive scans spread
// a coefficient's bits but add none, save an end of band in each of a block's four AC scans.
// Stuffing may double it all. In each of a block's six scans, a restart adds four bytes.
size_t exactdct_encode_bound(size_t width, size_t height, const exactdct_encode_settings* given) {
  exactdct_encode_settings settings = DefaultSettings();
  if (given != nullptr && ReadSettings(given, &settings) != EXACTDCT_OK) return 0;
  if (given == nullptr) settings.sampling = EXACTDCT_SAMPLING_444;
  settings.width = width;
  settings.height = height;
  std::array<exactdct_plan, 2> plans;
  if (CheckSettings(settings) != EXACTDCT_OK || InitPlans(settings, plans) != EXACTDCT_OK) return 0;
  if (given == nullptr) {  // 4:4:4 has the most blocks once the picture fills whole MCUs of 4:2:0
    settings.width = RoundUp(width, 16);
    settings.height = RoundUp(height, 16);
  }
  const Frame frame = FrameOf(settings, plans.data());
  const size_t bits = 64 * (18 + static_cast<size_t>(settings.precision)) + 1;
  const bool restarts = settings.restart_mcus != 0 || settings.restart_rows != 0;
  const uint64_t block_bytes = DivideUp(2 * (frame.progressive ? bits + 4 * 16 : bits), 8) +
                               (restarts ? (frame.progressive ? 6 * 4 : 4) : 0);
  uint64_t bytes = PreambleBytes(settings) + frame.scans.size() * (kMostHeaderBytes + 2) + 2 +
                   block_bytes * frame.BlocksInRow() * frame.Rows();
  if (settings.max_size != 0) bytes = std::min<uint64_t>(bytes, settings.max_size);
  return bytes <= PTRDIFF_MAX ? Clamped(bytes) : 0;
}

exactdct_status exactdct_encode_compact_tables(int quality, int sampling, uint16_t luma[64],
                                               uint16_t chroma[64]) {
  if (luma == nullptr || chroma == nullptr) return EXACTDCT_ERROR_NULL_POINTER;
  exactdct_encode_settings settings = DefaultSettings();
  settings.width = settings.height = settings.compact = 1;
  settings.quality = quality;
  settings.sampling = sampling;
  if (const exactdct_status status = CheckSettings(settings)) return status;
  const QuantTables tables = TablesOf(settings);
  std::copy(tables.luma.begin(), tables.luma.end(), luma);
  std::copy(tables.chroma.begin(), tables.chroma.end(), chroma);
  return EXACTDCT_OK;
}
