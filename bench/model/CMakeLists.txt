# The programs that model.py runs, as a project of its own so that it can be cross-compiled.
cmake_minimum_required(VERSION 3.20)
project(exactdct_model CXX)

set(CMAKE_CXX_STANDARD 20)
set(EXACTDCT_BUILD_JPEG OFF CACHE BOOL "")
set(CMAKE_DISABLE_FIND_PACKAGE_OpenMP ON)
get_filename_component(root ../.. ABSOLUTE)
add_subdirectory("${root}" exactdct EXCLUDE_FROM_ALL)
include_directories("${root}")

# Static, so that one disassembly holds all that runs.
add_executable(ours ours.cc)
target_link_libraries(ours PRIVATE exactdct::exactdct -static)
add_executable(stock stock.cc)
target_link_libraries(stock PRIVATE jpeg -static)

add_executable(oracle stock.cc "${root}/tests/support/jpeg.cc" "${root}/tests/oracle/oracle.cc")
target_compile_definitions(oracle PRIVATE WITH_ORACLE)
target_link_libraries(oracle PRIVATE jpeg mpfr gmp)
