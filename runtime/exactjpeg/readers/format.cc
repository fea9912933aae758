#include "runtime/exactjpeg/readers/format.h"

#include <algorithm>
#include <string>
#include <string_view>

#include "runtime/exactjpeg/readers/jpeg/stream.h"

namespace exactjpeg {
namespace {

using namespace std::string_view_literals;

// In a command, {} stands for the file.
constexpr std::string_view kFromPicture =
    "ffmpeg -v error -i {} -frames:v 1 -c:v png -f image2pipe - | exactjpeg -outfile out.jpg";
constexpr std::string_view kFromVideo =
    "ffmpeg -v error -i {} -vf scale=out_color_matrix=bt601:out_range=full -pix_fmt yuv420p "
    "-f yuv4mpegpipe - | exactjpeg -matrix bt601 -outfile out.mjpeg";
// FFmpeg loses these formats' orientation or profile.
constexpr std::string_view kFromPhoto = "vips autorot {} .png | exactjpeg -outfile out.jpg";
// vips's own loader loses the profile too.
constexpr std::string_view kFromJpeg2000 = "vips magickload {} .png | exactjpeg -outfile out.jpg";
constexpr std::string_view kFromJpegLs =
    "ffmpeg -v error -f jpegls_pipe -i {} -c:v png -f image2pipe - | exactjpeg -outfile out.jpg";
constexpr std::string_view kFromUtf16 = "iconv -f UTF-16 -t UTF-8 {} | exactjpeg -outfile out.jpg";

struct Foreign {
  size_t offset;
  std::string_view signature;
  const char* name;
  std::string_view command;
};

constexpr Foreign kForeign[] = {
    {0, "GIF8", "GIF", kFromPicture},
    {0, "II*\0"sv, "TIFF", kFromPhoto},
    {0, "MM\0*"sv, "TIFF", kFromPhoto},
    {0, "II+\0"sv, "TIFF", kFromPhoto},
    {0, "MM\0+"sv, "TIFF", kFromPhoto},
    {8, "WEBP", "WebP", kFromPhoto},
    {0, "PF\n", "PFM", kFromPicture},
    {0, "Pf\n", "PFM", kFromPicture},
    {0, "qoif", "QOI", kFromPicture},
    {0, "8BPS", "Photoshop", kFromPhoto},
    {0, "\x76\x2f\x31\x01", "OpenEXR", kFromPicture},
    {4, "jP  ", "JPEG 2000", kFromJpeg2000},
    {0, "\xff\x4f\xff\x51", "JPEG 2000", kFromJpeg2000},
    {4, "JXL ", "JPEG XL", kFromPicture},
    {0, "\xff\x0a", "JPEG XL", kFromPicture},
    {4, "ftypavif", "AVIF", kFromPhoto},
    {4, "ftyphei", "HEIF", kFromPhoto},
    {4, "ftypmif1", "HEIF", kFromPhoto},
    {4, "ftyp", "MP4 or QuickTime video", kFromVideo},
    {0, "\x1a\x45\xdf\xa3", "Matroska or WebM video", kFromVideo},
    {8, "AVI ", "AVI video", kFromVideo},
    {0, "%PDF", "PDF", "pdftoppm -singlefile {} | exactjpeg -outfile out.jpg"},
    {0, "\x1f\x8b", "gzip", "gzip -dc {} | exactjpeg -outfile out.jpg"},
    {0, "\xff\xfeP\0"sv, "UTF-16", kFromUtf16},
    {0, "\xfe\xff\0P"sv, "UTF-16", kFromUtf16},
};

// A word that a shell, and then the converter, both take for this file.
std::string ShellWord(const std::string& path) {
  if (path == "-") return "FILE";
  const bool looks_special = path.starts_with('-') || path.find(':') < path.find('/');
  std::string word = looks_special ? "'./" : "'";
  for (const char c : path) word += c == '\'' ? "'\\''" : std::string(1, c);
  return word + "'";
}

Error Unreadable(const InputFile& input, const std::string& kind, std::string_view command) {
  std::string advice(command);
  advice.replace(advice.find("{}"), 2, ShellWord(input.path()));
  return {input.name(), "is " + kind + "not PNM, PAM, BMP, PNG, JPEG or Y4M; try: " + advice};
}

}  // namespace

bool StartsNetpbm(InputFile& input) {
  const std::string_view start = input.Peek(2);
  return start.size() == 2 && start[0] == 'P' && start[1] >= '1' && start[1] <= '7';
}

FileFormat DetectFormat(InputFile& input) {
  if (input.Peek(4) == "\xef\xbb\xbfP") input.Skip(3);  // an editor's BOM on an ASCII PNM
  const std::string_view start = input.Peek(12);
  if (start.empty()) throw Error(input.name(), "is empty");
  if (start.starts_with("\x89PNG")) return FileFormat::kPng;
  if (start.starts_with("\xff\xd8")) return FileFormat::kJpeg;
  if (start.starts_with("P7")) return FileFormat::kPam;
  if (start.starts_with("BM")) return FileFormat::kBmp;
  if (start.starts_with("YUV4MPEG2")) return FileFormat::kY4m;
  if (start.size() >= 2 && StartsNetpbm(input)) return FileFormat::kPnm;
  for (const auto& [offset, signature, name, command] : kForeign) {
    if (!Slice(start, offset).starts_with(signature)) continue;
    const std::string kind = std::string(name) + ", ";
    if (command == kFromPicture || command == kFromPhoto || command == kFromJpeg2000) {
      throw ForeignPicture(Unreadable(input, kind, command));
    }
    throw Unreadable(input, kind, command);
  }
  if (StartsMultipart(input)) return FileFormat::kJpeg;
  throw Unreadable(input, "", kFromPicture);
}

Error JpegLsError(const InputFile& input) { return Unreadable(input, "JPEG-LS, ", kFromJpegLs); }

}  // namespace exactjpeg
