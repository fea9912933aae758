// The three parts of the accuracy report. Each prints Markdown to standard output.
#ifndef EXACTDCT_BENCH_ACCURACY_REPORT_H_
#define EXACTDCT_BENCH_ACCURACY_REPORT_H_

namespace bench {

void PrintSuccessRates();
void PrintPhotographs();
void PrintWorstErrors();

}  // namespace bench

#endif  // EXACTDCT_BENCH_ACCURACY_REPORT_H_
