add_executable(stock_video stock_video.cc)
exactdct_product(stock_video)
target_link_libraries(stock_video PRIVATE JPEG::JPEG)

add_custom_target(bench_video
  COMMAND "${EXACTDCT_PYTHON}" -B "${CMAKE_CURRENT_SOURCE_DIR}/video.py" "${PROJECT_BINARY_DIR}"
          "${EXACTDCT_TESTDATA}"
  DEPENDS exactjpeg stock_video exactdct_preload USES_TERMINAL VERBATIM)
