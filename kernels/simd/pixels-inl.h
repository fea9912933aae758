// The loads, shuffles and stores of the colour stages, in which each pixel has one lane.
#if defined(EXACTDCT_KERNELS_SIMD_PIXELS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_SIMD_PIXELS_INL_H_
#undef EXACTDCT_KERNELS_SIMD_PIXELS_INL_H_
#else
#define EXACTDCT_KERNELS_SIMD_PIXELS_INL_H_
#endif

#include <array>
#include <cstring>

#include "kernels/simd/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

// T is uint8_t or uint16_t.
template <class T>
HWY_INLINE V16 LoadSamples(const uint8_t* from) {
  if constexpr (sizeof(T) == 2) {
    return LoadAnywhere(D16(), from);
  } else {
    return hn::PromoteTo(D16(), hn::LoadU(hn::Rebind<uint8_t, D16>(), from));
  }
}

template <class T>
HWY_INLINE void StoreSamples(V16 v, uint8_t* to) {
  if constexpr (sizeof(T) == 2) {
    hn::StoreU(v, D16(), reinterpret_cast<int16_t*>(to));
  } else {
    const hn::Rebind<uint8_t, D16> bytes;
    hn::StoreU(hn::DemoteTo(bytes, v), bytes, to);
  }
}

#if HWY_TARGET == HWY_SCALAR

// Here too, a 32-bit lane stands for two 16-bit words.
HWY_INLINE V32 OfWords(int low, int high) { return V32{(low & 0xFFFF) | high << 16}; }
HWY_INLINE V32 AddWords(V32 a, V32 b) {
  return OfWords((a.raw & 0xFFFF) + (b.raw & 0xFFFF), (a.raw >> 16) + (b.raw >> 16));
}
HWY_INLINE V32 SubtractWords(V32 a, V32 b) {
  return OfWords((a.raw & 0xFFFF) - (b.raw & 0xFFFF), (a.raw >> 16) - (b.raw >> 16));
}
HWY_INLINE V32 Weigh(V32 words, int16_t low, int16_t high, int32_t bias) {
  return V32{static_cast<int32_t>(int64_t{static_cast<int16_t>(words.raw)} * low +
                                  int64_t{words.raw >> 16} * high + bias)};
}
HWY_INLINE V16 HighWords(const V32* v) { return V16{static_cast<int16_t>(v->raw >> 16)}; }
HWY_INLINE V16 SumPairs(V16 left, V16 right) { return left + right; }
HWY_INLINE V16 Alternate(int16_t even, int16_t) { return V16{even}; }

template <class T>
HWY_INLINE void StoreSamples(V16 left, V16 right, uint8_t* to) {
  StoreSamples<T>(left, to);
  StoreSamples<T>(right, to + sizeof(T));
}

template <size_t kStep, class D>
HWY_INLINE hn::Vec<D> LoadEvery(D d, const uint8_t* from) {
  return LoadAnywhere(d, from);
}

template <class T>
class RgbLoader {
 public:
  static constexpr size_t kOverreadPixels = 0;
  RgbLoader(size_t, size_t red, size_t green, size_t blue)
      : red_(red), green_(green), blue_(blue) {}

  HWY_INLINE std::array<V32, 2> Load(const uint8_t* pixel) const {
    const auto sample = [&](size_t i) { return LoadSamples<T>(pixel + i * sizeof(T)).raw; };
    return {OfWords(sample(green_), sample(green_)), OfWords(sample(red_), sample(blue_))};
  }

 private:
  size_t red_, green_, blue_;
};

#else

HWY_INLINE V16 Alternate(int16_t even, int16_t odd) {
  return hn::BitCast(D16(), hn::Set(D32(), (even & 0xFFFF) | odd << 16));
}

HWY_INLINE V32 AddWords(V32 a, V32 b) {
  return hn::BitCast(D32(), hn::BitCast(D16(), a) + hn::BitCast(D16(), b));
}
HWY_INLINE V32 SubtractWords(V32 a, V32 b) {
  return hn::BitCast(D32(), hn::BitCast(D16(), a) - hn::BitCast(D16(), b));
}

// In each lane, its low word times `low`, plus its high word times `high`, plus `bias`.
HWY_INLINE V32 Weigh(V32 words, int16_t low, int16_t high, int32_t bias) {
  V32 rest = hn::Zero(D32());
  const V32 sum = hn::ReorderWidenMulAccumulate(D32(), hn::BitCast(D16(), words),
                                                Alternate(low, high), hn::Zero(D32()), rest);
  return hn::RearrangeToOddPlusEven(sum, rest) + hn::Set(D32(), bias);
}

// Those of v[0], and then those of v[1].
HWY_INLINE V16 HighWords(const V32* v) {
  return hn::ConcatOdd(D16(), hn::BitCast(D16(), v[1]), hn::BitCast(D16(), v[0]));
}

