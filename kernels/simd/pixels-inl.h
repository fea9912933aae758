// The loads, shuffles and stores of the colour stages, in which each pixel has one lane.
#if defined(EXACTDCT_KERNELS_SIMD_PIXELS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACTDCT_KERNELS_SIMD_PIXELS_INL_H_
#undef EXACTDCT_KERNELS_SIMD_PIXELS_INL_H_
#else
#define EXACTDCT_KERNELS_SIMD_PIXELS_INL_H_
#endif

#include <array>
#include <cstring>

#include "kernels/simd/shuffle-inl.h"
#include "kernels/simd/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace exactdct::HWY_NAMESPACE {

// T is uint8_t or uint16_t.
template <class T>
inline constexpr int kSampleBits = sizeof(T) == 1 ? 8 : 12;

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

HWY_INLINE V16 RoundedSum(V16 a, int16_t a_weight, V16 b, int16_t b_weight) {
  return V16{static_cast<int16_t>((int64_t{a.raw} * a_weight + b.raw * b_weight + 0x8000) >> 16)};
}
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
  RgbLoader(size_t, size_t red, size_t green, size_t blue)
      : red_(red), green_(green), blue_(blue) {}

  HWY_INLINE std::array<V16, 3> Load(const uint8_t* pixel) const {
    const auto sample = [&](size_t i) { return LoadSamples<T>(pixel + i * sizeof(T)); };
    return {sample(red_), sample(green_), sample(blue_)};
  }

 private:
  size_t red_, green_, blue_;
};

#else

HWY_INLINE V16 Alternate(int16_t even, int16_t odd) {
  return hn::BitCast(D16(), hn::Set(D32(), (even & 0xFFFF) | odd << 16));
}

// In each lane, its low word times `low`, plus its high word times `high`.
HWY_INLINE V32 Weigh(V32 words, int16_t low, int16_t high) {
  V32 rest = hn::Zero(D32());
  const V32 sum = hn::ReorderWidenMulAccumulate(D32(), hn::BitCast(D16(), words),
                                                Alternate(low, high), hn::Zero(D32()), rest);
  return hn::RearrangeToOddPlusEven(sum, rest);
}

// (a * a_weight + b * b_weight + 2^15) >> 16.
HWY_INLINE V16 RoundedSum(V16 a, int16_t a_weight, V16 b, int16_t b_weight) {
  auto sums = Interleave<int16_t>(hn::BitCast(D32(), a), hn::BitCast(D32(), b));
  for (V32& sum : sums) {
    sum = hn::ShiftRight<16>(Weigh(sum, a_weight, b_weight) + hn::Set(D32(), 0x8000));
  }
#if HWY_ARCH_X86
  return hn::ReorderDemote2To(D16(), sums[0], sums[1]);  // by groups, which undoes the interleaving
#else
  return NarrowBoth(D16(), sums[0], sums[1]);
#endif
}

