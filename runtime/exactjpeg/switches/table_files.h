// The text files of -qtables and -scans.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_SWITCHES_TABLE_FILES_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_SWITCHES_TABLE_FILES_H_

#include <array>
#include <string>
#include <vector>

#include "runtime/exactjpeg/libjpeg.h"

namespace exactjpeg {

using UnscaledTable = std::array<unsigned int, DCTSIZE2>;

std::vector<UnscaledTable> ReadQuantTables(const std::string& path);

// Checks the syntax; libjpeg checks the meaning.
std::vector<jpeg_scan_info> ReadScanScript(const std::string& path);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_SWITCHES_TABLE_FILES_H_
