add_library(exactdct_hook OBJECT hook/hook.cc hook/identify.cc hook/single_pass.cc
  takeover/parameters.cc takeover/takeover.cc takeover/transcode.cc)
exactdct_product(exactdct_hook)
target_compile_options(exactdct_hook PRIVATE -fno-exceptions)
target_link_libraries(exactdct_hook PRIVATE JPEG::JPEG)
set(hook $<TARGET_OBJECTS:exactdct_hook>)

# The hook needs plans inside libjpeg's pool, and rows by pointer. Rather than export either, a
# shared hook has its own copy of the kernels.
add_library(exactdct_jpeg hook/api.cc ${hook} "$<$<BOOL:${BUILD_SHARED_LIBS}>:${core}>")
add_library(exactdct::jpeg ALIAS exactdct_jpeg)
exactdct_library(exactdct_jpeg library.map)
target_link_libraries(exactdct_jpeg PUBLIC exactdct JPEG::JPEG)
set_target_properties(exactdct_jpeg PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0
                                               EXPORT_NAME jpeg)

if(NOT EXACTDCT_BUILD_PRELOAD)
  return()
endif()

# These two stand alone: they bring neither OpenMP nor a libjpeg into their host.
add_library(exactdct_preload MODULE preload/preload.cc preload/interpose.cc ${hook} ${core})
add_library(exactdct_wrap STATIC preload/wrap.cc preload/wrap_coefficients.cc
  preload/interpose.cc ${hook} ${core})
foreach(target exactdct_preload exactdct_wrap)
  exactdct_library(${target} preload.map)
  target_sources(${target} PRIVATE preload/safe_start.cc)
  target_include_directories(${target} SYSTEM PRIVATE ${JPEG_INCLUDE_DIRS})
endforeach()
# A program takes the object of each function that it wraps, and could not link the other.
set_target_properties(exactdct_wrap PROPERTIES UNITY_BUILD OFF)
target_sources(exactdct_preload PRIVATE preload/locate.cc preload/turbojpeg.cc)
target_link_libraries(exactdct_preload PRIVATE ${CMAKE_DL_LIBS})