// l0 + l1, l2 + l3, ... and then the same of `right`.
HWY_INLINE V16 SumPairs(V16 left, V16 right) {
  return NarrowBoth(D16(), Weigh(hn::BitCast(D32(), left), 1, 1),
                    Weigh(hn::BitCast(D32(), right), 1, 1));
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

// Takes a vector's worth of pixels apart, and reads no byte beyond them. In each 128-bit group:
//
//   loaded       RGBR GBRG BRGB rgbr    BRGB rgbr gbrg brgb    the two ends of eight pixels
//   shuffled     RRRR GGGG BBBB ....    rrrr gggg bbbb ....
//   interleaved  RRRR rrrr GGGG gggg    BBBB bbbb .... ....
//
// With 16-bit samples that is four pixels, so it is done twice.
template <class T>
class RgbLoader {
 public:
  RgbLoader(size_t samples, size_t red, size_t green, size_t blue) : span_(8 * samples) {
    const auto bytes = static_cast<uint32_t>(samples * sizeof(T));
    const uint32_t first = sizeof(T) == 1 ? bytes * 0x03020100 : bytes * 0x01010000 + 0x01000100;
    const auto channel = [&](size_t i) {
      return first + static_cast<uint32_t>(i * sizeof(T)) * 0x01010101;
    };
    const hn::Full128<uint32_t> d;
    auto shuffle = hn::InsertLane(hn::Set(d, channel(red)), 1, channel(green));
    alignas(16) uint32_t lanes[4];
    hn::Store(hn::InsertLane(shuffle, 2, channel(blue)), d, lanes);
    shuffles_[0] = hn::BitCast(D8(), hn::LoadDup128(DU32(), lanes));
    shuffles_[1] = hn::Add(shuffles_[0], hn::Set(D8(), static_cast<uint8_t>(16 - span_ / 2)));
  }

  // Red, green and blue.
  HWY_INLINE std::array<V16, 3> Load(const uint8_t* pixels) const {
    const auto front = Gather(pixels);
    if constexpr (sizeof(T) == 1) {
      const auto red_green = Interleave<uint8_t>(front[0], hn::Zero(D32()));
      return Words(red_green[0], red_green[1], Interleave<uint8_t>(front[1], hn::Zero(D32()))[0]);
    } else {
      const auto back = Gather(pixels + kGroups * span_);
      const auto first = DealGroups(front[0], back[0]), second = DealGroups(front[1], back[1]);
      const auto red_green = Interleave<int64_t>(first[0], first[1]);
      return Words(red_green[0], red_green[1], Interleave<int64_t>(second[0], second[1])[0]);
    }
  }

 private:
  static constexpr size_t kGroups = sizeof(V32) / 16;

  static HWY_INLINE std::array<V16, 3> Words(V32 a, V32 b, V32 c) {
    return {hn::BitCast(D16(), a), hn::BitCast(D16(), b), hn::BitCast(D16(), c)};
  }

  // The first and the last 16 bytes of a span for each group.
  HWY_INLINE std::array<V32, 2> LoadEnds(const uint8_t* from) const {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
    // The second load ends with the last span, so the words after the first load's lie further on.
    const V32 lane = hn::Iota(D32(), 0);
    const int32_t words = static_cast<int32_t>(span_ / 4);
    const V32 firsts = hn::ShiftRight<2>(lane) * hn::Set(D32(), words - 4) + lane;
    const V32 front = LoadAnywhere(D32(), from), back = LoadAnywhere(D32(), from + 4 * span_ - 64);
    const auto pick = [&](V32 word) HWY_ATTR {
      const V32 index = hn::IfThenElse(hn::Gt(word, hn::Set(D32(), 15)),
                                       word + hn::Set(D32(), 32 - 4 * words), word);
      return V32{_mm512_permutex2var_epi32(front.raw, index.raw, back.raw)};
    };
    return {pick(firsts), pick(firsts + hn::Set(D32(), words - 4))};
#else
    const auto load = [&](const uint8_t* first) HWY_ATTR {
      const hn::Full128<uint8_t> d;
#if HWY_TARGET == HWY_AVX2
      return hn::BitCast(D32(),
                         hn::Combine(D8(), hn::LoadU(d, first + span_), hn::LoadU(d, first)));
#else
      return hn::BitCast(D32(), hn::LoadU(d, first));
#endif
    };
    return {load(from), load(from + span_ - 16)};
#endif
  }

  HWY_INLINE std::array<V32, 2> Gather(const uint8_t* from) const {
    const auto ends = LoadEnds(from);
    return Interleave<int32_t>(hn::BitCast(D32(), hn::TableLookupBytes(ends[0], shuffles_[0])),
                               hn::BitCast(D32(), hn::TableLookupBytes(ends[1], shuffles_[1])));
  }

  hn::Vec<D8> shuffles_[2];
  size_t span_;  // the bytes of a group's pixels
};

#endif

}  // namespace exactdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
