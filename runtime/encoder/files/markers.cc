#include "runtime/encoder/files/markers.h"

#include <algorithm>
#include <initializer_list>
#include <string_view>

#include "kernels/pipeline/zigzag.h"
#include "runtime/encoder/settings/checks.h"

namespace exactdct {
namespace {

enum Marker : uint8_t {
  kBaselineFrame = 0xC0,
  kExtendedFrame = 0xC1,
  kProgressiveFrame = 0xC2,
  kHuffmanTable = 0xC4,
  kStartOfImage = 0xD8,
  kStartOfScan = 0xDA,
  kQuantisationTable = 0xDB,
  kRestartInterval = 0xDD,
  kJfif = 0xE0,
  kIcc = 0xE2
};

constexpr std::string_view kJfifName("JFIF\0\1\1", 7);  // with its version
constexpr std::string_view kIccName("ICC_PROFILE\0", 12);

struct Writer {
  void Bytes(std::initializer_list<size_t> values) {
    for (const size_t value : values) *next++ = static_cast<uint8_t>(value);
  }
  void Word(size_t value) { Bytes({value >> 8, value}); }
  void Copy(const void* data, size_t size) {
    next = std::copy_n(static_cast<const uint8_t*>(data), size, next);
  }
  void Begin(size_t marker, size_t size) {
    Bytes({0xFF, marker});
    Word(size + 2);
  }

