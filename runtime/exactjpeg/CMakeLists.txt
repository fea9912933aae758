# All but main, so that the benchmark can read pictures too.
add_library(exactjpeg_parts STATIC
  error.cc
  encode/compressor.cc encode/encode_picture.cc encode/encode_video.cc encode/frame.cc
  encode/parameters.cc encode/pipeline.cc encode/stripes.cc
  output/output.cc output/progress.cc output/temporary_file.cc
  readers/format.cc readers/input.cc readers/jpeg_reader.cc readers/png_reader.cc
  readers/pnm_reader.cc readers/y4m_reader.cc
  switches/switches.cc switches/table_files.cc)
exactdct_product(exactjpeg_parts)
target_link_libraries(exactjpeg_parts PUBLIC exactdct::jpeg PNG::PNG OpenMP::OpenMP_CXX)

add_executable(exactjpeg main.cc)
exactdct_product(exactjpeg)
target_link_libraries(exactjpeg PRIVATE exactjpeg_parts)

install(TARGETS exactjpeg)
install(FILES exactjpeg.1 DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
