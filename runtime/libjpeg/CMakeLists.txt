# Sources that depend on libjpeg's ABI. hook/abi.h says how they are compiled for a second one.
function(add_adapters target)
  add_library(${target} OBJECT ${ARGN})
  exactdct_product(${target})
  target_compile_options(${target} PRIVATE -fno-exceptions)
  target_link_libraries(${target} PRIVATE JPEG::JPEG)
endfunction()

set(hook_sources attach.cc hook/hook.cc hook/identify.cc hook/single_pass.cc
  takeover/parameters.cc takeover/takeover.cc takeover/transcode.cc takeover/web.cc)
add_adapters(exactdct_hook ${hook_sources})
set(hook $<TARGET_OBJECTS:exactdct_hook>)

# The hook needs plans inside libjpeg's pool, and rows by pointer. Rather than export either, a
# shared hook has its own copy of the kernels.
add_library(exactdct_jpeg api.cc ${hook} "$<$<BOOL:${BUILD_SHARED_LIBS}>:${core}>")
add_library(exactdct::jpeg ALIAS exactdct_jpeg)
exactdct_library(exactdct_jpeg library.map)
target_link_libraries(exactdct_jpeg PUBLIC exactdct JPEG::JPEG)
set_target_properties(exactdct_jpeg PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0
                                               EXPORT_NAME jpeg)

if(NOT EXACTDCT_BUILD_PRELOAD)
  return()
endif()

set(interposer_sources preload/interpose.cc preload/safe_start.cc)
add_adapters(exactdct_interposer ${interposer_sources})
add_adapters(exactdct_other_abi ${hook_sources} ${interposer_sources})
target_compile_definitions(exactdct_other_abi PRIVATE EXACTDCT_OTHER_ABI)
set(both_abis ${hook} $<TARGET_OBJECTS:exactdct_interposer> $<TARGET_OBJECTS:exactdct_other_abi>)

# These two stand alone: they bring neither OpenMP nor a libjpeg into their host.
add_library(exactdct_preload MODULE preload/preload.cc preload/locate.cc preload/turbojpeg.cc)
add_library(exactdct_wrap STATIC preload/wrap.cc preload/wrap_coefficients.cc)
foreach(target exactdct_preload exactdct_wrap)
  exactdct_library(${target} preload.map)
  target_sources(${target} PRIVATE preload/report.cc ${both_abis} ${core})
  target_include_directories(${target} SYSTEM PRIVATE ${JPEG_INCLUDE_DIRS})
endforeach()
# A program takes the object of each function that it wraps, and could not link the other.
set_target_properties(exactdct_wrap PROPERTIES UNITY_BUILD OFF)
target_link_libraries(exactdct_preload PRIVATE ${CMAKE_DL_LIBS})
