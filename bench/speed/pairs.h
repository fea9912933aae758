// Times a row in pairs: each of Google Benchmark's repetitions is a short turn of the contender,
// right beside one of its peer, so that whatever slows the machine slows both.
#ifndef EXACTDCT_BENCH_SPEED_PAIRS_H_
#define EXACTDCT_BENCH_SPEED_PAIRS_H_

#include "bench/speed/row.h"

namespace bench {

// A repetition's time is the contender's. Its counters are "ratio", the peer's time over that, and
// the members of the Contender. The row must outlive the run.
void RegisterPairs(const Row& row);

}  // namespace bench

#endif  // EXACTDCT_BENCH_SPEED_PAIRS_H_
