#include "runtime/encoder/encoder.h"

#include "runtime/encoder/check.h"
#include "runtime/encoder/scans/progressive.h"
#include "runtime/encoder/scans/sequential.h"

namespace exactdct {

// The two coders have the same steps. Virtual functions would bring in the C++ runtime library,
// which a C program that links us statically does not have.
template <class Step>
decltype(auto) Encoder::WithCoder(const Step& step) const {
  EXACTDCT_CHECK((sequential_ == nullptr) != (progressive_ == nullptr));
  return sequential_ != nullptr ? step(*sequential_) : step(*progressive_);
}

Failure Encoder::Init(const Frame& frame, const Memory& memory, size_t workers) {
  auto* const first_worker = memory.New<Worker>(workers);
  sequential_ = frame.IsProgressive() ? nullptr : memory.New<SequentialCoder>();
  progressive_ = frame.IsProgressive() ? memory.New<ProgressiveCoder>() : nullptr;
  if (first_worker == nullptr || (sequential_ == nullptr && progressive_ == nullptr)) {
    return Failure::kNoMemory;
  }
  const EntropyKernel& kernel = EntropyKernelFor(frame.FirstPlan().kernel->target);
  context_ = {frame, memory, &kernel, {first_worker, workers}};
  tables_.Init(context_);
  const bool has_memory = WithCoder([&](auto& coder) { return coder.Init(context_); });
  return has_memory ? Failure::kNone : Failure::kNoMemory;
}

uint64_t Encoder::MaxStoredBytes(const Frame& frame, size_t scans) {
  const bool stores = frame.IsProgressive() || SequentialCoder::Stores(frame, scans - 1);
  return stores ? ChunkStore::MaxBytes(frame.Blocks()) : 0;
}

Failure Encoder::StartPicture() {
  scans_started_ = 0;
  for (Worker& worker : workers()) worker.StartPicture();
  WithCoder([](auto& coder) { coder.StartPicture(); });
  return StreamsFirstScan() && NextScan() ? BuildTables() : Failure::kNone;
}

template <class Samples>
Failure Encoder::EncodeImcuRow(Worker& worker, const Samples& input, size_t imcu_row,
                               StripeBits& bits) const {
  EXACTDCT_CHECK(!frame().from_arrays && imcu_row < frame().ImcuRows());
  return sequential_ != nullptr ? sequential_->EncodeImcuRow(worker, input, imcu_row, bits)
                                : progressive_->EncodeImcuRow(worker, input, imcu_row);
}

template <class Samples>
Failure Encoder::Predict(Worker& worker, const Samples& input, size_t imcu_row) const {
  EXACTDCT_CHECK(UsesPredictors());
  return sequential_->Predict(worker, input, imcu_row);
}

template Failure Encoder::EncodeImcuRow(Worker&, const Planes&, size_t, StripeBits&) const;
template Failure Encoder::EncodeImcuRow(Worker&, const Coefficients&, size_t, StripeBits&) const;
template Failure Encoder::Predict(Worker&, const Planes&, size_t) const;
template Failure Encoder::Predict(Worker&, const Coefficients&, size_t) const;

Failure Encoder::EncodeArrays(const CoefficientSource& source) {
  EXACTDCT_CHECK(frame().from_arrays);
  return WithCoder([&](auto& coder) { return coder.EncodeArrays(source); });
}

bool Encoder::NextScan() {
  if (!HasNextScan()) return false;
  WithCoder([&](auto& coder) { coder.StartScan(scans_started_); });
  ++scans_started_;
  if (NeedsStatistics()) ClearCounts(workers(), layout());
  return true;
}

const ScanLayout& Encoder::layout() const {
  return WithCoder([](const auto& coder) -> const ScanLayout& { return coder.layout(); });
}

bool Encoder::NeedsStatistics() const {
  return WithCoder([](const auto& coder) { return coder.NeedsStatistics(); });
}

Failure Encoder::GatherStatistics(Worker& worker, size_t begin, size_t end) const {
  EXACTDCT_CHECK(NeedsStatistics() && begin < end && end <= frame().ImcuRows());
  return WithCoder([&](const auto& coder) { return coder.GatherStatistics(worker, begin, end); });
}

Failure Encoder::BuildTables() {
  WithCoder([](auto& coder) { coder.KeepSparePages(); });
  return tables_.Build(scan(), layout());
}

Failure Encoder::EmitScan(Worker& worker, size_t begin, size_t end, StripeBits& bits) const {
  EXACTDCT_CHECK(begin < end && end <= frame().ImcuRows());
  OpenBits(bits);
  const Failure failure =
      WithCoder([&](const auto& coder) { return coder.EmitScan(worker, begin, end, bits); });
  return failure != Failure::kNone ? failure : bits.Close();
}

}  // namespace exactdct
