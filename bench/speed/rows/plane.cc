#include "bench/speed/rows/plane.h"

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <thread>

#include "bench/speed/rows/reference.h"
#include "exactdct_jpeg.h"
#include "runtime/library/plan.h"

#ifdef HAVE_FFMPEG
extern "C" {
#include <libavcodec/avdct.h>
#include <libavutil/mem.h>
}
#endif

namespace bench {

using support::Check;
using support::Compressor;

namespace {

// What the stand-in entropy coder does with each MCU.
struct Sink {
  int16_t* copy_to = nullptr;  // null while timing
};

boolean LookAtMcu(j_compress_ptr cinfo, JBLOCKROW* mcu) {
  Sink& sink = *static_cast<Sink*>(cinfo->client_data);
  if (sink.copy_to != nullptr) sink.copy_to = std::copy_n(*mcu[0], 64, sink.copy_to);
  return TRUE;
}

// The baseline instruction set would make a poor floor.
#ifdef __x86_64__
__attribute__((target_clones("arch=x86-64-v4", "avx2", "default")))
#endif
void Widen(const uint8_t* __restrict samples, size_t count, int16_t* __restrict out) {
  for (size_t i = 0; i < count; ++i) out[i] = samples[i];
}

}  // namespace

Plane::Plane(Picture picture, const support::Divisors& divisors, int bits)
    : picture_(std::move(picture)),
      divisors_(divisors),
      samples_(support::Stored(support::Options(bits), picture_.samples.data(),
                               picture_.samples.size())),
      blocks_(picture_.samples.size() / 64),
      out_(static_cast<int16_t*>(std::aligned_alloc(64, blocks_ * sizeof(JBLOCK))), std::free) {
  for (size_t y = 0; y < picture_.height; ++y) {
    rows_.push_back(&samples_[y * samples_.size() / picture_.height]);
  }
}

std::shared_ptr<Compressor> Plane::Start(J_DCT_METHOD method) const {
  auto cinfo = std::make_shared<Compressor>();
  cinfo->SetDefaults(picture_.width, picture_.height, JCS_GRAYSCALE);
  std::ranges::copy(divisors_, cinfo->quant_tbl_ptrs[0]->quantval);
  cinfo->dct_method = method;
  cinfo->raw_data_in = TRUE;
  cinfo->arith_code = TRUE;  // so that the hook replaces the transform, and leaves the coder
  jpeg_start_compress(cinfo.get(), TRUE);
  return cinfo;
}

std::function<void()> Plane::RowByRow(const std::shared_ptr<Compressor>& cinfo) {
  return [this, cinfo] {
    const auto across = static_cast<JDIMENSION>(picture_.width / 8);
    auto* out = reinterpret_cast<JBLOCKROW>(out_.get());
    for (JDIMENSION y = 0; y < picture_.height; y += 8, out += across) {
      cinfo->fdct->forward_DCT(cinfo.get(), cinfo->comp_info, rows_.data(), out, y, 0, across);
    }
  };
}

Contender Plane::Scored(std::function<void()> run) {
  if (expected_.empty()) {
    for (const support::Block& block : picture_.ToBlocks()) {
      int16_t values[64];
      ReferenceDct(block, divisors_.data(), values);
      expected_.insert(expected_.end(), values, values + 64);
    }
  }
  std::fill_n(out_.get(), 64 * blocks_, INT16_MIN);
  run();
  double wrong = 0;
  for (size_t i = 0; i < expected_.size(); ++i) wrong += out_[i] != expected_[i] ? 1 : 0;
  return {.run = std::move(run),
          .blocks = blocks_,
          .misrounded = wrong / static_cast<double>(expected_.size())};
}

Contender Plane::Verified(std::function<void()> run, const exactdct_options& options) {
  Contender contender = Scored(std::move(run));
  const support::Values actual(out_.get(), out_.get() + 64 * blocks_);
  if (options.frs[0] != EXACTDCT_FRS_EXACT) {
    // The oracle cannot vouch for an approximate design, but every target must agree.
    exactdct_options scalar = options;
    scalar.target = "scalar";
    if (actual != support::Plan(divisors_, scalar).Transform(picture_.ToBlocks())) {
      throw std::runtime_error("the output differs from the scalar target's");
    }
    return contender;
  }
  if (actual != expected_) throw std::runtime_error(support::Mismatch(actual, expected_));

  // Only the kernel's own interface counts fallbacks.
  const support::Plan plan(divisors_, options);
  std::vector<exactdct::Strip> strips;
  for (size_t y = 0; y < picture_.height; y += 8) {
    strips.push_back({{},
                      picture_.width,
                      8 * plan.get()->tables.settings.SampleBytes(),
                      reinterpret_cast<uint8_t*>(&out_[y * picture_.width])});
    std::copy_n(&rows_[y], 8, strips.back().rows.begin());
  }
  const exactdct::Fallbacks counts = plan.get()->kernel->transform(plan.get()->tables, strips);
  contender.refined = static_cast<double>(counts.refined) / static_cast<double>(actual.size());
  contender.decided = static_cast<double>(counts.decided) / static_cast<double>(actual.size());
  return contender;
}

Contender Plane::Libjpeg(J_DCT_METHOD method, bool simd) {
  if (simd) return Scored(RowByRow(Start(method)));
  // libjpeg-turbo reads this once on each thread, and chooses its DCT as an image starts.
  std::shared_ptr<Compressor> cinfo;
  setenv("JSIMD_FORCENONE", "1", 1);
  std::thread([&] { cinfo = Start(method); }).join();
  unsetenv("JSIMD_FORCENONE");
  return Scored(RowByRow(cinfo));
}

Contender Plane::Hooked(const exactdct_options& options) {
  const auto cinfo = Start(JDCT_ISLOW);
  Check(exactdct_jpeg_attach_with_options(cinfo.get(), &options));
  return Verified(RowByRow(cinfo), options);
}

Contender Plane::SinglePass(const std::optional<exactdct_options>& options) {
  const auto pass = [this, options](int16_t* copy_to) {
    const auto cinfo = Start(JDCT_ISLOW);
    if (options) Check(exactdct_jpeg_attach_with_options(cinfo.get(), &*options));
    Sink sink = {copy_to};
    cinfo->client_data = &sink;
    cinfo->entropy->encode_mcu = LookAtMcu;
    for (size_t y = 0; y < picture_.height; y += 8) {
      JSAMPARRAY rows = &rows_[y];
      jpeg_write_raw_data(cinfo.get(), &rows, 8);
    }
  };
  const auto copying = [this, pass] { pass(out_.get()); };
  Contender contender = options ? Verified(copying, *options) : Scored(copying);
  contender.run = [pass] { pass(nullptr); };
  return contender;
}

Contender Plane::Library(const exactdct_options& options, int threads) {
  const support::Plan plan(divisors_, options);
  const auto run = [this, plan, threads] {
    const auto stride = static_cast<ptrdiff_t>(samples_.size() / picture_.height);
    Check(exactdct_transform_plane(plan.get(), samples_.data(), samples_.size(), picture_.width,
                                   picture_.height, stride, out_.get(), blocks_ * sizeof(JBLOCK),
                                   threads));
  };
  Contender contender = Verified(run, options);
  contender.threads = threads;
  return contender;
}

Contender Plane::WideningCopy() {
  return {[this] { Widen(samples_.data(), samples_.size(), out_.get()); }, blocks_};
}

#ifdef HAVE_FFMPEG
Contender Plane::Ffmpeg() {
  const std::shared_ptr<AVDCT> dct(avcodec_dct_alloc(), av_free);
  if (!dct || avcodec_dct_init(dct.get()) < 0) throw std::runtime_error("FFmpeg's DCT failed");
  const auto run = [this, dct] {
    int16_t* block = out_.get();
    for (size_t y = 0; y < picture_.height; y += 8) {
      for (size_t x = 0; x < picture_.width; x += 8, block += 64) {
        dct->get_pixels(block, rows_[y] + x, static_cast<ptrdiff_t>(picture_.width));
        dct->fdct(block);
      }
    }
  };
  return {run, blocks_};
}
#endif

}  // namespace bench
