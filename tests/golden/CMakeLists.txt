# The golden check as a project of its own, for other compilers, flags and platforms (see matrix).
cmake_minimum_required(VERSION 3.20)
project(exactdct_golden CXX)

set(CMAKE_CXX_STANDARD 20)
set(EXACTDCT_BUILD_JPEG OFF CACHE BOOL "")
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")  # Windows looks for the DLL there
get_filename_component(root ../.. ABSOLUTE)
add_subdirectory("${root}" exactdct)

add_library(test_support STATIC ../support/blocks.cc ../support/plan.cc)
target_include_directories(test_support PUBLIC "${root}")
target_compile_definitions(test_support PUBLIC GOLDEN_PATH="${root}/tests/golden/"
                           VECTORS_PATH="${root}/tests/vectors/")
target_link_libraries(test_support PUBLIC exactdct::exactdct)

add_executable(golden_check check.cc files.cc)
target_link_libraries(golden_check PRIVATE test_support exactdct_highway)

if(EMSCRIPTEN)
  target_compile_options(test_support PUBLIC -fexceptions)
  # Emscripten 3.1.6's asynchronous loader fails under Node 18 and later.
  target_link_options(test_support PUBLIC -fexceptions -sNODERAWFS -sALLOW_MEMORY_GROWTH
                                          -sEXIT_RUNTIME -sWASM_ASYNC_COMPILATION=0)
  add_executable(exactdct-targets "${root}/bench/targets/main.cc")
  target_link_libraries(exactdct-targets PRIVATE test_support)
endif()
