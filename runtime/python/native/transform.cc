// The transform alone, of a plane or of packed blocks.
#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>

#include "runtime/python/native/buffer.h"
#include "runtime/python/native/module.h"

namespace exactdct::python {
namespace {

// Quantised if there are divisors, and else in fixed point.
exactdct_status MakePlan(const HeldBuffer& divisors, bool zigzag, uint8_t fraction_bits,
                         const exactdct_options& options, exactdct_plan** plan) {
  std::array<uint16_t, 64> table = {};
  if (divisors.len == sizeof(table)) {
    std::memcpy(table.data(), divisors.buf, sizeof(table));
    return (zigzag ? exactdct_plan_zigzag : exactdct_plan_quantised)(table.data(), &options, plan);
  }
  std::array<uint8_t, 64> bits = {};
  bits.fill(fraction_bits);
  return exactdct_plan_fixed_point(bits.data(), &options, plan);
}

// Blocks come with three axes, and a plane with two. The buffer's exporter vouches for every row.
exactdct_status RunPlan(const exactdct_plan* plan, const HeldBuffer& samples, int threads,
                        const HeldBuffer& out) {
  const auto rows = static_cast<size_t>(samples.shape[0]), room = static_cast<size_t>(out.len);
  if (samples.ndim == 3) {
    return exactdct_transform_blocks(plan, samples.buf, static_cast<size_t>(samples.len), rows,
                                     out.buf, room);
  }
  return exactdct_transform_plane(plan, samples.buf, SIZE_MAX,
                                  static_cast<size_t>(samples.shape[1]), rows, samples.Stride(),
                                  out.buf, room, threads);
}

}  // namespace

PyObject* TransformSamples(PyObject*, PyObject* arguments) {
  exactdct_options options = exactdct_default_options();
  PyObject* object = nullptr;
  HeldBuffer samples, frs, divisors, out;
  uint8_t fraction_bits = 0;
  int zigzag = 0, threads = 1;
  if (PyArg_ParseTuple(arguments, "O(iiy*p)(y*pb)iw*", &object, &options.sample_type,
                       &options.sample_bits, &frs, &options.dead_zone, &divisors, &zigzag,
                       &fraction_bits, &threads, &out) == 0 ||
      !samples.HoldPlane(object, options.sample_type == EXACTDCT_SAMPLE_U8 ? 1 : 2)) {
    return nullptr;
  }
  std::memcpy(options.frs, frs.buf, std::min(static_cast<size_t>(frs.len), sizeof(options.frs)));
  exactdct_plan* plan = nullptr;
  exactdct_status status = MakePlan(divisors, zigzag != 0, fraction_bits, options, &plan);
  if (status == EXACTDCT_OK) WithoutGil([&] { status = RunPlan(plan, samples, threads, out); });
  exactdct_plan_destroy(plan);
  return status == EXACTDCT_OK ? Py_NewRef(Py_None) : Raise(status);
}

}  // namespace exactdct::python
