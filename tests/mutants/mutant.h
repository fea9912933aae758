#ifndef EXACTDCT_TESTS_MUTANTS_MUTANT_H_
#define EXACTDCT_TESTS_MUTANTS_MUTANT_H_

#include <cstdlib>
#include <string_view>

namespace exactdct {

// Whether this run is to have the flaw called `name`.
inline bool HasFlaw(std::string_view name) {
  static const char* const flaw = std::getenv("FLAW");
  return flaw != nullptr && flaw == name;
}

}  // namespace exactdct

#endif  // EXACTDCT_TESTS_MUTANTS_MUTANT_H_
