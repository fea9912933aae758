// -quality with -size: the file of that quality if it fits, and else that of the size alone. The
// library's max_quality has the same rule, but knows neither lists of qualities nor libjpeg's
// coder.

#include <utility>

#include "runtime/exactjpeg/coders/coder.h"

namespace exactjpeg {
namespace {

class QualityFirstCoder final : public PictureCoder {
 public:
  QualityFirstCoder(const Switches& switches, const Picture& picture, const OutputSpec& spec,
                    size_t threads, ByteWriter writer)
      : switches_(switches),
        picture_(picture),
        by_quality_(spec),
        by_size_(spec),
        threads_(threads),
        writer_(std::move(writer)) {
    by_quality_.max_size = 0;
    by_size_.tables.clear();
    by_quality_.tries_quality = by_size_.tries_quality = false;
  }

  void Encode(const RowRange& rows) override { EncodeWhole(rows); }
  void Encode(const exactdct_coefficients& coefficients) override { EncodeWhole(coefficients); }

 private:
  // Only one coder lives at a time, and no more of a file is held than may be written.
  template <class Whole>
  void EncodeWhole(const Whole& whole) {
    Bytes jpeg;
    uint64_t size = 0;
    const auto hold = [&](std::span<const uint8_t> more) {
      size += more.size();
      if (size <= by_size_.max_size) AppendTo(jpeg)(more);
    };
    MakeCoder(switches_, picture_, by_quality_, threads_, hold)->Encode(whole);
    if (size <= by_size_.max_size) return writer_(jpeg);
    jpeg = Bytes();
    MakeCoder(switches_, picture_, by_size_, threads_, writer_)->Encode(whole);
  }

  const Switches& switches_;
  const Picture& picture_;
  OutputSpec by_quality_, by_size_;
  size_t threads_;
  ByteWriter writer_;
};

}  // namespace

std::unique_ptr<PictureCoder> MakeQualityFirstCoder(const Switches& switches,
                                                    const Picture& picture, const OutputSpec& spec,
                                                    size_t threads, ByteWriter writer) {
  return std::make_unique<QualityFirstCoder>(switches, picture, spec, threads, std::move(writer));
}

}  // namespace exactjpeg
