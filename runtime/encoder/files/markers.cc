#include "runtime/encoder/files/markers.h"

#include <algorithm>
#include <cstring>
#include <initializer_list>
#include <string_view>
#include <utility>

#include "kernels/pipeline/zigzag.h"
#include "runtime/encoder/settings/checks.h"

namespace exactdct {
namespace {

enum MarkerCode : uint8_t {
  kBaselineFrame = 0xC0,
  kExtendedFrame = 0xC1,
  kProgressiveFrame = 0xC2,
  kHuffmanTable = 0xC4,
  kStartOfImage = 0xD8,
  kStartOfScan = 0xDA,
  kQuantisationTable = 0xDB,
  kRestartInterval = 0xDD,
  kJfif = 0xE0,
  kExif = 0xE1,
  kIcc = 0xE2,
  kAdobe = 0xEE
};

constexpr std::string_view kJfifName("JFIF\0\1\1", 7);             // with its version
constexpr std::string_view kAdobeName("Adobe\0\x64\0\0\0\0", 11);  // version 100, and no flags
constexpr std::string_view kExifName("Exif\0\0", 6);
constexpr std::string_view kIccName("ICC_PROFILE\0", 12);

struct Writer {
  void Bytes(std::initializer_list<size_t> values) {
    for (const size_t value : values) *next++ = static_cast<uint8_t>(value);
  }
  void Word(size_t value) { Bytes({value >> 8, value}); }
  void Long(size_t value) {
    Word(value >> 16);
    Word(value);
  }
  void Copy(const void* data, size_t size) {
    next = std::copy_n(static_cast<const uint8_t*>(data), size, next);
  }
  void Begin(size_t marker, size_t size) {
    Bytes({0xFF, marker});
    Word(size + 2);
  }

