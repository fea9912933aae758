// The whole files behind files.txt.
#ifndef EXACTDCT_TESTS_GOLDEN_FILES_H_
#define EXACTDCT_TESTS_GOLDEN_FILES_H_

#include <cstdint>
#include <string>
#include <vector>

#include "exactdct_encode.h"

namespace support {

struct FileCase {
  std::string name;
  exactdct_encode_settings settings;
  bool by_coefficients = false;  // for grey at quality 100: the encoder gets a plan's output
};
std::vector<FileCase> FileCases();

// Patches of every texture, from flat to noise. It has room for three planes, one below another.
struct Patchwork {
  explicit Patchwork(const exactdct_encode_settings& settings);
  size_t stride;
  std::vector<uint8_t> bytes;
};

std::string FileLine(const FileCase& entry, const std::vector<uint8_t>& file);

// The text of files.txt, as the library makes it with the variant's target and estimator.
std::string FileHashes(const exactdct_options& variant);

}  // namespace support

#endif  // EXACTDCT_TESTS_GOLDEN_FILES_H_
