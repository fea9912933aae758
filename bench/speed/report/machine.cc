#include "bench/speed/report/machine.h"

#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <ctime>
#include <fstream>
#include <vector>

namespace bench {
namespace {

// Of the first processor. Empty if there is no such field.
std::string CpuField(const std::string& name) {
  std::ifstream file("/proc/cpuinfo");
  for (std::string line; std::getline(file, line);) {
    const size_t colon = line.find(": ");
    if (colon == std::string::npos || !line.starts_with(name)) continue;
    if (line.find_first_not_of(" \t", name.size()) == colon) return line.substr(colon + 2);
  }
  return "";
}

long CpuNumber(const std::string& name) { return std::strtol(CpuField(name).c_str(), nullptr, 0); }

struct Core {
  const char* name;
  std::vector<long> models;
};

std::string Find(const std::vector<Core>& cores, long model) {
  for (const Core& core : cores) {
    if (std::ranges::count(core.models, model) != 0) return core.name;
  }
  return "";
}

std::string AmdCore(long family, long model) {
  if (family == 0x17) return model < 0x30 ? "Zen or Zen+" : "Zen 2";
  if (family == 0x19) return model / 16 == 1 || model >= 0x60 ? "Zen 4" : "Zen 3";
  return family == 0x1A && (model < 0x50 || model / 32 == 3) ? "Zen 5" : "";
}

std::string IntelCore(long family, long model) {
  if (family != 6) return "";
  return Find({{"Haswell", {0x3C, 0x3F, 0x45, 0x46}},
               {"Broadwell", {0x3D, 0x47, 0x4F, 0x56}},
               {"Skylake to Comet Lake", {0x4E, 0x5E, 0x8E, 0x9E, 0xA5, 0xA6}},
               {"Skylake-SP to Cooper Lake", {0x55}},
               {"Ice Lake", {0x6A, 0x6C, 0x7D, 0x7E}},
               {"Tiger Lake", {0x8C, 0x8D}},
               {"Rocket Lake", {0xA7}},
               {"Alder Lake", {0x97, 0x9A}},
               {"Raptor Lake", {0xB7, 0xBA, 0xBF}},
               {"Meteor Lake", {0xAA, 0xAC}},
               {"Lunar Lake", {0xBD}},
               {"Arrow Lake", {0xC5, 0xC6}},
               {"Sapphire Rapids", {0x8F}},
               {"Emerald Rapids", {0xCF}},
               {"Granite Rapids", {0xAD, 0xAE}}},
              model);
}

std::string ArmCore(long implementer, long part) {
  if (implementer != 0x41) return "";
  return Find({{"Cortex-A72", {0xD08}},
               {"Cortex-A76", {0xD0B}},
               {"Neoverse N1", {0xD0C}},
               {"Neoverse V1", {0xD40}},
               {"Neoverse N2", {0xD49}},
               {"Neoverse V2", {0xD4F}}},
              part);
}

// The numbers name a core that these lists do not know.
std::string Describe(const std::string& brand, const std::string& core,
                     const std::string& numbers) {
  return brand + " (" + (core.empty() ? numbers : core) + ")";
}

}  // namespace

std::string CpuName() {
  const std::string vendor = CpuField("vendor_id");
  if (vendor.empty()) {
    return Describe(
        "Arm", ArmCore(CpuNumber("CPU implementer"), CpuNumber("CPU part")),
        "implementer " + CpuField("CPU implementer") + ", part " + CpuField("CPU part"));
  }
  const long family = CpuNumber("cpu family"), model = CpuNumber("model");
  const std::string core = vendor == "AuthenticAMD"   ? AmdCore(family, model)
                           : vendor == "GenuineIntel" ? IntelCore(family, model)
                                                      : "";
  return Describe(CpuField("model name"), core,
                  "family " + std::to_string(family) + ", model " + std::to_string(model));
}

double SecondsUsedByOthers() {
  std::ifstream file("/proc/stat");
  std::string label;
  double user = 0, nice = 0, system = 0, idle = 0, waiting = 0, irq = 0, soft_irq = 0, stolen = 0;
  file >> label >> user >> nice >> system >> idle >> waiting >> irq >> soft_irq >> stolen;
  const double ticks = user + nice + system + irq + soft_irq + stolen;
  return ticks / static_cast<double>(sysconf(_SC_CLK_TCK)) -
         static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
}

}  // namespace bench
