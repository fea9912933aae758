// A picture streams through in ranges of rows.

#include <algorithm>
#include <array>

#include "runtime/exactjpeg/coders/coder.h"
#include "runtime/exactjpeg/encode/encode.h"
#include "runtime/exactjpeg/encode/jobs.h"
#include "runtime/exactjpeg/encode/repack.h"
#include "runtime/exactjpeg/output/output.h"
#include "runtime/exactjpeg/output/progress.h"

namespace exactjpeg {
namespace {

// A range that is read stays in a core's cache. Between two threads, a larger one makes hand-overs
// rare. Threads that share a range wait for one another at its end, so each gets a long part.
constexpr size_t kRangeSize = 64 << 10;
constexpr size_t kHandedRangeSize = 512 << 10;
constexpr size_t kSharedPartSize = 4 << 20;

// Below this, starting threads costs more than they save, so only -threads starts them.
constexpr size_t kMinSharedSize = 16 << 20;

size_t ThreadsFor(const Switches& switches, uint64_t size_of_samples) {
  const bool shared = switches.threads > 0 || size_of_samples >= kMinSharedSize;
  return shared ? CountThreads(switches.threads, kSharedPartSize) : 1;
}

class RowFeeder {
 public:
  RowFeeder(const Switches& switches, PictureReader& reader, size_t threads, ByteWriter writer,
            Progress* progress)
      : switches_(switches),
        reader_(reader),
        picture_(reader.picture()),
        threads_(threads),
        writer_(std::move(writer)),
        progress_(progress) {}

  void EncodeAll() {
    const bool shares = threads_ > 1 && NeedsLibjpeg(switches_) == nullptr;
    if (shares || switches_.max_size != 0) EncodeInPlace();
    if (rows_read_ < picture_.height) ReadAndEncode();
  }

 private:
  size_t RowsIn(size_t range_size) const {
    if (switches_.max_size != 0) return picture_.height;
    return std::min<size_t>(range_size / picture_.row_size() / 16 * 16 + 16, picture_.height);
  }

  RowRange Next(size_t most) const { return {{}, rows_read_, std::min(most, RowsLeft())}; }
  size_t RowsLeft() const { return picture_.height - rows_read_; }

  // For as long as the reader has rows to lend. The coder's threads share each range.
  void EncodeInPlace() {
    while (RowsLeft() > 0) {
      RowRange rows = Next(RowsIn(threads_ * kSharedPartSize));
      const auto encode = [&](const uint8_t* samples) {
        rows.pixels.planes[0] = samples;
        rows_read_ += rows.count;
        if (RowsLeft() == 0) reader_.Finish();
        Encode(rows);
      };
      if (!reader_.LendRows(rows.count, encode)) return;
    }
  }

  // One thread reads while another codes. OpenMP gives the coder no more threads meanwhile, so the
  // last range, which brings all the later passes, waits until the two are done.
  void ReadAndEncode() {
    const size_t rows_each = RowsIn(threads_ > 1 ? kHandedRangeSize : kRangeSize);
    std::array<std::unique_ptr<uint8_t[]>, 2> buffers;
    std::array<RowRange, 2> ranges = {};
    size_t last = 0;
    const auto read = [&](size_t thread) {
      auto& buffer = buffers[last = thread];
      // Untouched until rows arrive, so that a false header costs no memory.
      if (!buffer) buffer.reset(new uint8_t[rows_each * picture_.row_size()]);
      RowRange& rows = ranges[thread] = Next(rows_each);
      rows.pixels.planes[0] = buffer.get();
      reader_.ReadRows(buffer.get(), rows.count);
      rows_read_ += rows.count;
      return RowsLeft() > 0;
    };
    RunInOrder(std::min(threads_, ranges.size()),
               {read, [](size_t) {}, [&](size_t thread) { Encode(ranges[thread]); }});
    reader_.Finish();
    Encode(ranges[last]);
  }

  void Encode(const RowRange& rows) {
    if (!coder_)
      coder_ = MakeCoder(switches_, picture_, OutputSpecOf(switches_, picture_), threads_, writer_);
    coder_->Encode(rows);
    if (progress_ == nullptr) return;
    progress_->ShowFraction(static_cast<double>(rows.first + rows.count) / picture_.height);
  }

  const Switches& switches_;
  PictureReader& reader_;
  const Picture& picture_;
  size_t threads_;
  ByteWriter writer_;
  Progress* progress_;  // may be null
  std::unique_ptr<PictureCoder> coder_;
  size_t rows_read_ = 0;
};

}  // namespace

void EncodeToBytes(const Switches& switches, PictureReader& reader, Bytes& jpeg) {
  RowFeeder(switches, reader, 1, AppendTo(jpeg), nullptr).EncodeAll();
  AppendTrailer(reader.picture().metadata, jpeg);
}

void EncodePicture(const Switches& switches, const InputFile& input, PictureReader& reader) {
  const Picture& picture = reader.picture();
  const size_t threads = ThreadsFor(switches, picture.height * picture.row_size());
  Progress progress(switches);
  OutputFile output(switches.outfile, input, switches.keeptime);
  const ByteWriter write = [&](auto bytes) { output.Write(bytes); };
  Bytes held;
  const bool holds = picture.metadata.Index() != nullptr;
  RowFeeder(switches, reader, threads, holds ? AppendTo(held) : write, &progress).EncodeAll();
  AppendTrailer(picture.metadata, held);
  output.Write(held);
  output.Commit();
  progress.Finish(1, output.size());
}

void EncodeJpeg(const Switches& switches, const InputFile& input,
                std::shared_ptr<const JpegFile> file) {
  const size_t threads = ThreadsFor(switches, uint64_t{3} * file->width * file->height);
  Progress progress(switches);
  const std::optional<Bytes> jpeg = KeepCoefficients(switches, *file, threads);
  if (!jpeg)
    return EncodePicture(switches, input, *ReadJpeg(std::move(file), ReadOptionsOf(switches)));
  OutputFile output(switches.outfile, input, switches.keeptime);
  output.WriteWholePicture(*jpeg);
  output.Commit();
  progress.Finish(1, output.size());
}

}  // namespace exactjpeg
