cmake_minimum_required(VERSION 3.20)
project(exactdct VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Correctly rounded 8x8 forward DCT and quantiser for JPEG")

# Inside another project, build the libraries alone unless asked for more.
string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" top_level)
option(EXACTDCT_BUILD_JPEG "Build the libjpeg hook and the preload library" ON)
option(EXACTDCT_BUILD_ENCODER "Build exactjpeg" ${top_level})
option(EXACTDCT_STRICT "Treat warnings in kernels/ and runtime/ as errors" OFF)
option(EXACTDCT_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
if(top_level)
  option(BUILD_SHARED_LIBS "Build shared libraries; OFF builds static ones" ON)
  set(BUILD_TESTING AUTO CACHE STRING "Build the tests and benchmarks: ON, OFF or AUTO")
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
  set(CMAKE_LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
  set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)

if(EXACTDCT_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all)
  add_compile_definitions(EXACTDCT_SANITIZE)
  add_link_options(-fsanitize=address,undefined)
endif()

include(GNUInstallDirs)
include(third_party/dependencies.cmake)

# Settings shared by every target built from kernels/ and runtime/.
function(exactdct_product target)
  target_include_directories(${target} PRIVATE "${PROJECT_SOURCE_DIR}"
                                               "${PROJECT_SOURCE_DIR}/runtime/include")
  if(EXACTDCT_STRICT)
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion -Werror)
  endif()
  # A parent project with no build type would otherwise get unoptimised kernels.
  target_compile_options(${target} PRIVATE $<$<CONFIG:>:-O3>)
endfunction()

add_subdirectory(kernels)
add_subdirectory(runtime)
if(top_level AND BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
  if(NOT EXACTDCT_SANITIZE)
    add_subdirectory(bench)
  endif()
endif()
