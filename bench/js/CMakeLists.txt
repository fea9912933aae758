# The native side of the JavaScript benchmark, as a project of its own.
cmake_minimum_required(VERSION 3.20)
project(exactdct_js_peer CXX)

set(CMAKE_CXX_STANDARD 20)
set(EXACTDCT_BUILD_JPEG OFF CACHE BOOL "")
add_subdirectory(../.. exactdct)
add_executable(native native.cc)
target_link_libraries(native PRIVATE exactdct::exactdct)
