#include "runtime/exactjpeg/readers/bmp/header.h"

#include <algorithm>
#include <bit>

#include "runtime/exactjpeg/metadata/profile.h"

namespace exactjpeg {
namespace {

constexpr size_t kFileHeaderSize = 14;
constexpr size_t kCoreHeaderSize = 12;
constexpr size_t kInfoHeaderSize = 40;
constexpr size_t kV4HeaderSize = 108;
constexpr size_t kV5HeaderSize = 124;

enum Compression : uint32_t { kNone, kRle8, kRle4, kBitFields, kAlphaBitFields = 6 };

// A field that a shorter header lacks is 0.
uint32_t Field(const BmpHeader& header, size_t at, size_t size = 4) {
  return LittleEndian(header.fields, at, size);
}

std::string_view PeekAll(InputFile& input, uint64_t at, uint64_t size) {
  const std::string_view data = input.PeekAt(at, size);
  if (data.size() < size) throw Error(input.name(), "truncated in its BMP header");
  return data;
}

bool IsOneRun(uint64_t mask) {
  return mask != 0 && std::has_single_bit((mask >> std::countr_zero(mask)) + 1);
}

// Masks follow the 40 bytes of the common header, whether or not its size counts them.
void ReadMasks(InputFile& input, uint32_t compression, BmpHeader& header) {
  if (compression == kNone) {
    header.masks = header.bits == 16 ? std::array<uint32_t, 4>{0x7c00, 0x3e0, 0x1f}
                                     : std::array<uint32_t, 4>{0xff0000, 0xff00, 0xff};
    if (header.bits != 32) return;
    (Field(header, 52) == 0xff000000 ? header.masks[3] : header.spare_mask) = 0xff000000;
    return;
  }
  const size_t count = compression == kAlphaBitFields || header.fields.size() >= 56 ? 4 : 3;
  const std::string_view masks = PeekAll(input, kFileHeaderSize + kInfoHeaderSize, 4 * count);
  for (size_t index = 0; index < count; ++index) {
    const uint32_t mask = header.masks[index] = LittleEndian(masks, 4 * index, 4);
    if (index == 3 && mask == 0) break;
    if (!IsOneRun(mask) || std::popcount(mask) > 16 || uint64_t{mask} >> header.bits != 0) {
      throw Error(input.name(), "bad BMP: a colour mask is not 1 to 16 adjacent bits of a pixel");
    }
  }
  const auto& [red, green, blue, alpha] = header.masks;
  if (header.bits == 32 && alpha == 0) header.spare_mask = ~(red | green | blue);
}

void ReadPalette(InputFile& input, BmpHeader& header) {
  const size_t entry_size = header.fields.size() == kCoreHeaderSize ? 3 : 4;
  const uint64_t at = kFileHeaderSize + header.fields.size();
  const uint32_t stated = Field(header, 32);
  const auto count = std::min<uint64_t>(
      {1U << header.bits, stated == 0 ? 256 : stated, (header.pixels_at - at) / entry_size});
  const std::string_view entries = PeekAll(input, at, count * entry_size);
  header.grey = header.profile_size == 0;
  for (size_t i = 0; i < count; ++i) {
    const std::string_view entry = entries.substr(i * entry_size, 3);
    header.palette += entry;
    header.grey = header.grey && entry[0] == entry[1] && entry[1] == entry[2];
  }
}

// End points are X, Y and Z with 30 bits of fraction, and gammas have 16.
std::optional<std::string> CalibratedProfile(const BmpHeader& header, bool grey) {
  double sum[3] = {};
  const auto chromaticity = [](const double* xyz) {
    const double total = std::max(xyz[0] + xyz[1] + xyz[2], 1.0);
    return Chromaticity{xyz[0] / total, xyz[1] / total};
  };
  bool each_sums_to_one = true;
  const auto end_point = [&](size_t index) {
    double xyz[3];
    for (size_t i = 0; i < 3; ++i) sum[i] += xyz[i] = Field(header, 60 + 12 * index + 4 * i);
    const double total = (xyz[0] + xyz[1] + xyz[2]) / (1 << 30);
    each_sums_to_one = each_sums_to_one && total > 0.99 && total < 1.01;
    return chromaticity(xyz);
  };
  Primaries primaries = {kD65, end_point(0), end_point(1), end_point(2)};
  // Some writers give x, y and z, which leave white unstated.
  if (!each_sums_to_one) primaries.white = chromaticity(sum);
  if (sum[1] == 0) primaries = kSrgbPrimaries;

  const uint32_t gamma = Field(header, 96);
  const Curve curve = gamma == 0 ? kSrgbCurve : Curve{gamma / 65536.0};
  // Writers disagree on whether gamma is the exponent or its inverse, so one below 1 is in doubt.
  if (!IsPlausible(primaries) || !IsPlausible(curve) || curve.exponent < 1 ||
      gamma != Field(header, 100) || gamma != Field(header, 104)) {
    return std::nullopt;
  }
  return MakeProfile(grey ? std::nullopt : std::optional(primaries), curve);
}

std::string ReadProfile(InputFile& input, const BmpHeader& header, bool grey) {
  if (header.fields.size() < kV4HeaderSize) return {};
  const std::string space = ToBigEndian(Field(header, 56), 4);
  if (space == "sRGB" || space == "Win ") return {};
  if (space == "MBED" && header.profile_size <= kMaxIccSize) {
    const std::string_view profile = input.PeekAt(header.profile_at, header.profile_size);
    if (profile.size() == header.profile_size && IsProfileFor(profile, false)) {
      return std::string(profile);
    }
  } else if (Field(header, 56) == 0) {
    if (const auto profile = CalibratedProfile(header, grey)) return *profile;
  }
  Warn(input.name(), space == "LINK"
                         ? "its colour profile is in another file; -icc can embed that"
                         : "the colour space in its header is invalid, and is left out");
  return {};
}

// Whether the file, apart from its profile, holds only padding from `at` to `end`.
bool IsEmptyBetween(InputFile& input, const BmpHeader& header, uint64_t at, uint64_t end) {
  if (header.profile_size != 0 && header.profile_at >= at && header.profile_at < end) {
    if (!IsPadding(input.PeekAt(at, header.profile_at - at))) return false;
    at = header.profile_at + header.profile_size;
  }
  if (end == UINT64_MAX) return input.IsPaddingFrom(at);
  return at >= end || IsPadding(input.PeekAt(at, end - at));
}

}  // namespace

BmpHeader ReadBmpHeader(InputFile& input) {
  BmpHeader header;
  const std::string_view start = PeekAll(input, 0, kFileHeaderSize + 4);
  header.pixels_at = LittleEndian(start, 10, 4);
  const uint32_t size = LittleEndian(start, kFileHeaderSize, 4);
  if (size < kCoreHeaderSize || size > kV5HeaderSize || header.pixels_at < kFileHeaderSize + size) {
    throw Error(input.name(), "bad BMP: its header has an unknown size, or overlaps the pixels");
  }
  header.fields = PeekAll(input, kFileHeaderSize, size);

  const bool core = size == kCoreHeaderSize;
  header.width = core ? Field(header, 4, 2) : Field(header, 4);
  header.height = core ? Field(header, 6, 2) : Field(header, 8);
  header.top_down = header.height >> 31 != 0;
  if (header.top_down) header.height = 0 - header.height;
  const uint32_t bits = header.bits = Field(header, core ? 10 : 14, 2);
  const uint32_t compression = Field(header, 16);
  const bool indexed = std::has_single_bit(bits) && bits <= 8;
  const bool masked = compression == kBitFields || compression == kAlphaBitFields;
  header.run_length = (compression == kRle8 && bits == 8) || (compression == kRle4 && bits == 4);
  if (!header.run_length && !(compression == kNone && (indexed || bits == 24)) &&
      !((compression == kNone || masked) && (bits == 16 || bits == 32))) {
    throw Error(input.name(), "is a BMP of " + std::to_string(bits) + " bits with compression " +
                                  std::to_string(compression) + ", which is not supported");
  }
  if (const std::string space = ToBigEndian(Field(header, 56), 4);
      space == "MBED" || space == "LINK") {
    header.profile_at = kFileHeaderSize + Field(header, 112);
    header.profile_size = Field(header, 116);
  }
  indexed ? ReadPalette(input, header) : ReadMasks(input, compression, header);
  return header;
}

Metadata ReadBmpMetadata(InputFile& input, const BmpHeader& header, uint64_t pixels_end,
                         const ReadOptions& options) {
  Metadata metadata;
  const auto density = DensityPerMetre(Field(header, 24), Field(header, 28));
  metadata.density = density.value_or(PixelShape(Field(header, 24), Field(header, 28)));
  if (!density) options.LeaveOut(input.name(), "its density does not fit JFIF, and is left out");
  if (!options.replaces_profile) {
    SetIccProfile(metadata.markers, ReadProfile(input, header, header.grey || options.grey));
  }

  // Any BMP may have four masks and a full palette, needed or not.
  const uint64_t header_end = kFileHeaderSize + header.fields.size();
  const bool profile_is_early = header.profile_size != 0 && header.profile_at < header.pixels_at;
  const uint64_t palette_end =
      std::min(header_end + 4 * (4 + 256), profile_is_early ? header.profile_at : UINT64_MAX);
  if (input.PeekAt(pixels_end, 2) == "BM") {
    Warn(input.name(), "holds more pictures than the first");
  } else if (!IsEmptyBetween(input, header, palette_end, header.pixels_at) ||
             !IsEmptyBetween(input, header, pixels_end, UINT64_MAX)) {
    options.LeaveOut(input.name(), "holds more data than its header describes");
  }
  return metadata;
}

}  // namespace exactjpeg
