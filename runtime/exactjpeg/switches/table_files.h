// The text files of -qtables and -scans.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_SWITCHES_TABLE_FILES_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_SWITCHES_TABLE_FILES_H_

#include <array>
#include <string>
#include <vector>

#include "exactdct_encode.h"
#include "runtime/exactjpeg/libjpeg.h"

namespace exactjpeg {

using UnscaledTable = std::array<unsigned int, DCTSIZE2>;

std::vector<UnscaledTable> ReadQuantTables(const std::string& path);

// Checks the syntax; the encoder checks the meaning.
std::vector<exactdct_scan> ReadScanScript(const std::string& path);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_SWITCHES_TABLE_FILES_H_
