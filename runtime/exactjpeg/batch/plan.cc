#include "runtime/exactjpeg/batch/plan.h"

#include <sys/stat.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <utility>

#include "runtime/exactjpeg/encode/jobs.h"
#include "runtime/exactjpeg/output/temporary_file.h"
#include "runtime/exactjpeg/text.h"

namespace exactjpeg {
namespace {

namespace fs = std::filesystem;

using FileId = std::optional<std::pair<dev_t, ino_t>>;

FileId IdOf(const std::string& path) {
  struct stat status = {};
  return stat(path.c_str(), &status) == 0 ? FileId({status.st_dev, status.st_ino}) : std::nullopt;
}

// macOS keeps a file's attributes in "._NAME" on other systems' disks.
bool HasPictureName(const fs::path& path, bool only_jpeg) {
  const std::string ending = Lowercase(path.extension().native()) + " ";
  return ending.size() > 2 && !path.filename().native().starts_with("._") &&
         (Contains(".jpg .jpeg .jpe .jfif ", ending) ||
          (!only_jpeg && Contains(".png .bmp .pbm .pgm .ppm .pnm .pam .y4m ", ending)));
}

void Decide(FileTask& task, Verdict verdict, const std::string& message = "") {
  task.verdict = verdict;
  task.message = message;
}

// Git knows the files in its own folder by their contents, so to change one would damage it.
void AddTree(const std::string& root, const Switches& switches, std::vector<FileTask>& tasks) {
  const FileId outdir = IdOf(switches.outdir);
  std::vector<std::pair<fs::path, fs::path>> folders = {
      {root, switches.inplace ? root : switches.outdir}};
  while (!folders.empty()) {
    const auto [from, to] = std::move(folders.back());
    folders.pop_back();
    std::error_code error, ignored;
    for (fs::directory_iterator entry(from, error), end; entry != end; entry.increment(error)) {
      const fs::path &path = entry->path(), name = path.filename();
      const bool is_link = entry->is_symlink(ignored);
      if (is_link || !entry->is_directory(ignored)) {
        const bool skips = name.native().starts_with(TemporaryFile::kPrefix) ||
                           (is_link && (switches.inplace || !entry->is_regular_file(ignored)));
        tasks.push_back({path, to / name, false, skips ? Verdict::kSkip : Verdict::kEncode});
      } else if (name != ".git" && (!outdir || IdOf(path) != outdir)) {
        folders.emplace_back(path, to / name);
      }
    }
    if (error) {
      tasks.push_back({from, to, false, Verdict::kFail, from.native() + ": " + error.message()});
    }
  }
}

// The content decides. A name only says whether an unreadable file is a damaged picture.
void Examine(FileTask& task, const Switches& switches) {
  struct stat status = {};
  if (task.input == "-") throw Error("standard input", "has no name to give to an output");
  if (stat(task.input.c_str(), &status) != 0) throw SystemError(task.input);
  if (!S_ISREG(status.st_mode)) {
    if (task.is_named) throw Error(task.input, "is neither a regular file nor a folder");
    return Decide(task, Verdict::kSkip);
  }
  const bool only_jpeg = switches.inplace || (switches.repack && !task.is_named);
  const bool must_be_picture = task.is_named || HasPictureName(task.input, only_jpeg);
  InputFile input(task.input);
  std::optional<FileFormat> format;
  try {
    format = DetectFormat(input);
    // A text may well start with "BM" or "P1".
    if (!must_be_picture && (format == FileFormat::kBmp || StartsNetpbm(input))) {
      const Log ignored(Strictness::kLenient);
      ReadPicture(*format, input, {});
    }
  } catch (const ForeignPicture& error) {
    if (task.is_named && !only_jpeg) throw;
    if (!only_jpeg) return Decide(task, Verdict::kSkip, std::string("skipped ") + error.what());
  } catch (const Error&) {
    if (must_be_picture) throw;
    return Decide(task, Verdict::kSkip);
  }
  if (format == FileFormat::kJpeg) return;
  if (only_jpeg) {
    const std::string remark = "skipped " + task.input + ": -inplace touches only JPEGs";
    return Decide(task, Verdict::kSkip, task.is_named ? remark : "");
  }
  if (HasPictureName(task.output, false)) task.output.erase(task.output.rfind('.'));
  task.output += format == FileFormat::kY4m ? ".mjpeg" : ".jpg";
}

// As on a Mac or a memory card.
bool IgnoresCase(const std::string& folder) {
  const TemporaryFile probe(folder + "/", 0600);
  std::string name = fs::path(probe.path()).filename();
  name.replace(name.find('j'), 1, "J");
  return IdOf(folder + "/" + name).has_value();
}

struct TaskFiles {
  FileId input, output;  // of those that exist
  std::string target;    // the output's path, with its links followed
};

void RefuseClashes(std::vector<FileTask>& tasks, const std::vector<TaskFiles>& files,
                   bool ignores_case) {
  std::map<FileId, size_t> readers;
  std::map<std::string, size_t> writers;
  for (size_t i = 0; i < tasks.size(); ++i) readers.emplace(files[i].input, i);
  for (size_t i = 0; i < tasks.size(); ++i) {
    FileTask& task = tasks[i];
    if (task.verdict != Verdict::kEncode) continue;
    const auto& [input, output, target] = files[i];
    const size_t first =
        writers.emplace(ignores_case ? Lowercase(target) : target, i).first->second;
    if (first != i && files[first].input == input) {
      Decide(task, Verdict::kSkip);  // one file that was named twice
    } else if (first != i) {
      tasks[first].verdict = Verdict::kFail;
      Decide(task, Verdict::kFail,
             task.input + ": has the same output as " + tasks[first].input + ", " + task.output +
                 ", so neither is encoded");
    } else if (output && output != input && readers.contains(output)) {
      Decide(task, Verdict::kFail,
             task.input + ": its output would replace the input " + tasks[readers[output]].input);
    }
  }
}

}  // namespace

void MakeFolder(const std::string& path) {
  std::error_code error;
  fs::create_directories(path, error);
  if (error) throw Error(path, "cannot make this folder: " + error.message());
}

std::vector<FileTask> PlanFiles(const Switches& switches) {
  std::vector<FileTask> tasks;
  for (const std::string& input : switches.inputs) {
    if (std::error_code ignored; !fs::is_directory(input, ignored)) {
      const std::string output = switches.outdir / fs::path(input).filename();
      tasks.push_back({input, switches.inplace ? input : output, true});
    } else if (switches.inputs.size() == 1 || IdOf(input) != IdOf(switches.outdir)) {
      AddTree(input, switches, tasks);  // `-outdir out *` names the output folder the second time
    }
  }
  std::ranges::stable_sort(tasks, {}, &FileTask::input);
  if (!switches.inplace) MakeFolder(switches.outdir);

  std::vector<TaskFiles> files(tasks.size());
  RunEach(tasks.size(), CountThreads(switches.threads, 1), [&](size_t i) {
    FileTask& task = tasks[i];
    try {
      files[i].input = IdOf(task.input);
      if (task.verdict == Verdict::kEncode) Examine(task, switches);
      if (task.verdict != Verdict::kEncode) return;
      std::error_code error;  // writing will meet it again
      const std::string target = fs::weakly_canonical(task.output, error);
      files[i].target = error ? task.output : target;
      files[i].output = IdOf(task.output);
    } catch (const std::exception& error) {
      Decide(task, Verdict::kFail, error.what());
    }
  });
  RefuseClashes(tasks, files, !switches.inplace && IgnoresCase(switches.outdir));
  return tasks;
}

}  // namespace exactjpeg
