// A picture streams through in bands of rows.

#include <algorithm>

#include "runtime/exactjpeg/coders/coder.h"
#include "runtime/exactjpeg/encode/encode.h"
#include "runtime/exactjpeg/encode/pipeline.h"
#include "runtime/exactjpeg/output/output.h"
#include "runtime/exactjpeg/output/progress.h"

namespace exactjpeg {
namespace {

// One thread's band stays in its cache. Threads wait for one another at the end of theirs.
constexpr size_t kBandSize = 64 << 10;
constexpr size_t kSharedBandSize = 8 << 20;

// Below this, starting threads costs more than they save, so only -threads starts them.
constexpr size_t kLeastSharedSize = 16 << 20;

size_t RowsInBand(const Switches& switches, const Picture& picture, size_t threads) {
  if (switches.max_size != 0) return picture.height;
  const size_t rows = (threads > 1 ? kSharedBandSize : kBandSize) / picture.row_size();
  return std::min<size_t>(rows / 16 * 16 + 16, picture.height);
}

void EncodeBands(const Switches& switches, PictureReader& reader, size_t threads, const Sink& sink,
                 const std::function<void(double)>& report) {
  const Picture& picture = reader.picture();
  const size_t rows_each = RowsInBand(switches, picture, threads);
  // Untouched until rows arrive, like the coder, so that a false header costs no memory.
  const auto band = std::make_unique_for_overwrite<uint8_t[]>(rows_each * picture.row_size());
  std::unique_ptr<Coder> coder;
  for (size_t first = 0; first < picture.height; first += rows_each) {
    const size_t count = std::min(rows_each, picture.height - first);
    reader.ReadRows(band.get(), count);
    if (first + count == picture.height) reader.Finish();
    if (first == 0) coder = MakeCoder(switches, picture, threads, sink);
    coder->Encode({{{band.get()}, {}}, first, count});
    report(static_cast<double>(first + count) / picture.height);
  }
  sink(picture.metadata.trailer);
}

}  // namespace

void EncodeToBytes(const Switches& switches, PictureReader& reader, Bytes& jpeg) {
  EncodeBands(switches, reader, 1, AppendTo(jpeg), [](double) {});
}

void EncodePicture(const Switches& switches, const Input& input, PictureReader& reader) {
  const Picture& picture = reader.picture();
  const bool shared =
      NeedsLibjpeg(switches, picture) == nullptr &&
      (switches.threads > 0 || picture.height * picture.row_size() >= kLeastSharedSize);
  Progress progress(switches);
  Output output(switches.outfile, input.IsSameFileAs(switches.outfile));
  EncodeBands(
      switches, reader, shared ? CountThreads(switches.threads, kBandSize) : 1,
      [&](auto bytes) { output.Write(bytes); }, [&](double done) { progress.ShowFraction(done); });
  output.Commit();
  progress.Finish(1, output.size());
}

}  // namespace exactjpeg
