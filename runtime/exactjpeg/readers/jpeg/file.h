// Reads one JPEG from the input, marker by marker, without decoding it.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_READERS_JPEG_FILE_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_READERS_JPEG_FILE_H_

#include <memory>
#include <string>
#include <vector>

#include "runtime/exactjpeg/readers/picture.h"

namespace exactjpeg {

struct JpegFile {
  struct ByteRange {
    size_t offset, size;
  };

  std::string name;             // for messages
  std::string input_name;       // for a loss that every frame may have, so that it is told once
  Bytes coded;                  // from the start marker to the end marker
  bool is_lossless = false;     // so it has no coefficients
  bool is_baseline = false;     // by its frame header
  bool is_frame = false;        // of Motion JPEG; left for JpegStream to set
  std::string component_names;  // a byte each
  size_t first_scan = 0;        // its offset
  uint32_t width = 0;
  uint32_t height = 0;
  std::vector<Marker> markers;    // the APPn and COM markers in `coded`
  std::vector<ByteRange> coding;  // its other segments, each scan with its data
  Bytes trailer;                  // left for JpegStream to fill
};

// Refuses one that is cut short or past a limit.
JpegFile ReadJpegFile(InputFile& input, const ReadOptions& options, const std::string& name);

// All that follows the start marker, but for the APPn and COM markers and bytes between segments.
Bytes WithoutMarkers(const JpegFile& file);

// Gives the components of a JPEG of our making the file's names, by which some decoders choose the
// colour space. Names that are not distinct cannot tell scans apart, so then ours stay.
void CopyComponentNames(const JpegFile& file, Bytes& jpeg);

struct JpegOutline {
  uint32_t width = 0;  // 0 if no frame header was found
  uint32_t height = 0;
  size_t end = 0;
};

// Looks at the JPEG that starts `at` bytes ahead: as far as its frame header, or at all of it.
JpegOutline PeekJpeg(InputFile& input, size_t at, bool whole);

std::unique_ptr<PictureReader> ReadJpeg(std::shared_ptr<const JpegFile> file,
                                        const ReadOptions& options);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_READERS_JPEG_FILE_H_
