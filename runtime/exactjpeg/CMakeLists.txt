add_executable(exactjpeg
  compressor.cc encode_picture.cc encode_video.cc error.cc format.cc frame.cc input.cc
  jpeg_reader.cc main.cc output.cc parameters.cc pipeline.cc png_reader.cc pnm_reader.cc
  progress.cc stripes.cc switches.cc table_files.cc temporary_file.cc y4m_reader.cc)
exactdct_product(exactjpeg)
target_link_libraries(exactjpeg PRIVATE exactdct::exactdct exactdct::jpeg JPEG::JPEG PNG::PNG
                                        OpenMP::OpenMP_CXX)

install(TARGETS exactjpeg)
install(FILES exactjpeg.1 DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
