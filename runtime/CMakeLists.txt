# Installed programs and libraries find each other from wherever the prefix is moved to.
file(RELATIVE_PATH bin_to_lib "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}")
if(APPLE)
  set(origin "@loader_path")
else()
  set(origin "$ORIGIN")
endif()
list(APPEND CMAKE_INSTALL_RPATH "${origin}" "${origin}/${bin_to_lib}")
if(top_level)
  # The build tree is laid out alike. CMake's own search path for it has empty entries, which would
  # load libraries from whichever folder the user is in.
  list(APPEND CMAKE_INSTALL_RPATH "${origin}/../lib")
  set(CMAKE_BUILD_WITH_INSTALL_RPATH ON)
  set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)
endif()

# What the library and the ways into libjpeg have in common.
add_library(exactdct_plans OBJECT library/plan.cc encoder/encoder.cc
  encoder/pixels/converter.cc encoder/pixels/overshoot.cc encoder/pixels/pixel_format.cc
  encoder/scans/blocks.cc encoder/scans/layout.cc encoder/scans/progressive.cc
  encoder/scans/scan_tables.cc encoder/scans/scan_writer.cc encoder/scans/sequential.cc
  encoder/scans/store.cc encoder/settings/quant_tables.cc encoder/settings/scripts.cc)
# A static link of the plain transforms leaves the encoder out.
set_property(SOURCE library/plan.cc library/api.cc library/transform.cc
             PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
exactdct_product(exactdct_plans)
target_compile_options(exactdct_plans PRIVATE -fno-exceptions)
set(core $<TARGET_OBJECTS:exactdct_kernels> $<TARGET_OBJECTS:exactdct_plans>)

# Apple's linker and WebAssembly's take neither flag, and on Windows the export macro does the job.
if(NOT WIN32 AND NOT EMSCRIPTEN)
  include(CheckLinkerFlag)
  check_linker_flag(CXX
    "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/package/preload.map;LINKER:--as-needed"
    EXACTDCT_GNU_LINKER)
endif()

# A library that we install. A shared one exports only what `map` lists.
function(exactdct_library target map)
  exactdct_product(${target})
  target_compile_options(${target} PRIVATE -fno-exceptions)
  target_include_directories(${target} INTERFACE
    "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/runtime/include>"
    "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
  if(WIN32 AND BUILD_SHARED_LIBS)
    target_compile_definitions(${target} PRIVATE EXACTDCT_BUILDING_DLL)
  endif()
  set(map "${PROJECT_SOURCE_DIR}/runtime/package/${map}")
  if(EXACTDCT_GNU_LINKER)
    target_link_options(${target} PRIVATE "LINKER:--version-script=${map}" "LINKER:--as-needed")
    set_target_properties(${target} PROPERTIES LINK_DEPENDS "${map}")
  endif()
endfunction()

add_library(exactdct library/api.cc library/transform.cc
  encoder/files/api.cc encoder/files/file_encoder.cc encoder/files/markers.cc
  encoder/files/session.cc encoder/files/size_limit.cc encoder/files/size_search.cc
  encoder/settings/checks.cc encoder/settings/config.cc ${core})
add_library(exactdct::exactdct ALIAS exactdct)
exactdct_library(exactdct library.map)
target_compile_definitions(exactdct PRIVATE EXACTDCT_VERSION="${PROJECT_VERSION}")
# By flags and files, so that a C project can link the static library without enabling C++.
separate_arguments(openmp_flags NATIVE_COMMAND "${OpenMP_CXX_FLAGS}")
target_compile_options(exactdct PRIVATE ${openmp_flags})
target_link_libraries(exactdct PRIVATE ${OpenMP_CXX_LIBRARIES} m)
set_target_properties(exactdct PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)

if(EXACTDCT_BUILD_JPEG)
  add_subdirectory(libjpeg)
  if(EXACTDCT_BUILD_EXACTJPEG)
    add_subdirectory(exactjpeg)
  endif()
endif()

if(SKBUILD AND top_level)
  add_subdirectory(python)
endif()

include(package/install.cmake)
