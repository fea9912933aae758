// A picture with its settings, and the ways to encode it in memory.
#ifndef EXACTDCT_BENCH_SPEED_ROWS_ENCODING_H_
#define EXACTDCT_BENCH_SPEED_ROWS_ENCODING_H_

#include <span>

#include "bench/speed/row.h"
#include "bench/speed/rows/inputs.h"
#include "exactdct.h"

namespace bench {

enum class Input { kRgb, kPlanes, kGrey };
enum class ScanCoding { kSequential, kOptimised, kProgressive };

struct EncodeCase {
  Input input = Input::kRgb;
  ScanCoding coding = ScanCoding::kSequential;
  int quality = 75;
  bool subsampled = true;  // 4:2:0, or else 4:4:4, which planes do not offer
  size_t pictures = 1;     // side by side in the image, each a file of its own
};

// Every contender reads the same samples and writes to the same buffer, which never grows.
class Encoding {
 public:
  // Each picture is a multiple of 16 wide, and of 8 high.
  Encoding(const Image& image, const EncodeCase& settings);

  // Each file has a new cinfo, and pixels go in one row a call.
  Contender Libjpeg();
  Contender Hooked(const exactdct_options& options);

  // One encoder of exactdct_encode.h serves every file.
  Contender Library(const exactdct_options& options, int threads);

 private:
  struct InputPlane {
    support::Bytes bytes;
    size_t stride;
  };
  using Attach = std::function<void(j_compress_ptr)>;
  // Encodes one of the pictures, and returns the size of its file.
  using EncodeOne = std::function<size_t(size_t picture, std::span<uint8_t> out)>;

  uint8_t* Corner(size_t plane, size_t picture);
  void WritePlanes(j_compress_ptr cinfo, size_t picture);
  EncodeOne ThroughLibjpeg(const Attach& attach);
  std::span<const uint8_t> EncodeAll(const EncodeOne& encoder);
  Contender Unverified(const EncodeOne& encoder);
  Contender Verified(const EncodeOne& encoder);

  EncodeCase settings_;
  size_t width_, height_;  // of one picture
  std::vector<InputPlane> planes_;
  support::Bytes out_;
  support::Bytes expected_;  // libjpeg's files on the reference's DCT, when first needed
};

}  // namespace bench

#endif  // EXACTDCT_BENCH_SPEED_ROWS_ENCODING_H_
