// Looks ahead through a PNG's chunks, since metadata may follow the pixels that it must precede.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_READERS_PNG_CHUNKS_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_READERS_PNG_CHUNKS_H_

#include <cstdint>
#include <string>
#include <vector>

#include "runtime/exactjpeg/readers/input.h"

namespace exactjpeg {

struct Chunk {
  std::string name;
  std::string data;
  bool follows_pixels = false;
  bool damaged = false;  // by its CRC
};

struct PngLayout {
  std::vector<Chunk> chunks;  // all but IDAT and IEND
  uint64_t size = 0;          // of the signature and the whole chunks before IEND
  uint64_t end = 0;           // where whatever follows the PNG starts
  std::string cut_chunk;      // the name of a last chunk that the file does not finish
  uint64_t first_idat_size = 0;
  bool critical_after_pixels = false;  // such a chunk, other than IEND, follows the run of IDATs
};

// Consumes nothing.
PngLayout SurveyPng(InputFile& input);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_READERS_PNG_CHUNKS_H_
