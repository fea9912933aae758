# What the tests and the benchmarks share.
add_library(test_oracle STATIC ../oracle/oracle.cc)
target_include_directories(test_oracle PUBLIC "${PROJECT_SOURCE_DIR}")
target_link_libraries(test_oracle PUBLIC PkgConfig::MPFR)

add_library(test_support STATIC blocks.cc picture.cc plan.cc)
target_compile_definitions(test_support
  PRIVATE TESTDATA_PATH="${EXACTDCT_TESTDATA}"
          VECTORS_PATH="${PROJECT_SOURCE_DIR}/tests/vectors/"
  PUBLIC GOLDEN_PATH="${PROJECT_SOURCE_DIR}/tests/golden/")
target_link_libraries(test_support PUBLIC test_oracle exactdct PRIVATE PNG::PNG)

add_library(test_jpeg STATIC jpeg.cc)
target_link_libraries(test_jpeg PUBLIC test_oracle JPEG::JPEG)
