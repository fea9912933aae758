// What the figures were measured on.
#ifndef EXACTDCT_BENCH_SPEED_REPORT_MACHINE_H_
#define EXACTDCT_BENCH_SPEED_REPORT_MACHINE_H_

#include <string>

namespace bench {

// With its microarchitecture, since a virtual machine may call itself no more than "AMD EPYC".
std::string CpuName();

// CPU time that went to other processes, or to the host of a virtual machine, since some fixed
// moment.
double SecondsUsedByOthers();

}  // namespace bench

#endif  // EXACTDCT_BENCH_SPEED_REPORT_MACHINE_H_
