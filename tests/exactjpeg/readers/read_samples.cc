// Writes the samples that a reader gives at a depth, so that the tests can see them before the DCT.

#include <cstdio>
#include <string>

#include "runtime/exactjpeg/readers/y4m/reader.h"

namespace exactjpeg {
namespace {

Bytes ReadSamples(const ReadOptions& options) {
  InputFile input("-");
  const FileFormat format = DetectFormat(input);
  Bytes samples;
  if (format == FileFormat::kY4m) {
    Y4mReader reader(input, options);
    reader.ReadFrame(samples);
    reader.Convert(samples);
  } else {
    const auto reader = ReadPicture(format, input, options);
    samples.resize(reader->picture().row_size() * reader->picture().height);
    reader->ReadRows(samples.data(), reader->picture().height);
    reader->Finish();
  }
  return samples;
}

}  // namespace
}  // namespace exactjpeg

int main(int argc, char** argv) try {
  exactjpeg::ReadOptions options;
  if (argc > 1) options.depth = std::stoi(argv[1]);
  const exactjpeg::Bytes samples = exactjpeg::ReadSamples(options);
  return std::fwrite(samples.data(), 1, samples.size(), stdout) == samples.size() ? 0 : 1;
} catch (const std::exception& error) {
  exactjpeg::PrintMessage(error.what());
  return 1;
}
