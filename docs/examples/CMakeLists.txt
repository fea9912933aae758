# A C project that uses the installed exactdct, or with -DEXACTDCT_URL=... a git repository of it.
cmake_minimum_required(VERSION 3.20)
project(exactdct_examples C)

if(EXACTDCT_URL)
  include(FetchContent)
  FetchContent_Declare(exactdct GIT_REPOSITORY "${EXACTDCT_URL}" GIT_TAG main)
  FetchContent_MakeAvailable(exactdct)
elseif(NOT TARGET exactdct::jpeg)
  find_package(exactdct REQUIRED COMPONENTS jpeg)
endif()

set(CMAKE_C_STANDARD 99)
set(CMAKE_C_EXTENSIONS OFF)

foreach(name encode quantised macroblocks fixed_point truncated error_free)
  add_executable(${name} ${name}.c)
  target_link_libraries(${name} PRIVATE exactdct::exactdct m)
endforeach()

add_executable(attach attach.c)
target_link_libraries(attach PRIVATE exactdct::jpeg)
