# Installed programs and libraries find each other from wherever the prefix is moved to.
file(RELATIVE_PATH bin_to_lib "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}")
list(APPEND CMAKE_INSTALL_RPATH "$ORIGIN" "$ORIGIN/${bin_to_lib}")
if(top_level)
  # The build tree is laid out alike. CMake's own search path for it has empty entries, which would
  # load libraries from whichever folder the user is in.
  list(APPEND CMAKE_INSTALL_RPATH "$ORIGIN/../lib")
  set(CMAKE_BUILD_WITH_INSTALL_RPATH ON)
  set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)
endif()

# What the library and the ways into libjpeg have in common.
add_library(exactdct_plans OBJECT library/plan.cc encoder/converter.cc encoder/encoder.cc
  encoder/scans/blocks.cc encoder/scans/layout.cc encoder/scans/piece.cc encoder/scans/replay.cc
  encoder/scans/store.cc)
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
    "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>"
    "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
  if(WIN32 AND BUILD_SHARED_LIBS)
    target_compile_definitions(${target} PRIVATE EXACTDCT_BUILDING_DLL)
  endif()
  set(map "${CMAKE_CURRENT_SOURCE_DIR}/package/${map}")
  if(EXACTDCT_GNU_LINKER)
    target_link_options(${target} PRIVATE "LINKER:--version-script=${map}" "LINKER:--as-needed")
    set_target_properties(${target} PROPERTIES LINK_DEPENDS "${map}")
  endif()
endfunction()

add_library(exactdct library/api.cc library/transform.cc encoder/quant_tables.cc
  encoder/size_search.cc encoder/files/api.cc encoder/files/file_encoder.cc
  encoder/files/markers.cc encoder/files/settings.cc encoder/files/size_limit.cc ${core})
add_library(exactdct::exactdct ALIAS exactdct)
exactdct_library(exactdct library.map)
target_compile_definitions(exactdct PRIVATE EXACTDCT_VERSION="${PROJECT_VERSION}")
# By flags and files, so that a C project can link the static library without enabling C++.
separate_arguments(openmp_flags NATIVE_COMMAND "${OpenMP_CXX_FLAGS}")
target_compile_options(exactdct PRIVATE ${openmp_flags})
target_link_libraries(exactdct PRIVATE ${OpenMP_CXX_LIBRARIES} m)
set_target_properties(exactdct PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)

if(EXACTDCT_BUILD_JPEG)
  add_library(exactdct_hook OBJECT libjpeg/hook/hook.cc libjpeg/hook/identify.cc
    libjpeg/hook/parameters.cc libjpeg/hook/single_pass.cc libjpeg/hook/takeover.cc)
  exactdct_product(exactdct_hook)
  target_compile_options(exactdct_hook PRIVATE -fno-exceptions)
  target_link_libraries(exactdct_hook PRIVATE JPEG::JPEG)
  set(hook $<TARGET_OBJECTS:exactdct_hook>)

  # The hook needs plans inside libjpeg's pool, and rows by pointer. Rather than export either, a
  # shared hook has its own copy of the kernels.
  add_library(exactdct_jpeg libjpeg/hook/api.cc ${hook} "$<$<BOOL:${BUILD_SHARED_LIBS}>:${core}>")
  add_library(exactdct::jpeg ALIAS exactdct_jpeg)
  exactdct_library(exactdct_jpeg library.map)
  target_link_libraries(exactdct_jpeg PUBLIC exactdct JPEG::JPEG)
  set_target_properties(exactdct_jpeg PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0
                                                 EXPORT_NAME jpeg)

  # These two stand alone: they bring neither OpenMP nor a libjpeg into their host.
  add_library(exactdct_preload MODULE libjpeg/preload/preload.cc libjpeg/preload/interpose.cc ${hook} ${core})
  add_library(exactdct_wrap STATIC libjpeg/preload/wrap.cc libjpeg/preload/interpose.cc ${hook} ${core})
  foreach(target exactdct_preload exactdct_wrap)
    exactdct_library(${target} preload.map)
    target_sources(${target} PRIVATE libjpeg/preload/safe_start.cc)
    target_include_directories(${target} SYSTEM PRIVATE ${JPEG_INCLUDE_DIRS})
  endforeach()
  target_sources(exactdct_preload PRIVATE libjpeg/preload/locate.cc libjpeg/preload/turbojpeg.cc)
  target_link_libraries(exactdct_preload PRIVATE ${CMAKE_DL_LIBS})

  if(EXACTDCT_BUILD_ENCODER)
    add_subdirectory(exactjpeg)
  endif()
endif()

include(package/install.cmake)
