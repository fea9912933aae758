# All but main, so that the benchmark can read pictures too.
add_library(exactjpeg_parts STATIC
  compressor.cc encode_picture.cc encode_video.cc error.cc format.cc frame.cc input.cc
  jpeg_reader.cc output.cc parameters.cc pipeline.cc png_reader.cc pnm_reader.cc progress.cc
  stripes.cc switches.cc table_files.cc temporary_file.cc y4m_reader.cc)
exactdct_product(exactjpeg_parts)
target_link_libraries(exactjpeg_parts PUBLIC exactdct::jpeg PNG::PNG OpenMP::OpenMP_CXX)

add_executable(exactjpeg main.cc)
exactdct_product(exactjpeg)
target_link_libraries(exactjpeg PRIVATE exactjpeg_parts)

install(TARGETS exactjpeg)
install(FILES exactjpeg.1 DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
