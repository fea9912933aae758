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

// A seeded choice of everything but the size, the threads and the options.
struct RandomSettings : Settings {
  RandomSettings(Random& random, size_t width, size_t height);
  RandomSettings(const RandomSettings&) = delete;
  RandomSettings& operator=(const RandomSettings&) = delete;

 private:
  Divisors tables_[2];
  exactdct_marker markers_[3];
};

std::string Describe(const Settings& settings);

using Encoder = std::unique_ptr<exactdct_encoder, decltype(&exactdct_encoder_destroy)>;
Encoder Create(const Settings& settings);

exactdct_output WritingTo(Bytes* file);

// These throw on any failure. The second draws the bands, their placement and the kind of output.
Bytes Encode(const Settings& settings, const Image& image);
Bytes EncodeAnyhow(const Encoder& encoder, const Settings& settings, const Image& image,
                   Random& random);

// The file of libjpeg with the given DCT. If this libjpeg lacks 12 bits, our own scalar target
// stands in for it there, with one thread, on plain pixels of full range.
Bytes Reference(const Settings& settings, const Image& image,
                void (*attach)(j_compress_ptr) = AttachOracle);

}  // namespace support

#endif  // EXACTDCT_TESTS_ENCODER_FILES_ENCODING_H_
