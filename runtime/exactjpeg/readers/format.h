// Knows a file by its first bytes.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_READERS_FORMAT_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_READERS_FORMAT_H_

#include "runtime/exactjpeg/error.h"
#include "runtime/exactjpeg/readers/input.h"

namespace exactjpeg {

enum class FileFormat { kPnm, kPam, kBmp, kPng, kJpeg, kY4m };

// A picture in a format that other tools must convert.
struct ForeignPicture : Error {
  explicit ForeignPicture(const Error& error) : Error(error) {}
};

// Whether PNM or PAM comes next.
bool StartsNetpbm(InputFile& input);

// For any other format, throws an error that names it and a command that converts it.
FileFormat DetectFormat(InputFile& input);

// The same error for JPEG-LS, which starts as JPEG does.
Error JpegLsError(const InputFile& input);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_READERS_FORMAT_H_
