#include "runtime/exactjpeg/readers/jpeg/coefficients.h"

#include <sys/mman.h>

#include <algorithm>
#include <new>
#include <utility>

namespace exactjpeg {

JpegCoefficients::JpegCoefficients(const JpegFile& file, long max_memory)
    : JpegDecoder(file.name, file.coded),
      max_memory_(max_memory > 0 ? static_cast<uint64_t>(max_memory) : UINT64_MAX) {
  picture_.name = file.name;
  picture_.depth = cinfo().data_precision;
  Describe(picture_);
}

void JpegCoefficients::Read() {
  cinfo().mem->request_virt_barray = OnRequest;
  cinfo().mem->realize_virt_arrays = [](j_common_ptr cinfo) {
    Of(cinfo).trap().Callback([cinfo] { Of(cinfo).Allocate(); });
  };
  cinfo().mem->access_virt_barray = [](j_common_ptr, jvirt_barray_ptr grid, JDIMENSION first,
                                       JDIMENSION, boolean) {
    return &reinterpret_cast<Grid*>(grid)->rows[first];
  };
  trap().Run([this] { jpeg_read_coefficients(&cinfo()); });
  CheckEnd();
}

exactdct_coefficients JpegCoefficients::planes() const {
  exactdct_coefficients planes = {};
  for (size_t index = 0; index < grid_count_; ++index) {
    planes.planes[index] = *grids_[index].rows[0];
    planes.strides[index] = static_cast<ptrdiff_t>(grids_[index].width * sizeof(JBLOCK));
  }
  return planes;
}

// A file may give one number to several tables in turn, so this is the copy that the scans used.
Divisors JpegCoefficients::DivisorsOf(size_t component) {
  Divisors divisors = {};
  if (const JQUANT_TBL* table = cinfo().comp_info[component].quant_table) {
    std::ranges::copy(table->quantval, divisors.begin());
  }
  return divisors;
}

uint64_t JpegCoefficients::CountNonzeroAc() {
  uint64_t count = 0;
  for (size_t index = 0; index < grid_count_; ++index) {
    const jpeg_component_info& component = cinfo().comp_info[index];
    for (size_t y = 0; y < component.height_in_blocks; ++y) {
      for (const JBLOCK& block : std::span(grids_[index].rows[y], component.width_in_blocks)) {
        unsigned nonzeros = 0;
        for (const JCOEF value : block) nonzeros += value != 0 ? 1U : 0U;
        count += nonzeros - (block[0] != 0 ? 1U : 0U);
      }
    }
  }
  return count;
}

bool JpegCoefficients::IsSmoothed() {
  constexpr int kLastSmoothed = 9;  // in zigzag order
  if (cinfo().progressive_mode == 0) return false;
  for (size_t index = 0; index < grid_count_; ++index) {
    const int* const missing_bits = cinfo().coef_bits[index];
    if (std::count(missing_bits + 1, missing_bits + 1 + kLastSmoothed, 0) < kLastSmoothed) {
      return true;
    }
  }
  return false;
}

JpegCoefficients& JpegCoefficients::Of(j_common_ptr cinfo) {
  return static_cast<JpegCoefficients&>(*static_cast<JpegDecoder*>(cinfo->client_data));
}

jvirt_barray_ptr JpegCoefficients::OnRequest(j_common_ptr cinfo, int /*pool*/, boolean /*zeroed*/,
                                             JDIMENSION width, JDIMENSION height,
                                             JDIMENSION /*max_rows*/) {
  JpegCoefficients& self = Of(cinfo);
  self.trap().Callback([&] {
    self.grids_.at(self.grid_count_++) = {width, std::vector<JBLOCKROW>(height)};
  });
  return reinterpret_cast<jvirt_barray_ptr>(&self.grids_[self.grid_count_ - 1]);
}

// calloc leaves new pages untouched until scans arrive, so that a false header costs no memory.
// One allocation for all the grids is also one that malloc keeps for the next picture.
void JpegCoefficients::Allocate() {
  uint64_t size = 0;
  for (const Grid& grid : grids_) size += uint64_t{grid.width} * grid.rows.size() * sizeof(JBLOCK);
  if (size > max_memory_) throw Error(picture_.name, "needs more memory than -maxmemory allows");
  blocks_.reset(static_cast<JBLOCK*>(std::calloc(std::min<uint64_t>(size, SIZE_MAX), 1)));
  if (!blocks_) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE  // a photograph's page faults would take a quarter of the time
  constexpr size_t kHugePageSize = 2 << 20;
  void* start = blocks_.get();
  if (auto room = static_cast<size_t>(size);
      std::align(kHugePageSize, kHugePageSize, start, room) != nullptr) {
    madvise(start, room, MADV_HUGEPAGE);
  }
#endif
  JBLOCK* next = blocks_.get();
  for (Grid& grid : grids_) {
    for (JBLOCKROW& row : grid.rows) row = std::exchange(next, next + grid.width);
  }
}

}  // namespace exactjpeg
