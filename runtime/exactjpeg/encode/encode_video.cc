// Video: each thread encodes whole frames, which go out in order.

#include <algorithm>
#include <utility>

#include "runtime/exactjpeg/coders/coder.h"
#include "runtime/exactjpeg/encode/encode.h"
#include "runtime/exactjpeg/encode/jobs.h"
#include "runtime/exactjpeg/encode/repack.h"
#include "runtime/exactjpeg/output/output.h"
#include "runtime/exactjpeg/output/progress.h"
#include "runtime/exactjpeg/readers/y4m/reader.h"
#include "runtime/exactjpeg/switches/frame_pattern.h"

namespace exactjpeg {
namespace {

// One Motion JPEG stream, or a file for each frame.
class FrameWriter {
 public:
  FrameWriter(const Switches& switches, const InputFile& input)
      : outfile_(switches.outfile),
        keeps_time_(switches.keeptime),
        pattern_(outfile_),
        input_(input) {
    if (!pattern_.numbered()) Open();
  }

  uint64_t frames() const { return frames_; }
  uint64_t bytes() const { return bytes_; }

  void Write(const Bytes& jpeg) {
    if (pattern_.numbered()) Open();
    output_->WriteWholePicture(jpeg);
    if (pattern_.numbered()) output_->Commit();
    ++frames_;
    bytes_ += jpeg.size();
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
    output_.emplace(path, input_, keeps_time_);
  }

  const std::string& outfile_;
  bool keeps_time_;
  FramePattern pattern_;
  const InputFile& input_;
  std::optional<OutputFile> output_;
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
void EncodeFrames(const Switches& switches, const InputFile& input, std::optional<uint64_t> total,
                  size_t threads, const std::function<bool(size_t)>& read,
                  const std::function<void(size_t, Bytes&)>& encode) {
  Progress progress(switches);
  FrameWriter writer(switches, input);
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
  progress.Finish(writer.frames(), writer.bytes());
}

// Y4M does not name its matrix, and from 720p on it is nearly always BT.709.
void RemarkOnMatrix(const Picture& picture) {
  const auto [shorter, longer] = std::minmax(picture.width, picture.height);
  if (picture.components() == 1 || (shorter < 720 && longer < 1280)) return;
  Note(picture.name + ": HD video usually needs -matrix bt709; it is taken as -matrix bt601");
}

}  // namespace

void EncodeY4m(const Switches& switches, InputFile& input) {
  Y4mReader reader(input, ReadOptionsOf(switches));
  const Video& video = reader.video();
  if (!switches.matrix) RemarkOnMatrix(video.picture);
  const std::optional<uint64_t> total = reader.EstimateFrameCount();
  const size_t threads = total && *total < 2 ? 1 : CountThreads(switches.threads, video.frame_size);
  struct FrameJob {
    Bytes frame;
    Picture picture;  // under the frame's name
    std::unique_ptr<PictureCoder> coder;
  };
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
    if (!job.coder)
      job.coder =
          MakeCoder(switches, job.picture, OutputSpecOf(switches, job.picture), 1, AppendTo(jpeg));
    RowRange rows = {{}, 0, job.picture.height};
    for (size_t i = 0; i < video.planes.size(); ++i) {
      rows.pixels.planes[i] = &job.frame[video.planes[i].offset * job.picture.sample_size()];
    }
    job.coder->Encode(rows);
  };
  EncodeFrames(switches, input, total, threads, read, encode);
}

void EncodeMotionJpeg(const Switches& switches, const InputFile& input, JpegStream& stream,
                      std::shared_ptr<const JpegFile> first) {
  const ReadOptions options = ReadOptionsOf(switches);
  const size_t threads = CountThreads(switches.threads, first->coded.size());
  std::vector<std::shared_ptr<const JpegFile>> frames(threads);
  const auto read = [&](size_t thread) {
    if (!first && !stream.has_next()) return false;
    frames[thread] = first ? std::exchange(first, nullptr) : stream.Next();
    return true;
  };
  const auto encode = [&](size_t thread, Bytes& jpeg) {
    WithinFrame([&] {
      if (auto repacked = KeepCoefficients(switches, *frames[thread], 1))
        return jpeg.swap(*repacked);
      EncodeToBytes(switches, *ReadJpeg(std::move(frames[thread]), options), jpeg);
    });
  };
  EncodeFrames(switches, input, std::nullopt, threads, read, encode);
}

}  // namespace exactjpeg
