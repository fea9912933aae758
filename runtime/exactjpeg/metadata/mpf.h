// The Multi-Picture Format of CIPA DC-007, by which cameras add previews and gain maps.
//
//   SOI ... APP2 "MPF\0" TIFF header, index ... scans EOI | second picture | third picture
//                        |<----------- offset ----------->|
//   |<---------------- the first size ------------------->|
//
// So the index changes with the length of the first picture.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_METADATA_MPF_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_METADATA_MPF_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "runtime/exactjpeg/metadata/metadata.h"

namespace exactjpeg {

struct IndexedPicture {
  uint64_t offset;  // from the end of the first picture
  uint64_t size;
};

// The further pictures that an MPF marker lists. Nothing, if it is damaged or points into the first
// picture, which has `first_size` bytes.
std::optional<std::vector<IndexedPicture>> ReadIndex(const Marker& marker, size_t first_size);

// Makes the index true again in a JPEG that ends with its end marker. `marker` was read for a first
// picture of `old_size` bytes, and the JPEG holds it unchanged.
void MoveIndex(const Marker& marker, size_t old_size, Bytes& jpeg);

// Adds an index for a trailer that is one picture.
void IndexTrailer(Metadata& metadata);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_METADATA_MPF_H_
