// exactdct-accuracy: how close each reconstruction, and libjpeg-turbo, come to the true DCT.
#include <cstdio>
#include <exception>

#include "bench/accuracy/report.h"

int main(int argc, char**) {
  if (argc > 1) {
    std::fputs("usage: exactdct-accuracy\nPrints the accuracy report as Markdown.\n", stderr);
    return 2;
  }
  try {
    bench::PrintSuccessRates();
    bench::PrintPhotographs();
    bench::PrintWorstErrors();
  } catch (const std::exception& error) {
    std::fprintf(stderr, "exactdct-accuracy: %s\n", error.what());
    return 1;
  }
}
