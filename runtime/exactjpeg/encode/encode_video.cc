// Video: each thread encodes whole frames, which go out in order.

#include "runtime/exactjpeg/encode/encode.h"
#include "runtime/exactjpeg/encode/frame.h"
#include "runtime/exactjpeg/encode/pipeline.h"
#include "runtime/exactjpeg/output/frame_pattern.h"
#include "runtime/exactjpeg/output/output.h"
#include "runtime/exactjpeg/output/progress.h"

namespace exactjpeg {
namespace {

// One Motion JPEG stream, or a file for each frame.
class FrameWriter {
 public:
  FrameWriter(const std::string& outfile, const Input& input) : pattern_(outfile), input_(input) {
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
    output_.emplace(path, input_.IsSameFileAs(path));
  }

  FramePattern pattern_;
  const Input& input_;
  std::optional<Output> output_;
  uint64_t frames_ = 0;
  uint64_t bytes_ = 0;
};

}  // namespace

void EncodeVideo(const Switches& switches, Input& input) {
  Progress progress(switches);
  Y4mReader reader(input);
  const Video& video = reader.video();
  const std::optional<uint64_t> total = reader.EstimateFrameCount();
  FrameWriter writer(switches.outfile, input);

  const size_t threads = total && *total < 2 ? 1 : CountThreads(switches.threads, video.frame_size);
  std::vector<Bytes> frames(threads);
  std::vector<Bytes> jpegs(threads);
  std::string why_cut_short;
  const auto read = [&](size_t thread) {
    try {
      return reader.ReadFrame(frames[thread]);
    } catch (const Error& error) {
      why_cut_short = error.what();
      return false;
    }
  };
  const auto encode = [&](size_t thread) {
    EncodeFrame(switches, video, frames[thread], jpegs[thread]);
  };
  const auto write = [&](size_t thread) {
    writer.Write(jpegs[thread]);
    progress.ShowFrames(writer.frames(), total);
  };
  RunInOrder(threads, {read, encode, write});

  if (!why_cut_short.empty()) throw Error(why_cut_short, writer.KeepWholeFrames());
  writer.Commit();
  progress.Finish(writer.frames(), writer.bytes());
}

}  // namespace exactjpeg
