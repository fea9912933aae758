// A picture streams through in ranges of rows.

#include <algorithm>
#include <array>

#include "runtime/exactjpeg/coders/coder.h"
#include "runtime/exactjpeg/encode/encode.h"
#include "runtime/exactjpeg/encode/jobs.h"
#include "runtime/exactjpeg/encode/repack.h"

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
    if (!coder_) {
      coder_ = MakeCoder(switches_, picture_, OutputSpecOf(switches_, picture_), threads_, writer_);
    }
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

uint64_t EncodePicture(const Switches& switches, InputFile& input, FileFormat format) {
  const ReadOptions options = ReadOptionsOf(switches);
  const std::unique_ptr<PictureReader> reader = ReadPicture(format, input, options);
  const Picture& picture = reader->picture();
  const size_t threads = ThreadsFor(switches, picture.height * picture.row_size());
  const bool may_be_video = format == FileFormat::kPnm || format == FileFormat::kPam;
  const auto open = [&] {
    return std::make_unique<OutputFile>(switches.outfile, input, switches.keeptime);
  };
  // A percent sign means one thing in a still's name, and another in a video's.
  auto output = may_be_video && Contains(switches.frame_pattern, "%") ? nullptr : open();
  Bytes held;
  const ByteWriter write = [&](auto bytes) { output->Write(bytes); };
  Progress progress(switches);
  RowFeeder(switches, *reader, threads, output ? write : AppendTo(held), &progress).EncodeAll();
  if (auto second = may_be_video ? ReadNextFrame(picture, input, options, false) : nullptr) {
    progress.Erase();
    return EncodeNetpbmVideo(switches, input, std::move(output), held, std::move(second));
  }
  if (!output) output = open();
  output->WriteWholePicture(held);
  output->Commit();
  return progress.Finish(1, output->size());
}

Bytes RecodeJpeg(const Switches& switches, const std::shared_ptr<const JpegFile>& file,
                 size_t threads, Progress* progress) {
  if (switches.max_size != 0 && !switches.qualities.empty()) {  // each alone may keep coefficients
    Switches by_quality = switches, by_size = switches;
    by_quality.max_size = 0;
    by_size.qualities.clear();
    if (Bytes jpeg = RecodeJpeg(by_quality, file, threads, progress);
        jpeg.size() <= switches.max_size) {
      return jpeg;
    }
    return RecodeJpeg(by_size, file, threads, progress);
  }
  if (auto repacked = KeepCoefficients(switches, *file, threads)) return std::move(*repacked);
  Bytes jpeg;
  uint64_t size_to_beat = file->coded.size() + file->trailer.size();
  {  // the decoder's memory goes before repacking needs its own
    const std::unique_ptr<PictureReader> reader = ReadJpeg(file, ReadOptionsOf(switches));
    const Metadata& metadata = reader->picture().metadata;
    try {
      RowFeeder(switches, *reader, threads, AppendTo(jpeg), progress).EncodeAll();
    } catch (const SizeError& error) {
      const size_t trailer = metadata.trailer.size();
      const size_t smallest = SmallestSize(switches, *file, threads, error.smallest_jpeg + trailer);
      throw SizeError(switches, reader->picture(), smallest - trailer);
    }
    AppendTrailer(metadata, jpeg);
    if (switches.strip) {  // what that saves is no merit of encoding again
      size_to_beat = StartOfJpeg(metadata.markers).size() + metadata.trailer.size() +
                     kMarkerHeaderSize + JfifMarker({}).data.size();
      for (const JpegFile::ByteRange& part : file->coding) size_to_beat += part.size;
      size_to_beat = std::min<uint64_t>(size_to_beat, file->coded.size() + file->trailer.size());
    }
  }
  if (jpeg.size() < size_to_beat || !(switches.web || switches.many_files())) return jpeg;
  std::optional<Bytes> repacked = RepackInstead(switches, *file, threads);
  return repacked && repacked->size() <= jpeg.size() ? std::move(*repacked) : std::move(jpeg);
}

uint64_t EncodeJpeg(const Switches& switches, const InputFile& input,
                    const std::shared_ptr<const JpegFile>& file) {
  const size_t threads = ThreadsFor(switches, uint64_t{3} * file->width * file->height);
  Progress progress(switches);
  OutputFile output(switches.outfile, input, switches.keeptime);
  output.WriteWholePicture(RecodeJpeg(switches, file, threads, &progress));
  output.Commit();
  return progress.Finish(1, output.size());
}

}  // namespace exactjpeg
