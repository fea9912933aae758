add_library(test_oracle STATIC oracle/oracle.cc)
target_include_directories(test_oracle PUBLIC "${PROJECT_SOURCE_DIR}")
target_link_libraries(test_oracle PUBLIC PkgConfig::MPFR)

add_library(test_support STATIC support/blocks.cc support/picture.cc support/plan.cc)
target_compile_definitions(test_support PRIVATE TESTDATA_PATH="${EXACTDCT_TESTDATA}"
                           HARD_CASES_PATH="${CMAKE_CURRENT_SOURCE_DIR}/vectors/hard-cases.txt")
target_link_libraries(test_support PUBLIC test_oracle exactdct PRIVATE PNG::PNG)

add_library(test_jpeg STATIC support/jpeg.cc)
target_link_libraries(test_jpeg PUBLIC test_oracle JPEG::JPEG)

add_library(exactness_tests OBJECT kernels/exactness_test.cc)
target_link_libraries(exactness_tests PUBLIC test_support GTest::gtest_main)
add_executable(kernel_tests)
target_link_libraries(kernel_tests PRIVATE exactness_tests exactdct)

if(EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/exactjpeg/CMakeLists.txt")
  add_subdirectory(exactjpeg)
endif()
