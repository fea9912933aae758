add_executable(exactdct-speed main.cc pairs.cc report/machine.cc
  report/table.cc rows/encodes.cc rows/encoding.cc rows/inputs.cc
  rows/plane.cc rows/program.cc rows/reference.cc rows/transforms.cc)
add_dependencies(exactdct-speed exactjpeg)
target_compile_definitions(exactdct-speed PRIVATE EXACTJPEG="$<TARGET_FILE:exactjpeg>"
                           DEFAULT_PICTURE="${EXACTDCT_TESTDATA}/jxl/flower/flower.pnm")
target_link_libraries(exactdct-speed PRIVATE test_support test_jpeg exactjpeg_parts
                                             benchmark::benchmark)
if(FFMPEG_FOUND)
  target_compile_definitions(exactdct-speed PRIVATE HAVE_FFMPEG)
  target_link_libraries(exactdct-speed PRIVATE PkgConfig::FFMPEG)
endif()

# The peer of the calls is two of libjpeg-turbo's private routines, as release 2 declares them.
get_filename_component(jpeg_folder "${JPEG_LIBRARY_RELEASE}" DIRECTORY)
file(STRINGS "${JPEG_INCLUDE_DIR}/jpeglib.h" is_release_3 REGEX "jpeg12_write_scanlines")
if(EXISTS "${jpeg_folder}/libjpeg.a" AND NOT is_release_3)
  target_sources(exactdct-speed PRIVATE rows/calls.cc)
  target_compile_definitions(exactdct-speed PRIVATE HAVE_JSIMD)
  # After the shared library, so that it gives no more than those.
  target_link_libraries(exactdct-speed PRIVATE JPEG::JPEG "${jpeg_folder}/libjpeg.a")
endif()
