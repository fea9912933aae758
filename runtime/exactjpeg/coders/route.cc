// Which coder takes a picture.

#include <algorithm>
#include <utility>

#include "runtime/exactjpeg/coders/choices.h"
#include "runtime/exactjpeg/coders/coder.h"

namespace exactjpeg {
namespace {

// Even a grey file records its factors, though they change nothing else in it.
bool HasUsualSampling(const Switches& switches, const Picture& picture) {
  const Factors luma = FactorsOf(switches, picture, 0);
  if (IsGrey(switches, picture)) return luma == Factors{} || picture.depth > 8;
  return std::max(luma.horizontal, luma.vertical) <= 2 &&
         FactorsOf(switches, picture, 1) == Factors{} &&
         FactorsOf(switches, picture, 2) == Factors{};
}

}  // namespace

const char* NeedsLibjpeg(const Switches& switches, const Picture& picture) {
  const bool holds_picture = switches.optimize || switches.progressive || picture.depth > 8;
  if (switches.arithmetic) return "-arithmetic";
  if (switches.stock_dct) return "-dct";
  if (switches.smoothing != 0) return "-smooth";
  if (!switches.scans.empty()) return "-scans";
  if (!switches.table_numbers.empty()) return "-qslots";
  if (switches.max_memory > 0 && holds_picture) return "-maxmemory";
  if (switches.colour_space == JCS_RGB) return "-rgb";
  if (picture.components() == 4) return "CMYK input";
  if (picture.metadata.density.unit > 2) return "input whose unit of density is unknown";
  if (!HasUsualSampling(switches, picture)) return "a -sample other than 1x1, 2x1, 1x2 or 2x2";
  return nullptr;
}

std::unique_ptr<Coder> MakeCoder(const Switches& switches, const Picture& picture, size_t threads,
                                 ByteWriter writer) {
  const char* const need = NeedsLibjpeg(switches, picture);
  if (need == nullptr) return MakeLibraryCoder(switches, picture, threads, std::move(writer));
  if (picture.depth > 8) throw Error("-precision 12", std::string("cannot go with ") + need);
  return MakeLibjpegCoder(switches, picture, std::move(writer));
}

}  // namespace exactjpeg