  uint8_t* next;
};

// Returns whether it needs 16 bits.
bool WriteQuantisationTable(size_t number, const Settings& settings, Writer& out) {
  const bool wide = *std::max_element(settings.divisor.begin(), settings.divisor.end()) > UINT8_MAX;
  out.Begin(kQuantisationTable, wide ? 129 : 65);
  out.Bytes({(wide ? 16 : 0) + number});
  for (const uint8_t i : kZigzag) {
    wide ? out.Word(settings.divisor[i]) : out.Bytes({settings.divisor[i]});
  }
  return wide;
}

void WriteFrameHeader(const Frame& frame, Writer& out) {
  const auto bits = static_cast<size_t>(frame.FirstPlan().tables.settings.bits);
  bool extended = bits != 8;
  for (size_t i = 0; i < std::min<size_t>(frame.count, 2); ++i) {
    extended |= WriteQuantisationTable(i, frame.components[i].plan->tables.settings, out);
  }
  out.Begin(frame.progressive ? kProgressiveFrame
            : extended        ? kExtendedFrame
                              : kBaselineFrame,
            6 + 3 * frame.count);
  out.Bytes({bits});
  out.Word(frame.height);
  out.Word(frame.width);
  out.Bytes({frame.count});
  for (size_t i = 0; i < frame.count; ++i) {
    const Component& component = frame.components[i];
    out.Bytes({i + 1, 16 * component.across + component.down, std::min<size_t>(i, 1)});
  }
}

void WriteHuffmanTable(size_t number, const HuffmanTable& table, Writer& out) {
  out.Begin(kHuffmanTable, 17 + table.Size());
  out.Bytes({number});
  out.Copy(table.codes_of_length.data(), 16);
  out.Copy(table.values.data(), table.Size());
}

// In K.3's tables, the values that are not listed follow in rising order.
constexpr HuffmanTable StandardTable(bool is_ac, const std::array<uint8_t, 16>& codes_of_length,
                                     std::initializer_list<uint8_t> listed) {
  HuffmanTable table = {codes_of_length, {}};
  auto next = std::copy(listed.begin(), listed.end(), table.values.begin());
  for (size_t value = 0; value < 256; ++value) {
    const bool occurs = is_ac ? value % 16 >= 1 && value % 16 <= 10 : value <= 11;
    if (occurs && std::count(listed.begin(), listed.end(), value) == 0)
      *next++ = static_cast<uint8_t>(value);
  }
  return table;
}

constexpr HuffmanTable kStandardDc[] = {
    StandardTable(false, {0, 1, 5, 1, 1, 1, 1, 1, 1}, {}),
    StandardTable(false, {0, 3, 1, 1, 1, 1, 1, 1, 1, 1, 1}, {})};
constexpr HuffmanTable kStandardAc[] = {
    StandardTable(true, {0, 2, 1, 3, 3, 2, 4, 3, 5, 5, 4, 4, 0, 0, 1, 125},
                  {0x01, 0x02, 0x03, 0x00, 0x04, 0x11, 0x05, 0x12, 0x21, 0x31, 0x41, 0x06, 0x13,
                   0x51, 0x61, 0x07, 0x22, 0x71, 0x14, 0x32, 0x81, 0x91, 0xA1, 0x08, 0x23, 0x42,
                   0xB1, 0xC1, 0x15, 0x52, 0xD1, 0xF0, 0x24, 0x33, 0x62, 0x72, 0x82}),
    StandardTable(
        true, {0, 2, 1, 2, 4, 4, 3, 4, 7, 5, 4, 4, 0, 1, 2, 119},
        {0x00, 0x01, 0x02, 0x03, 0x11, 0x04, 0x05, 0x21, 0x31, 0x06, 0x12, 0x41, 0x51, 0x07, 0x61,
         0x71, 0x13, 0x22, 0x32, 0x81, 0x08, 0x14, 0x42, 0x91, 0xA1, 0xB1, 0xC1, 0x09, 0x23, 0x33,
         0x52, 0xF0, 0x15, 0x62, 0x72, 0xD1, 0x0A, 0x16, 0x24, 0x34, 0xE1, 0x25, 0xF1})};
static_assert(kStandardAc[0].values[kStandardAc[0].Size() - 1] == 0xFA);
static_assert(kStandardAc[1].values[kStandardAc[1].Size() - 1] == 0xFA);

}  // namespace

uint64_t PreambleBytes(const exactdct_encode_settings& settings) {
  uint64_t bytes = 2 + 4 + kJfifName.size() + 7;
  for (size_t i = 0; i < settings.marker_count; ++i) bytes += 4 + settings.markers[i].size;
  return bytes + settings.icc_size +
         DivideUp(settings.icc_size, kIccBytesInMarker) * (4 + kIccName.size() + 2);
}

void WritePreamble(const exactdct_encode_settings& settings, uint8_t* bytes) {
  Writer out = {bytes};
  out.Bytes({0xFF, kStartOfImage});
  out.Begin(kJfif, kJfifName.size() + 7);
  out.Copy(kJfifName.data(), kJfifName.size());
  out.Bytes({static_cast<size_t>(settings.density_unit)});
  out.Word(static_cast<size_t>(settings.density_x));
  out.Word(static_cast<size_t>(settings.density_y));
  out.Word(0);  // no thumbnail

  for (const exactdct_marker& marker : std::span(settings.markers, settings.marker_count)) {
    out.Begin(static_cast<size_t>(marker.code), marker.size);
    out.Copy(marker.data, marker.size);
  }
  const size_t parts = DivideUp(settings.icc_size, kIccBytesInMarker);
  for (size_t part = 0; part < parts; ++part) {
    const size_t offset = part * kIccBytesInMarker;
    const size_t size = std::min(settings.icc_size - offset, kIccBytesInMarker);
    out.Begin(kIcc, kIccName.size() + 2 + size);
    out.Copy(kIccName.data(), kIccName.size());
    out.Bytes({part + 1, parts});
    out.Copy(static_cast<const uint8_t*>(settings.icc_profile) + offset, size);
  }
}

uint8_t* WriteHeaders(const Encoder& encoder, size_t* restart_interval, uint8_t* bytes) {
  const Frame& frame = encoder.frame();
  const Scan& scan = encoder.scan();
  const Layout& layout = encoder.layout();
  Writer out = {bytes};
  if (&scan == frame.scans.data()) WriteFrameHeader(frame, out);

  size_t slots = 0;
  for (const Layout::Member& member : layout.Members()) {
    if (member.slot < slots) continue;
    ++slots;
    const size_t number = frame.components[member.component].dc_table;  // the same for AC
    if (scan.UsesDcTables()) WriteHuffmanTable(number, encoder.dc_tables[number], out);
    if (scan.UsesAcTables()) WriteHuffmanTable(16 + number, encoder.ac_tables[number], out);
  }
  if (layout.restart_interval != *restart_interval) {
    *restart_interval = layout.restart_interval;
    out.Begin(kRestartInterval, 2);
    out.Word(layout.restart_interval);
  }

  out.Begin(kStartOfScan, 4 + 2 * scan.count);
  out.Bytes({scan.count});
  for (const Layout::Member& member : layout.Members()) {
    const Component& component = frame.components[member.component];
    out.Bytes({member.component + 1, (scan.UsesDcTables() ? 16 * component.dc_table : 0) +
                                         (scan.UsesAcTables() ? component.ac_table : 0)});
  }
  const size_t shift = scan.band.shift;
  out.Bytes({scan.band.first, scan.band.last, (scan.band.refines ? 16 * (shift + 1) : 0) + shift});
  return out.next;
}

void SetStandardTables(Encoder* encoder) {
  std::copy(std::begin(kStandardDc), std::end(kStandardDc), encoder->dc_tables.begin());
  std::copy(std::begin(kStandardAc), std::end(kStandardAc), encoder->ac_tables.begin());
}

}  // namespace exactdct
