// The public encoder as the tests use it, and the file that it must give.
#ifndef EXACTDCT_TESTS_ENCODER_FILES_ENCODING_H_
#define EXACTDCT_TESTS_ENCODER_FILES_ENCODING_H_

#include <memory>
#include <string>

#include "tests/encoder/files/image.h"
#include "tests/support/jpeg.h"
#include "tests/support/plan.h"

namespace support {

using Settings = exactdct_encode_settings;

enum Mode { kSequential, kOptimised, kProgressive };
inline constexpr Mode kModes[] = {kSequential, kOptimised, kProgressive};

Settings Defaults(size_t width, size_t height, Mode mode = kSequential);

std::string Describe(const Settings& settings);

using Encoder = std::unique_ptr<exactdct_encoder, decltype(&exactdct_encoder_destroy)>;
Encoder Create(const Settings& settings);

exactdct_output WritingTo(Bytes* file);

// These throw on any failure. The second draws the bands, their placement and the kind of output.
Bytes Encode(const Settings& settings, const Image& image);
Bytes EncodeAnyhow(const Encoder& encoder, const Settings& settings, const Image& image,
                   Random& random);

bool HasDensity(const Settings& settings);

// Gives libjpeg the parameters for the same file.
void Configure(const Settings& settings, Compressor& cinfo);
void WriteMarkers(const Settings& settings, Compressor& cinfo);

// The file of libjpeg with the oracle's DCT, or the given one. If this libjpeg lacks 12 bits, our
// own scalar target stands in for it there, with one thread, on plain pixels of full range.
Bytes Reference(const Settings& settings, const Image& image,
                void (*attach)(j_compress_ptr) = nullptr);

}  // namespace support

#endif  // EXACTDCT_TESTS_ENCODER_FILES_ENCODING_H_
