#include "runtime/exactjpeg/batch/batch.h"

#include <algorithm>
#include <mutex>

#include "runtime/exactjpeg/batch/plan.h"
#include "runtime/exactjpeg/encode/encode.h"
#include "runtime/exactjpeg/encode/jobs.h"

namespace exactjpeg {
namespace {

std::string Change(const FileSizes& sizes) {
  return std::to_string(sizes.before) + " bytes before and " + std::to_string(sizes.after) +
         " after";
}

// A file that fails has only its error for a message.
FileSizes RunTask(FileTask& task, Switches switches, std::vector<std::string>& messages) {
  FileSizes sizes;
  try {
    if (!switches.inplace) MakeFolder(task.output.substr(0, task.output.rfind('/') + 1));
    switches.outfile = task.output;
    sizes = EncodeFile(switches, task.input, messages);
    if (switches.verbosity > 0) messages.push_back(task.input + ": " + Change(sizes));
  } catch (const std::exception& error) {
    task.verdict = Verdict::kFail;
    messages = {error.what()};
  }
  for (std::string& text : messages) {  // some name only a switch, or the output
    if (!text.starts_with(task.input) && !text.starts_with("warning: " + task.input)) {
      text.insert(0, task.input + ": ");
    }
  }
  return sizes;
}

}  // namespace

bool EncodeFiles(const Switches& switches) {
  std::vector<FileTask> tasks = PlanFiles(switches);
  const auto count = [&](Verdict verdict) {
    return static_cast<size_t>(std::ranges::count(tasks, verdict, &FileTask::verdict));
  };
  for (const FileTask& task : tasks) {
    if (!task.message.empty()) PrintMessage(task.message);
  }
  const size_t total = count(Verdict::kEncode);
  const size_t threads = std::clamp<size_t>(total, 1, CountThreads(switches.threads, 1));
  Switches each = switches;
  each.inputs.clear();  // or every task would copy every name
  if (threads > 1) each.threads = 1;

  std::mutex mutex;  // guards the next three, and stderr
  Progress progress(switches, true);
  FileSizes sum;
  size_t done = 0;
  if (total > 0) progress.ShowFiles(0, total);
  RunEach(tasks.size(), threads, [&](size_t index) {
    if (tasks[index].verdict != Verdict::kEncode) return;
    std::vector<std::string> messages;
    const FileSizes sizes = RunTask(tasks[index], each, messages);
    const std::lock_guard lock(mutex);
    if (!messages.empty()) progress.Erase();
    std::ranges::for_each(messages, PrintMessage);
    sum = {sum.before + sizes.before, sum.after + sizes.after};
    progress.ShowFiles(++done, total);
  });
  progress.Erase();
  const size_t encoded = count(Verdict::kEncode);
  PrintMessage(std::to_string(encoded) + (encoded == 1 ? " file, " : " files, ") + Change(sum) +
               ", " + std::to_string(count(Verdict::kSkip)) + " skipped, " +
               std::to_string(count(Verdict::kFail)) + " failed");
  return count(Verdict::kFail) == 0;
}

}  // namespace exactjpeg