// l0 + l1, l2 + l3, ... and then the same of `right`.
HWY_INLINE V16 SumPairs(V16 left, V16 right) {
  return NarrowBoth(D16(), Weigh(hn::BitCast(D32(), left), 1, 1, 0),
                    Weigh(hn::BitCast(D32(), right), 1, 1, 0));
}

template <class T>
HWY_INLINE void StoreSamples(V16 left, V16 right, uint8_t* to) {
  if constexpr (sizeof(T) == 2) {
    StoreSamples<T>(left, to);
    StoreSamples<T>(right, to + sizeof(V16));
  } else {
    hn::StoreU(NarrowBoth(D8(), left, right), D8(), to);
  }
}

// Reads kStep vectors, and keeps every kStep-th lane from the first.
template <size_t kStep, class D>
HWY_INLINE hn::Vec<D> LoadEvery(D d, const uint8_t* from) {
  if constexpr (kStep == 1) {
    return LoadAnywhere(d, from);
  } else if constexpr (kStep == 3) {
    alignas(64) hn::TFromD<D> aligned[3 * hn::MaxLanes(d)];
    std::memcpy(aligned, from, sizeof(aligned));
    hn::Vec<D> first, second, third;
    hn::LoadInterleaved3(d, aligned, first, second, third);
    return first;
  } else {
    return hn::ConcatEven(d, LoadEvery<kStep / 2>(d, from + kStep / 2 * sizeof(V16)),
                          LoadEvery<kStep / 2>(d, from));
  }
}

// Gives each pixel a 32-bit lane in two vectors: one with the words (G, G), one with (R, B).
//
//   loaded     RGBR GBRG BRGB rgbr | gbrg brgb ....  ....
//   spread     RGBR GBRG BRGB .... | rgbr gbrg brgb  ....     whole pixels in each 128-bit group
//   shuffled   G0G0 G0G0 G0G0 G0G0 | g0g0 g0g0 g0g0  g0g0     and R0B0 likewise
//
// A group holds only two pixels of 16-bit samples, so it is shuffled to GG GG RB RB, and two
// vectors are then dealt.
template <class T>
class RgbLoader {
 public:
  // Pixels of three samples leave a quarter of each load unused.
  static constexpr size_t kOverreadPixels = (sizeof(V32) / 4 + 3 * sizeof(T) - 1) / (3 * sizeof(T));

  RgbLoader(size_t samples, size_t red, size_t green, size_t blue)
      : vector_bytes_(samples * sizeof(V32) / 4) {
    const V32 lane = hn::Iota(D32(), 0), group = hn::ShiftRight<2>(lane);
    spread_ = hn::IndicesFromVec(D32(), samples == 4 ? lane : lane - group);
    const auto shuffle = [&](size_t low, size_t high, size_t pixel) {
      const size_t first = (pixel * samples + low) * sizeof(T);
      const size_t second = (pixel * samples + high) * sizeof(T);
      const size_t words = first | second << 16;
      return static_cast<uint32_t>(sizeof(T) == 1 ? words | 0x80008000 : words * 0x101 + 0x1000100);
    };
    alignas(16) uint32_t shuffles[2][4];
    EXACTDCT_UNROLL
    for (size_t i = 0; i < 4; ++i) {
      const bool is_green = sizeof(T) == 1 || i < 2;
      const size_t pixel = i % (4 / sizeof(T));
      shuffles[0][i] = is_green ? shuffle(green, green, pixel) : shuffle(red, blue, pixel);
      shuffles[1][i] = shuffle(red, blue, pixel);
    }
    first_ = hn::BitCast(D8(), hn::LoadDup128(DU32(), shuffles[0]));
    second_ = hn::BitCast(D8(), hn::LoadDup128(DU32(), shuffles[1]));
  }

  HWY_INLINE std::array<V32, 2> Load(const uint8_t* pixels) const {
    if constexpr (sizeof(T) == 1) {
      const auto spread = Spread(pixels);
      return {hn::BitCast(D32(), hn::TableLookupBytesOr0(spread, first_)),
              hn::BitCast(D32(), hn::TableLookupBytesOr0(spread, second_))};
    } else {
      const auto left = hn::BitCast(DU64(), hn::TableLookupBytes(Spread(pixels), first_));
      const auto right =
          hn::BitCast(DU64(), hn::TableLookupBytes(Spread(pixels + vector_bytes_), first_));
      return {hn::BitCast(D32(), hn::ConcatEven(DU64(), right, left)),
              hn::BitCast(D32(), hn::ConcatOdd(DU64(), right, left))};
    }
  }

 private:
  HWY_INLINE hn::Vec<D8> Spread(const uint8_t* from) const {
    const V32 loaded = LoadAnywhere(D32(), from);
    return hn::BitCast(D8(), sizeof(V32) == 16 ? loaded : hn::TableLookupLanes(loaded, spread_));
  }

  decltype(hn::IndicesFromVec(D32(), V32())) spread_;
  hn::Vec<D8> first_, second_;
  size_t vector_bytes_;
};

#endif

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
