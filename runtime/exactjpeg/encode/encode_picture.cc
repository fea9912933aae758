// A picture streams through in bands of rows.

#include <algorithm>

#include "runtime/exactjpeg/encode/compressor.h"
#include "runtime/exactjpeg/encode/encode.h"
#include "runtime/exactjpeg/encode/pipeline.h"
#include "runtime/exactjpeg/encode/stripes.h"
#include "runtime/exactjpeg/output/output.h"
#include "runtime/exactjpeg/output/progress.h"

namespace exactjpeg {
namespace {

// Both sizes stay in a core's cache between the stages. The larger makes hand-overs rare.
constexpr size_t kBandSize = 64 << 10;
constexpr size_t kSharedBandSize = 512 << 10;

// Below this, starting threads costs more than they save, so only -threads starts them.
constexpr size_t kLeastSharedSize = 16 << 20;

struct Band {
  size_t index = 0;
  size_t rows = 0;
  Bytes samples;
  Bytes jpeg;
  std::span<const uint8_t> spliced;
};

class Bands {
 public:
  Bands(PictureReader& reader, size_t rows_each, size_t most_threads)
      : reader_(reader),
        rows_each_(rows_each),
        count_((reader.picture().height + rows_each - 1) / rows_each),
        of_thread_(std::min(most_threads, count_)) {}

  size_t count() const { return count_; }
  size_t threads() const { return of_thread_.size(); }
  Band& operator[](size_t thread) { return of_thread_[thread]; }

  bool Read(size_t thread) {
    if (next_ == count_) return false;
    const Picture& picture = reader_.picture();
    Band& band = of_thread_[thread];
    band.index = next_++;
    band.rows = std::min(rows_each_, picture.height - band.index * rows_each_);
    band.samples.resize(band.rows * picture.row_size());
    reader_.ReadRows(band.samples.data(), band.rows);
    if (next_ == count_) reader_.Finish();
    return true;
  }

 private:
  PictureReader& reader_;
  size_t rows_each_;
  size_t count_;
  size_t next_ = 0;
  std::vector<Band> of_thread_;
};

// One entropy coder must see every row in turn, but the next band can be read meanwhile.
void EncodeWhole(Compressor& compressor, Bands bands) {
  compressor.Start();
  compressor.WriteMetadata();
  const auto read = [&](size_t thread) { return bands.Read(thread); };
  const auto encode = [&](size_t thread) {
    compressor.WriteRows(bands[thread].samples.data(), bands[thread].rows);
  };
  RunInOrder(bands.threads(), {.read = read, .work = [](size_t) {}, .write = encode});
  compressor.Finish();
}

void EncodeStripes(const Switches& switches, PictureReader& reader, const Stripes& stripes,
                   Output& output, Progress& progress) {
  const Picture& picture = reader.picture();
  Bands bands(reader, stripes.rows,
              CountThreads(switches.threads, stripes.rows * picture.row_size()));
  const auto read = [&](size_t thread) { return bands.Read(thread); };
  const auto encode = [&](size_t thread) {
    Band& band = bands[thread];
    band.jpeg.clear();
    Compressor compressor(switches, picture, AppendTo(band.jpeg));
    compressor.parameters().image_height = static_cast<JDIMENSION>(band.rows);
    compressor.Start();
    if (band.index == 0) compressor.WriteMetadata();
    compressor.WriteRows(band.samples.data(), band.rows);
    compressor.Finish();
    band.spliced = stripes.Splice(band.jpeg, band.index);
  };
  const auto write = [&](size_t thread) {
    output.Write(bands[thread].spliced);
    progress.ShowFraction(static_cast<double>(bands[thread].index + 1) /
                          static_cast<double>(bands.count()));
  };
  RunInOrder(bands.threads(), {read, encode, write});
}

}  // namespace

void EncodeToBytes(const Switches& switches, PictureReader& reader, Bytes& jpeg) {
  const Picture& picture = reader.picture();
  jpeg.clear();
  Compressor compressor(switches, picture, AppendTo(jpeg));
  EncodeWhole(compressor, Bands(reader, kBandSize / picture.row_size() + 1, 1));
  AppendTo(jpeg)(picture.metadata.trailer);
}

void EncodePicture(const Switches& switches, const Input& input, PictureReader& reader) {
  const Picture& picture = reader.picture();
  Progress progress(switches);
  Output output(switches.outfile, input.IsSameFileAs(switches.outfile));
  Compressor compressor(switches, picture, [&](auto bytes) { output.Write(bytes); });

  const bool shared =
      switches.threads > 0 || picture.height * picture.row_size() >= kLeastSharedSize;
  const bool has_threads = shared && CountThreads(switches.threads, kSharedBandSize) > 1;
  const size_t shared_rows = kSharedBandSize / picture.row_size();
  const std::optional<Stripes> stripes = PlanStripes(compressor.parameters(), shared_rows);
  if (has_threads && stripes) {
    EncodeStripes(switches, reader, *stripes, output, progress);
  } else {
    compressor.WatchProgress([&](double done) { progress.ShowFraction(done); });
    EncodeWhole(compressor, has_threads && reader.Decodes()
                                ? Bands(reader, shared_rows, 2)
                                : Bands(reader, kBandSize / picture.row_size() + 1, 1));
  }
  output.Write(picture.metadata.trailer);
  output.Commit();
  progress.Finish(1, output.size());
}

}  // namespace exactjpeg
