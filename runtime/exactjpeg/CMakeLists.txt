# All but main, so that the benchmark can read pictures too.
add_library(exactjpeg_parts STATIC
  error.cc
  batch/batch.cc batch/plan.cc
  coders/libjpeg_coder.cc coders/library_coder.cc coders/output_spec.cc
  coders/quality_first.cc
  encode/encode.cc encode/encode_picture.cc encode/encode_video.cc encode/jobs.cc encode/repack.cc
  metadata/exif.cc metadata/metadata.cc metadata/mpf.cc metadata/packing.cc metadata/profile.cc
  metadata/strip.cc metadata/xmp.cc
  output/attributes.cc output/output.cc output/progress.cc output/temporary_file.cc
  readers/format.cc readers/input.cc readers/mapping.cc readers/options.cc readers/picture.cc
  readers/samples.cc
  readers/bmp/header.cc readers/bmp/reader.cc readers/bmp/run_lengths.cc
  readers/jpeg/coefficients.cc readers/jpeg/decoder.cc readers/jpeg/file.cc
  readers/jpeg/gain_map.cc readers/jpeg/markers.cc readers/jpeg/reader.cc readers/jpeg/stream.cc
  readers/netpbm/pam_reader.cc readers/netpbm/pnm_reader.cc
  readers/png/chunks.cc readers/png/colour.cc readers/png/fast_rows.cc readers/png/metadata.cc
  readers/png/reader.cc readers/png/text.cc
  readers/y4m/reader.cc
  switches/switches.cc switches/table_files.cc)
# The library's tables and its search for a size, which a shared library does not export.
if(BUILD_SHARED_LIBS)
  target_sources(exactjpeg_parts PRIVATE
    ../encoder/settings/quant_tables.cc ../encoder/files/size_search.cc)
endif()
exactdct_product(exactjpeg_parts)
target_compile_definitions(exactjpeg_parts PUBLIC _FILE_OFFSET_BITS=64)  # for 32-bit systems
target_link_libraries(exactjpeg_parts PUBLIC exactdct::jpeg PNG::PNG OpenMP::OpenMP_CXX
                                      PRIVATE ZLIB::ZLIB exactdct_lcms2)
if(TARGET exactdct_isal)
  target_sources(exactjpeg_parts PRIVATE readers/png/unfilter.cc)
  target_link_libraries(exactjpeg_parts PRIVATE exactdct_isal exactdct_highway)
  set_property(SOURCE readers/png/unfilter.cc PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|amd64|AMD64)$")
    set_property(SOURCE readers/png/unfilter.cc PROPERTY COMPILE_OPTIONS -msse4.2)
  endif()
endif()

add_executable(exactjpeg main.cc)
exactdct_product(exactjpeg)
target_link_libraries(exactjpeg PRIVATE exactjpeg_parts)

# Loading the shared C++ runtime takes a millisecond, a third of a thumbnail's whole time.
include(CheckLinkerFlag)
check_linker_flag(CXX "-static-libstdc++;-static-libgcc" EXACTDCT_STATIC_CXX_RUNTIME)
if(EXACTDCT_STATIC_CXX_RUNTIME AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND NOT EXACTDCT_SANITIZE)
  target_link_options(exactjpeg PRIVATE -static-libstdc++ -static-libgcc)
endif()

install(TARGETS exactjpeg)
install(FILES exactjpeg.1 DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(FILES "${PROJECT_SOURCE_DIR}/docs/exactjpeg.md" TYPE DOC)
