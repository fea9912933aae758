// Our encoder, from its making to its end.
#include "bench/model/job.h"
#include "exactdct_encode.h"

namespace {

size_t Encode(const model::Job& job, const uint8_t* samples, std::span<uint8_t> out) {
  exactdct_options options = exactdct_default_options();
  exactdct_encode_settings settings;
  exactdct_encode_defaults(&settings, sizeof(settings));
  if (job.estimator == "multiply") options.estimator = EXACTDCT_ESTIMATOR_MULTIPLY;
  settings.options = &options;
  settings.width = job.width;
  settings.height = job.height;
  settings.format = job.is_video ? EXACTDCT_PIXELS_NV12 : EXACTDCT_PIXELS_RGB;
  settings.quality = job.quality;
  settings.optimise = job.coding == "optimised";
  settings.progressive = job.coding == "progressive";

  exactdct_encoder* encoder = nullptr;
  if (exactdct_encoder_create(&settings, &encoder) != EXACTDCT_OK) return 0;
  const exactdct_pixels pixels = {{samples, samples + job.Pixels()}, {}};
  exactdct_output output = {out.data(), out.size(), nullptr, nullptr, 0};
  const exactdct_status status = exactdct_encode_rows(encoder, &pixels, 0, job.height, &output);
  exactdct_encoder_destroy(encoder);
  return status == EXACTDCT_OK ? output.size : 0;
}

}  // namespace

int main(int argc, char** argv) { return model::Run(argc, argv, Encode); }
