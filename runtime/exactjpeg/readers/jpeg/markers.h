// Decides what becomes of a JPEG's APPn and COM markers.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_READERS_JPEG_MARKERS_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_READERS_JPEG_MARKERS_H_

#include <string>
#include <vector>

#include "runtime/exactjpeg/metadata/metadata.h"
#include "runtime/exactjpeg/readers/options.h"

namespace exactjpeg {

// What the markers say of the data that follows the picture.
struct Appendices {
  bool indexed_by_mpf = false;  // by offsets, which re-encoding changes
  bool listed_in_xmp = false;   // by lengths, which it does not
};

Appendices FindAppendices(const std::vector<Marker>& markers);

// A marker is carried, unless it is known to be used up or to become false.
Metadata CarryMarkers(std::vector<Marker> markers, const std::string& name,
                      const ReadOptions& options);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_READERS_JPEG_MARKERS_H_
