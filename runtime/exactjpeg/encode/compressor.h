// One JPEG through libjpeg, with the exact DCT attached.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_ENCODE_COMPRESSOR_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_ENCODE_COMPRESSOR_H_

#include <array>
#include <functional>
#include <span>

#include "runtime/exactjpeg/readers/picture.h"
#include "runtime/exactjpeg/switches/switches.h"
#include "runtime/exactjpeg/trap.h"

namespace exactjpeg {

using Sink = std::function<void(std::span<const uint8_t>)>;

inline Sink AppendTo(Bytes& bytes) {
  return [&bytes](std::span<const uint8_t> more) {
    bytes.insert(bytes.end(), more.begin(), more.end());
  };
}

class Compressor {
 public:
  // Keeps references to `switches` and `picture`.
  Compressor(const Switches& switches, const Picture& picture, Sink sink);

  // Until Start, a caller may adjust these.
  jpeg_compress_struct& parameters() { return cinfo_; }

  // `report` gets the fraction done, over all passes.
  void WatchProgress(std::function<void(double)> report);

  void Start();
  void WriteMetadata();
  void WriteRows(uint8_t* rows, size_t count);
  void WriteRawMcuRow(JSAMPIMAGE planes);
  void Finish();

 private:
  static void OnError(j_common_ptr cinfo);
  static void OnMessage(j_common_ptr cinfo, int level);
  static void OnProgress(j_common_ptr cinfo);
  static void OnStart(j_compress_ptr cinfo);
  static boolean OnFull(j_compress_ptr cinfo);
  static void OnEnd(j_compress_ptr cinfo);

  const Switches& switches_;
  const Picture& picture_;
  Sink sink_;
  std::function<void(double)> report_;
  Trap trap_;
  jpeg_error_mgr errors_ = {};
  jpeg_destination_mgr destination_ = {};
  jpeg_progress_mgr progress_ = {};
  std::array<uint8_t, 32 << 10> buffer_;
  JpegHandle<jpeg_compress_struct> cinfo_;
};

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_ENCODE_COMPRESSOR_H_
