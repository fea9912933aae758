// Finds the files of -outdir or -inplace, and what becomes of each, before any is written.
#ifndef EXACTDCT_RUNTIME_EXACTJPEG_BATCH_PLAN_H_
#define EXACTDCT_RUNTIME_EXACTJPEG_BATCH_PLAN_H_

#include <string>
#include <vector>

#include "runtime/exactjpeg/switches/switches.h"

namespace exactjpeg {

enum class Verdict { kEncode, kSkip, kFail };

struct FileTask {
  std::string input;
  std::string output;
  bool is_named = false;  // on the command line, and not just found in a folder
  Verdict verdict = Verdict::kEncode;
  std::string message = {};  // why it is not encoded, if the user should be told
};

// Tasks that are to be encoded may run in any order: none writes another's input or output.
std::vector<FileTask> PlanFiles(const Switches& switches);

// Makes the folder and its parents, where they are missing.
void MakeFolder(const std::string& path);

}  // namespace exactjpeg

#endif  // EXACTDCT_RUNTIME_EXACTJPEG_BATCH_PLAN_H_