  uint8_t* next;
};

bool IsExif(const exactdct_marker& marker) {
  return marker.code == kExif && marker.size >= kExifName.size() &&
         std::memcmp(marker.data, kExifName.data(), kExifName.size()) == 0;
}

void WriteJfif(const exactdct_encode_settings& settings, Writer& out) {
  out.Begin(kJfif, kJfifName.size() + 7);
  out.Copy(kJfifName.data(), kJfifName.size());
  out.Bytes({static_cast<size_t>(settings.density_unit)});
  out.Word(static_cast<size_t>(settings.density_x));
  out.Word(static_cast<size_t>(settings.density_y));
  out.Word(0);  // no thumbnail
}

// A big-endian TIFF: its header, a directory of three fields, and the two fractions of the first
// two.
void WriteExifDensity(const exactdct_encode_settings& settings, Writer& out) {
  constexpr size_t kDirectory = 8, kFractions = kDirectory + 2 + size_t{3} * 12 + 4;
  constexpr size_t kShort = 3, kRational = 5;
  const auto field = [&](size_t tag, size_t type, size_t value) {
    out.Word(tag);
    out.Word(type);
    out.Long(1);
    out.Long(value);
  };
  out.Begin(kExif, kExifName.size() + kFractions + 16);
  out.Copy(kExifName.data(), kExifName.size());
  out.Bytes({'M', 'M', 0, 42, 0, 0, 0, kDirectory, 0, 3});
  field(0x11A, kRational, kFractions);                                         // XResolution
  field(0x11B, kRational, kFractions + 8);                                     // YResolution
  field(0x128, kShort, static_cast<size_t>(settings.density_unit + 1) << 16);  // ResolutionUnit
  out.Long(0);  // no further directory
  for (const int density : {settings.density_x, settings.density_y}) {
    out.Long(static_cast<size_t>(density));
    out.Long(1);
  }
}

// The start marker, and the markers that tell the colour space and the density. They take at most
// 2 + 76 + 16 bytes, with Exif's and Adobe's.
constexpr size_t kMaxOwnMarkerBytes = 94;

void WriteOwnMarkers(const exactdct_encode_settings& settings, ColourSpace space, Writer& out) {
  out.Bytes({0xFF, kStartOfImage});
  if (settings.bare != 0) return;
  if (space == ColourSpace::kGrey || space == ColourSpace::kYcbcr) return WriteJfif(settings, out);
  if (settings.density_unit != 0 || settings.density_x != settings.density_y) {
    if (space != ColourSpace::kRgb) {
      WriteJfif(settings, out);
    } else if (std::none_of(settings.markers, settings.markers + settings.marker_count, IsExif)) {
      WriteExifDensity(settings, out);
    }
  }
  out.Begin(kAdobe, kAdobeName.size() + 1);
  out.Copy(kAdobeName.data(), kAdobeName.size());
  out.Bytes({space == ColourSpace::kYcck ? 2U : 0U});  // the colour transform
}

size_t IdOf(const Frame& frame, size_t component) {
  if (frame.space == ColourSpace::kRgb) return static_cast<size_t>("RGB"[component]);
  return frame.space == ColourSpace::kCmyk ? static_cast<size_t>("CMYK"[component]) : component + 1;
}

// Returns whether it needs 16 bits.
bool WriteQuantisationTable(const Component& component, Writer& out) {
  const auto& divisors = component.stated_divisors != nullptr
                             ? *component.stated_divisors
                             : component.plan->tables.settings.divisor;
  const bool wide = *std::max_element(divisors.begin(), divisors.end()) > UINT8_MAX;
  out.Begin(kQuantisationTable, wide ? 129 : 65);
  out.Bytes({(wide ? 16 : 0) + component.quant_table});
  for (const uint8_t i : kZigzag) {
    wide ? out.Word(divisors[i]) : out.Bytes({divisors[i]});
  }
  return wide;
}

void WriteFrameHeader(const Frame& frame, Writer& out) {
  const auto bits = static_cast<size_t>(frame.Precision());
  bool extended = bits != 8;
  std::array<bool, kQuantTables> written = {};
  for (const Component& component : frame.Components()) {
    if (std::exchange(written[component.quant_table], true)) continue;
    extended |= WriteQuantisationTable(component, out);
  }
  out.Begin(frame.IsProgressive() ? kProgressiveFrame
            : extended            ? kExtendedFrame
                                  : kBaselineFrame,
            6 + 3 * frame.count);
  out.Bytes({bits});
  out.Word(frame.height);
  out.Word(frame.width);
  out.Bytes({frame.count});
  for (size_t i = 0; i < frame.count; ++i) {
    const Component& component = frame.components[i];
    out.Bytes({IdOf(frame, i), 16 * component.h_samp + component.v_samp, component.quant_table});
  }
}

void WriteHuffmanTable(size_t number, const HuffmanTable& table, Writer& out) {
  out.Begin(kHuffmanTable, 17 + table.Size());
  out.Bytes({number});
  out.Copy(table.codes_of_length.data(), 16);
  out.Copy(table.values.data(), table.Size());
}

}  // namespace

uint64_t PreambleBytes(const exactdct_encode_settings& settings, ColourSpace space) {
  std::array<uint8_t, kMaxOwnMarkerBytes> own;
  Writer out = {own.data()};
  WriteOwnMarkers(settings, space, out);
  auto bytes = static_cast<uint64_t>(out.next - own.data());
  for (size_t i = 0; i < settings.marker_count; ++i) bytes += 4 + settings.markers[i].size;
  return bytes + settings.icc_size +
         DivideUp(settings.icc_size, kIccBytesInMarker) * (4 + kIccName.size() + 2);
}

void WritePreamble(const exactdct_encode_settings& settings, ColourSpace space, uint8_t* bytes) {
  Writer out = {bytes};
  WriteOwnMarkers(settings, space, out);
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

uint8_t* HeaderWriter::Write(const Encoder& encoder, uint8_t* bytes) {
  const Frame& frame = encoder.frame();
  const Scan& scan = encoder.scan();
  const ScanLayout& layout = encoder.layout();
  Writer out = {bytes};
  if (encoder.IsFirstScan()) WriteFrameHeader(frame, out);

  if (frame.mode != Mode::kSequential) has_tables_ = {};  // each scan has its own
  for (const ScanComponent& in_scan : layout.Components()) {
    const size_t number = frame.components[in_scan.index].dc_table;  // the same for AC
    if (std::exchange(has_tables_[number], true)) continue;
    if (scan.UsesDcTables()) WriteHuffmanTable(number, encoder.tables().dc[number], out);
    if (scan.UsesAcTables()) WriteHuffmanTable(16 + number, encoder.tables().ac[number], out);
  }
  if (layout.restart_interval != restart_interval_) {
    restart_interval_ = layout.restart_interval;
    out.Begin(kRestartInterval, 2);
    out.Word(layout.restart_interval);
  }

  out.Begin(kStartOfScan, 4 + 2 * scan.count);
  out.Bytes({scan.count});
  for (const ScanComponent& in_scan : layout.Components()) {
    const Component& component = frame.components[in_scan.index];
    out.Bytes({IdOf(frame, in_scan.index), (scan.UsesDcTables() ? 16 * component.dc_table : 0) +
                                               (scan.UsesAcTables() ? component.ac_table : 0)});
  }
  out.Bytes({scan.params.ss, scan.params.se, size_t{16} * scan.params.ah + scan.params.al});
  return out.next;
}

}  // namespace exactdct
