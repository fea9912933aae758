// The public encoder as the tests use it, and the file that it must give.
#ifndef EXACTDCT_TESTS_ENCODER_FILES_ENCODING_H_
#define EXACTDCT_TESTS_ENCODER_FILES_ENCODING_H_

#include <memory>
#include <string>

#include "tests/encoder/files/image.h"
#include "tests/support/jpeg.h"
#include "tests/support/plan.h"

namespace support {

using FileSettings = exactdct_encode_settings;

enum FileMode { kSequential, kOptimised, kProgressive };
inline constexpr FileMode kModes[] = {kSequential, kOptimised, kProgressive};

FileSettings Defaults(size_t width, size_t height, FileMode mode = kSequential);

std::string Describe(const FileSettings& settings);

using OwnedEncoder = std::unique_ptr<exactdct_encoder, decltype(&exactdct_encoder_destroy)>;
OwnedEncoder Create(const FileSettings& settings);

exactdct_output WritingTo(Bytes* file);

// These throw on any failure. The second draws the bands, their placement and the kind of output.
Bytes Encode(const FileSettings& settings, const Image& image);
Bytes EncodeAnyhow(const OwnedEncoder& encoder, const FileSettings& settings, const Image& image,
                   Random& random);

bool HasDensity(const FileSettings& settings);

// Gives libjpeg the parameters for the same file.
void Configure(const FileSettings& settings, Compressor& cinfo);
void WriteMarkers(const FileSettings& settings, Compressor& cinfo);

// The file of libjpeg with the oracle's DCT, or the given one. If this libjpeg lacks 12 bits, our
// own scalar target stands in for it there, with one thread, on plain pixels of full range.
Bytes Reference(const FileSettings& settings, const Image& image,
                void (*attach)(j_compress_ptr) = nullptr);

}  // namespace support

#endif  // EXACTDCT_TESTS_ENCODER_FILES_ENCODING_H_
