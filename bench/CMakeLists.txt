add_executable(exactdct-speed speed/encodes.cc speed/inputs.cc speed/main.cc speed/table.cc
                              speed/transforms.cc speed/workload.cc
  "$<FILTER:$<TARGET_OBJECTS:exactjpeg>,EXCLUDE,main>")
target_compile_definitions(exactdct-speed PRIVATE
                           DEFAULT_PICTURE="${EXACTDCT_TESTDATA}/jxl/flower/flower.pnm")
target_link_libraries(exactdct-speed PRIVATE test_support test_jpeg exactdct::jpeg PNG::PNG
                                             benchmark::benchmark OpenMP::OpenMP_CXX)
if(FFMPEG_FOUND)
  target_compile_definitions(exactdct-speed PRIVATE HAVE_FFMPEG)
  target_link_libraries(exactdct-speed PRIVATE PkgConfig::FFMPEG)
endif()

if(EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/video/CMakeLists.txt")
  add_subdirectory(video)
endif()
