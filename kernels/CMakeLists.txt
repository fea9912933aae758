# Highway's headers alone (kernel.cc says why), and how we configure them.
add_library(exactdct_highway INTERFACE)
target_include_directories(exactdct_highway SYSTEM INTERFACE ${highway_include})
if(EMSCRIPTEN)
  target_compile_options(exactdct_highway INTERFACE -msimd128)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64)$")
  target_compile_options(exactdct_highway INTERFACE
    "-include${PROJECT_SOURCE_DIR}/third_party/plain_neon.h")
endif()
# We list the targets that we want, so one that a later Highway adds stays off. On aarch64 that is
# the plainest NEON, whatever more the flags allow: HWY_NEON in 1.0.3, and since then the next bit,
# HWY_NEON_WITHOUT_AES, which 1.0.3 has no name for. SVE's vectors cannot be members of arrays.
set(neon "HWY_ARCH_ARM_A64*(HWY_BASELINE_TARGETS&2*HWY_NEON?2*HWY_NEON:HWY_NEON)")
target_compile_definitions(exactdct_highway INTERFACE
  "HWY_DISABLED_TARGETS=(~(HWY_AVX3|HWY_AVX2|HWY_SSE4|${neon}|HWY_WASM|HWY_SCALAR))"
  HWY_COMPILE_ALL_ATTAINABLE
  TOOLCHAIN_MISS_SYS_AUXV_H  # no dispatch on Arm, under which GCC would ask for AES as well
  HWY_BROKEN_EMU128=1   # the same one-lane portable target with every compiler
  HWY_IS_DEBUG_BUILD=0  # its assertions would print and abort
  HWY_DISABLE_PCLMUL_AES HWY_DISABLE_F16C)

add_library(exactdct_kernels OBJECT pipeline/kernel.cc colour/colour.cc entropy/entropy.cc
  entropy/huffman.cc proof/bounds.cc rounding/decide.cc rounding/tables.cc)
exactdct_product(exactdct_kernels)
set_target_properties(exactdct_kernels PROPERTIES UNITY_BUILD OFF)  # they include themselves
target_link_libraries(exactdct_kernels PRIVATE exactdct_highway)
# The error bounds assume IEEE arithmetic, whatever flags a parent project sets.
# To Clang, GCC's second flag would also mean that arithmetic may trap.
target_compile_options(exactdct_kernels PRIVATE -fno-fast-math
  $<$<CXX_COMPILER_ID:GNU>:-fno-unsafe-math-optimizations> -fno-exceptions)
# GCC would reorder the flow graphs' additions into longer chains, and emit one chain at a time.
target_compile_options(exactdct_kernels PRIVATE
  $<$<CXX_COMPILER_ID:GNU>:-fno-tree-reassoc -fno-tree-ter>)
if(EXACTDCT_SANITIZE)
  # Guarding the scope of each of Highway's temporaries would double the time to compile them.
  target_compile_options(exactdct_kernels PRIVATE -fno-sanitize-address-use-after-scope)
endif()
