# The npm package's WebAssembly module, as a project of its own. ../build runs it under Emscripten.
cmake_minimum_required(VERSION 3.20)
project(exactdct_js CXX)

set(CMAKE_CXX_STANDARD 20)
get_filename_component(root ../../.. ABSOLUTE)
# An engine without SIMD cannot load the module, so the scalar target would never run. EXACTDCT_LEAN
# leaves out a fifth of the download: 12-bit colour, and the kernel for calls of a few blocks.
add_compile_definitions(HWY_COMPILE_ONLY_STATIC EXACTDCT_LEAN NDEBUG)
add_compile_options(-msimd128 -fno-pic -Os)
add_subdirectory("${root}" exactdct)
# Nearly all the time goes in the kernels. The rest is compiled for size.
target_compile_options(exactdct_kernels PRIVATE -O3)

add_executable(module exports.cc)
target_include_directories(module PRIVATE "${root}")
target_compile_options(module PRIVATE -O3 -Wall -Wextra -Wconversion -fno-exceptions)
target_link_libraries(module PRIVATE exactdct::exactdct)
set_target_properties(module PROPERTIES SUFFIX .wasm)
# No JavaScript of Emscripten's is used. Within 2 GiB, every address is a positive number there.
# Above -O1 Emscripten would run a later wasm-opt than conda-forge pairs it with, so ../build runs it.
target_link_options(module PRIVATE -O1 --profiling-funcs --no-entry -sSTANDALONE_WASM
  -sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=2GB -sINITIAL_HEAP=1MB -sSTACK_SIZE=128KB -sMALLOC=emmalloc
  -Wl,--stack-first)
