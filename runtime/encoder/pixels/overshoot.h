// web's rule for luma at black and white (docs/size.md). A decoder clamps its samples, so 255 may
// stand for any higher value, and 0 for any lower one. Moved outward, such samples carry the
// ringing beside an edge to where the clamp removes it.
#ifndef EXACTDCT_RUNTIME_ENCODER_PIXELS_OVERSHOOT_H_
#define EXACTDCT_RUNTIME_ENCODER_PIXELS_OVERSHOOT_H_

#include <span>

#include "runtime/library/plan.h"

namespace exactdct {

// It has no pointer into anything that it was given, and threads may share it.
class Overshooter {
 public:
  // For luma's plan, and again whenever that plan changes.
  void Init(const exactdct_plan& luma);

  // Transforms again those blocks of the strips that the rule changes. Their outputs must
  // lie in one array, with the first strip's first.
  void Retransform(std::span<const Strip> strips) const;

 private:
  int amount_;          // how far a sample moves; 0 if the rule does not apply
  exactdct_plan wide_;  // luma's plan for signed samples of 9 bits, unless amount_ is 0
};

}  // namespace exactdct

#endif  // EXACTDCT_RUNTIME_ENCODER_PIXELS_OVERSHOOT_H_
