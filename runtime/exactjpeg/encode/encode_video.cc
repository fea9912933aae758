// Video: each thread encodes whole frames, which go out in order.

#include <algorithm>
#include <utility>

#include "runtime/exactjpeg/coders/coder.h"
#include "runtime/exactjpeg/encode/encode.h"
#include "runtime/exactjpeg/encode/jobs.h"
#include "runtime/exactjpeg/readers/y4m/reader.h"
#include "runtime/exactjpeg/switches/frame_pattern.h"

namespace exactjpeg {
namespace {

// One Motion JPEG stream, or a file for each frame.
class FrameWriter {
 public:
  // `begun` is an output that holds the start of the first frame.
  FrameWriter(const Switches& switches, const InputFile& input,
              std::unique_ptr<OutputFile> begun = nullptr)
      : outfile_(switches.outfile),
        keeps_time_(switches.keeptime),
        pattern_(switches.frame_pattern),
        input_(input),
        output_(std::move(begun)) {
    if (!pattern_.numbered() && !output_) Open();
  }

  uint64_t frames() const { return frames_; }
  uint64_t bytes() const { return bytes_; }

  void Write(const Bytes& jpeg) {
    if (pattern_.numbered()) Open();
    output_->WriteWholePicture(jpeg);
    if (pattern_.numbered()) output_->Commit();
    ++frames_;
    bytes_ = output_->size() + (pattern_.numbered() ? bytes_ : 0);
  }

  void Commit() {
    if (!pattern_.numbered()) output_->Commit();
  }

  // After a failure. Says what was kept.
  std::string KeepWholeFrames() {
    if (frames_ == 0) return "no whole frame to keep";
    const std::string kept =
        "kept " + std::to_string(frames_) + (frames_ == 1 ? " whole frame" : " whole frames");
    return pattern_.numbered() ? kept : kept + " in " + output_->CommitBesideExisting();
  }

 private:
  void Open() {
    const std::string path = pattern_.Name(frames_ + 1);
    if (input_.IsSameFileAs(path) && path != outfile_) {
      throw Error("-outfile " + outfile_, "gives " + path + ", which is the input");
    }
    output_ = std::make_unique<OutputFile>(path, input_, keeps_time_);
  }

  const std::string& outfile_;
  bool keeps_time_;
  FramePattern pattern_;
  const InputFile& input_;
  std::unique_ptr<OutputFile> output_;
  uint64_t frames_ = 0;
  uint64_t bytes_ = 0;
};

// A fault in one frame of the input. The frames before it are worth keeping.
struct BadFrame : Error {
  explicit BadFrame(const Error& error) : Error(error) {}
};

template <class Step>
auto WithinFrame(const Step& step) {
  try {
    return step();
  } catch (const SizeError&) {
    throw;
  } catch (const Error& error) {
    throw BadFrame(error);
  }
}

// `encode` appends the JPEG of what `read` left for a thread. Each thread keeps its buffer.
uint64_t EncodeFrames(const Switches& switches, FrameWriter writer, std::optional<uint64_t> total,
                      size_t threads, const std::function<bool(size_t)>& read,
                      const std::function<void(size_t, Bytes&)>& encode) {
  Progress progress(switches);
  std::vector<Bytes> jpegs(threads);
  const auto write = [&](size_t thread) {
    writer.Write(jpegs[thread]);
    jpegs[thread].clear();
    progress.ShowFrames(writer.frames(), total);
  };
  try {
    RunInOrder(threads, {[&](size_t thread) { return WithinFrame([&] { return read(thread); }); },
                         [&](size_t thread) { encode(thread, jpegs[thread]); }, write});
  } catch (const BadFrame& error) {
    throw Error(error.what(), writer.KeepWholeFrames());
  }
  writer.Commit();
  return progress.Finish(writer.frames(), writer.bytes());
}

// What a thread keeps from one frame of samples to the next.
struct FrameJob {
  Bytes frame;
  Picture picture;  // under the frame's name
  std::unique_ptr<PictureCoder> coder;

