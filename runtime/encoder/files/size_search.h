// The search for the finest step of quant_tables.h's ladder whose file fits a limit. It works in
// integers alone, so it ends on the same step on every machine.
#ifndef EXACTDCT_RUNTIME_ENCODER_FILES_SIZE_SEARCH_H_
#define EXACTDCT_RUNTIME_ENCODER_FILES_SIZE_SEARCH_H_

#include <cstdint>

#include "runtime/encoder/settings/quant_tables.h"

namespace exactdct {

// Asks for one size after another, and needs none of them to rise with the step.
class SizeSearch {
 public:
  static constexpr int kFirstStep = kFinestStep / 2;
  static constexpr uint64_t kUsualSlack = 34;  // under 3 %

  // `fixed` of the bytes, such as metadata, are the same at every step. The search ends at a file
  // that leaves no more than 1 / `slack` of the rest unused, or at the last step that fits.
  SizeSearch(uint64_t limit, uint64_t fixed, uint64_t slack = kUsualSlack);

  // Starts from where another search ended, such as one on estimates.
  void Follow(const SizeSearch& other);

  bool done() const { return done_; }
  int next() const { return next_; }
  void Report(uint64_t size);  // of the file at next()

  // The finest step that was seen to fit. If it is negative, the last report was for step 0.
  int best() const { return fits_.step; }

 private:
  struct Point {
    int step;
    int64_t excess;  // the logarithm of the size over the aim
  };

  uint64_t limit_, fixed_, enough_;
  Point fits_, exceeds_, last_ = {-1, 0};
  int64_t slope_;  // of the logarithm, for each step
  int next_, reports_ = 0;
  bool done_ = false;
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_FILES_SIZE_SEARCH_H_
