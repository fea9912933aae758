// A pixel waits for its left neighbour, so a vector holds one pixel and wider ones gain nothing.
// That is why there is one target, and no dispatch.

#include "runtime/exactjpeg/readers/png/unfilter.h"

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace exactjpeg {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
constexpr hn::CappedTag<int16_t, kMaxPngPixelSize> kWords;
constexpr hn::Rebind<uint8_t, decltype(kWords)> kBytes;
using Pixel = hn::Vec<decltype(kWords)>;

enum FilterType { kNoFilter, kSub, kUp, kAverage, kPaeth };

// As in PNG's specification, a is the pixel to the left, b is above, and c is above a.
template <FilterType kType>
Pixel Predict(Pixel a, Pixel b, Pixel c) {
  if (kType == kSub) return a;
  if (kType == kAverage) return hn::ShiftRight<1>(hn::Add(a, b));
  // Paeth's is the one of the three that is nearest to a + b - c. That is c only if c lies strictly
  // within the middle third between a and b, and otherwise the one of a and b that is further from
  // c.
  const Pixel low = hn::Min(a, b), high = hn::Max(a, b);
  const Pixel place = hn::Sub(hn::Sub(hn::Add(c, hn::Add(c, c)), b), a);
  return hn::IfThenElse(hn::Gt(place, low), hn::IfThenElse(hn::Lt(place, high), c, low), high);
}

// Lanes past a small pixel hold nonsense, which the next pixel overwrites.
template <FilterType kType>
void AddPredictions(const uint8_t* differences, const uint8_t* above, uint8_t* row, size_t size,
                    size_t pixel_size) {
  for (size_t first = 0; first < pixel_size; first += hn::Lanes(kWords)) {
    Pixel a = hn::Zero(kWords), c = a;
    for (size_t x = first; x < size; x += pixel_size) {
      const Pixel b = hn::PromoteTo(kWords, hn::LoadU(kBytes, above + x));
      const Pixel difference = hn::PromoteTo(kWords, hn::LoadU(kBytes, differences + x));
      a = hn::And(hn::Add(Predict<kType>(a, b, c), difference), hn::Set(kWords, 255));
      c = b;
      hn::StoreU(hn::DemoteTo(kBytes, a), kBytes, row + x);
    }
  }
}

}  // namespace
}  // namespace exactjpeg
HWY_AFTER_NAMESPACE();

namespace exactjpeg {

bool Unfilter(const uint8_t* filtered, const uint8_t* above, uint8_t* row, size_t size,
              size_t pixel_size) {
  const uint8_t type = *filtered++;
  if (type == kSub) {
    AddPredictions<kSub>(filtered, above, row, size, pixel_size);
  } else if (type == kAverage) {
    AddPredictions<kAverage>(filtered, above, row, size, pixel_size);
  } else if (type == kPaeth) {
    AddPredictions<kPaeth>(filtered, above, row, size, pixel_size);
  } else {
    const uint8_t mask = type == kUp ? 255 : 0;
    for (size_t x = 0; x < size; ++x) {
      row[x] = static_cast<uint8_t>(filtered[x] + (above[x] & mask));
    }
  }
  return type <= kPaeth;
}

}  // namespace exactjpeg