  // `jpeg` must be the same each time.
  void Encode(const Switches& switches, const exactdct_pixels& pixels, Bytes& jpeg) {
    if (!coder) {
      coder = MakeCoder(switches, picture, OutputSpecOf(switches, picture), 1, AppendTo(jpeg));
    }
    coder->Encode(RowRange{pixels, 0, picture.height});
  }
};

// Y4M does not name its matrix, and from 720p on it is nearly always BT.709.
void RemarkOnMatrix(const Picture& picture) {
  const auto [shorter, longer] = std::minmax(picture.width, picture.height);
  if (picture.components() == 1 || (shorter < 720 && longer < 1280)) return;
  Note(picture.name + ": HD video usually needs -matrix bt709; it is taken as -matrix bt601");
}

}  // namespace

uint64_t EncodeY4m(const Switches& switches, InputFile& input) {
  Y4mReader reader(input, ReadOptionsOf(switches));
  const Video& video = reader.video();
  if (!switches.matrix) RemarkOnMatrix(video.picture);
  const std::optional<uint64_t> total = reader.EstimateFrameCount();
  const size_t threads = total && *total < 2 ? 1 : CountThreads(switches.threads, video.frame_size);
  std::vector<FrameJob> jobs(threads);
  for (FrameJob& job : jobs) job.picture = video.picture;
  uint64_t count = 0;
  const auto read = [&](size_t thread) {
    if (++count > 1) jobs[thread].picture.name = input.name() + ", frame " + std::to_string(count);
    return reader.ReadFrame(jobs[thread].frame);
  };
  const auto encode = [&](size_t thread, Bytes& jpeg) {
    FrameJob& job = jobs[thread];
    WithinFrame([&] { reader.Convert(job.frame); });
    exactdct_pixels pixels = {};
    for (size_t i = 0; i < video.planes.size(); ++i) {
      pixels.planes[i] = &job.frame[video.planes[i].offset * job.picture.sample_size()];
    }
    job.Encode(switches, pixels, jpeg);
  };
  return EncodeFrames(switches, {switches, input}, total, threads, read, encode);
}

uint64_t EncodeMotionJpeg(const Switches& switches, const InputFile& input, JpegStream& stream,
                          std::shared_ptr<const JpegFile> first) {
  const size_t threads = CountThreads(switches.threads, first->coded.size());
  std::vector<std::shared_ptr<const JpegFile>> frames(threads);
  const auto read = [&](size_t thread) {
    if (!first && !stream.has_next()) return false;
    frames[thread] = first ? std::exchange(first, nullptr) : stream.Next();
    return true;
  };
  const auto encode = [&](size_t thread, Bytes& jpeg) {
    jpeg = WithinFrame([&] { return RecodeJpeg(switches, frames[thread], 1, nullptr); });
  };
  return EncodeFrames(switches, {switches, input}, std::nullopt, threads, read, encode);
}

uint64_t EncodeNetpbmVideo(const Switches& switches, InputFile& input,
                           std::unique_ptr<OutputFile> output, const Bytes& first,
                           std::unique_ptr<PictureReader> second) {
  std::unique_ptr<PictureReader> reader = std::move(second);
  const auto frame_size = [&] { return reader->picture().height * reader->picture().row_size(); };
  std::vector<FrameJob> jobs(CountThreads(switches.threads, frame_size()));
  uint64_t count = 1;
  const auto read = [&](size_t thread) {
    if (++count > 2) {  // only now, so that a frame from a camera need not wait for the next
      reader->Finish();
      reader = ReadNextFrame(reader->picture(), input, ReadOptionsOf(switches), true);
      if (!reader) return false;
    }
    FrameJob& job = jobs[thread];
    if (job.picture.colour_space != reader->picture().colour_space) job.coder.reset();
    job.picture = reader->picture();
    job.picture.name += ", frame " + std::to_string(count);
    job.frame.resize(frame_size());
    reader->ReadRows(job.frame.data(), job.picture.height);
    return true;
  };
  const auto encode = [&](size_t thread, Bytes& jpeg) {
    jobs[thread].Encode(switches, {{jobs[thread].frame.data()}, {}}, jpeg);
  };
  FrameWriter writer(switches, input, std::move(output));
  writer.Write(first);
  return EncodeFrames(switches, std::move(writer), std::nullopt, jobs.size(), read, encode);
}

}  // namespace exactjpeg
