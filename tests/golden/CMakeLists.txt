# The golden check as a project of its own, for other compilers, flags and platforms (see matrix).
cmake_minimum_required(VERSION 3.20)
project(exactdct_golden CXX)

set(CMAKE_CXX_STANDARD 20)
set(EXACTDCT_BUILD_JPEG OFF CACHE BOOL "")
get_filename_component(root ../.. ABSOLUTE)
add_subdirectory("${root}" exactdct)

add_executable(golden_check check.cc ../support/blocks.cc ../support/plan.cc)
target_include_directories(golden_check PRIVATE "${root}")
target_compile_definitions(golden_check PRIVATE GOLDEN_PATH="${root}/tests/golden/hashes.txt"
                           HARD_CASES_PATH="${root}/tests/vectors/hard-cases.txt")
target_link_libraries(golden_check PRIVATE exactdct::exactdct)
