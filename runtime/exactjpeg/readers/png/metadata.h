// Decides what becomes of a PNG's chunks.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_READERS_PNG_METADATA_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_READERS_PNG_METADATA_H_

#include <string>
#include <string_view>
#include <vector>

#include "runtime/exactjpeg/readers/picture.h"
#include "runtime/exactjpeg/readers/png/chunks.h"

namespace exactjpeg {

inline constexpr const char* kChunksOfLibpng[] = {"IHDR", "PLTE", "tRNS", "iCCP",
                                                  "bKGD", "IDAT", "IEND"};

// What libpng made of them.
struct PngFindings {
  std::string_view icc_profile;
  bool hides_background = false;  // transparency goes onto white, and bKGD names another colour
};

// A chunk gets a warning, unless it is known to be carried, used up or empty of meaning.
Metadata CarryChunks(const std::vector<Chunk>& chunks, const PngFindings& findings,
                     const Picture& picture, const ReadOptions& options);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_READERS_PNG_METADATA_H_
