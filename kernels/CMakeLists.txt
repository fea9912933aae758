# Highway's headers alone (kernel.cc says why), and how we configure them.
add_library(exactdct_highway INTERFACE)
target_include_directories(exactdct_highway SYSTEM INTERFACE ${highway_include})
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64)$")
  # SVE's vectors cannot be members of arrays.
  set(disabled "(HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128)")
  # NEON is the baseline. This turns off dispatch, under which GCC would ask for AES as well.
  target_compile_definitions(exactdct_highway INTERFACE TOOLCHAIN_MISS_SYS_AUXV_H)
elseif(EMSCRIPTEN)
  set(disabled "(~(HWY_WASM|HWY_SCALAR))")
  target_compile_options(exactdct_highway INTERFACE -msimd128)
else()
  set(disabled "(~(HWY_AVX3|HWY_AVX2|HWY_SSE4|HWY_SCALAR))")
endif()
target_compile_definitions(exactdct_highway INTERFACE
  "HWY_DISABLED_TARGETS=${disabled}"
  HWY_COMPILE_ALL_ATTAINABLE
  HWY_BROKEN_EMU128=1   # the same one-lane portable target with every compiler
  HWY_IS_DEBUG_BUILD=0  # its assertions would print and abort
  HWY_DISABLE_PCLMUL_AES HWY_DISABLE_F16C)

add_library(exactdct_kernels OBJECT pipeline/kernel.cc colour/colour.cc entropy/entropy.cc
  entropy/huffman.cc proof/bounds.cc rounding/decide.cc rounding/tables.cc)
exactdct_product(exactdct_kernels)
target_link_libraries(exactdct_kernels PRIVATE exactdct_highway)
# The error bounds assume IEEE arithmetic, whatever flags a parent project sets.
# To Clang, GCC's second flag would also mean that arithmetic may trap.
target_compile_options(exactdct_kernels PRIVATE -fno-fast-math
  $<$<CXX_COMPILER_ID:GNU>:-fno-unsafe-math-optimizations> -fno-exceptions)
# GCC would reorder the flow graphs' additions into longer chains, and emit one chain at a time.
target_compile_options(exactdct_kernels PRIVATE
  $<$<CXX_COMPILER_ID:GNU>:-fno-tree-reassoc -fno-tree-ter>)
