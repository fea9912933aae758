// The rows of the benchmark's table, each a contender and its peer.
#ifndef EXACTDCT_BENCH_SPEED_ROW_H_
#define EXACTDCT_BENCH_SPEED_ROW_H_

#include <string>
#include <vector>

#include "bench/speed/lazy.h"

namespace bench {

// Something to time, and what verifying it showed.
struct Contender {
  std::function<void()> run;
  size_t blocks = 0, pictures = 1;  // in one run
  int threads = 1;                  // that it uses
  bool in_child_process = false;
  std::optional<double> misrounded = {};  // share of the coefficients
  std::optional<double> refined = {};     // share in doubt after the first estimate
  std::optional<double> decided = {};     // share that needed the exact decision
};

enum class Shown { kByDefault, kOnRequest };

struct Row {
  std::string section, name, peer_name;
  Lazy<Contender> contender, peer;  // reading one throws if its output is wrong
  Shown shown;

  std::string FullName() const { return section + "/" + name; }
};

class Rows {
 public:
  using Prepare = std::function<Contender()>;

  // A section's first row is its peer against itself, which shows what the method makes of a tie.
  void Open(const std::string& section, const std::string& peer_name, const Prepare& prepare,
            Shown shown = Shown::kOnRequest) {
    const Lazy<Contender> peer(prepare);
    rows_.push_back({section, peer_name, peer_name, peer, peer, shown});
  }

  void Add(const std::string& name, const Prepare& prepare, Shown shown = Shown::kOnRequest) {
    const Row& last = rows_.back();
    rows_.push_back({last.section, name, last.peer_name, Lazy(prepare), last.peer, shown});
  }

  const std::vector<Row>& all() const { return rows_; }

 private:
  std::vector<Row> rows_;
};

inline constexpr const char* kIslow = "libjpeg-turbo islow";

}  // namespace bench

#endif  // EXACTDCT_BENCH_SPEED_ROW_H_
