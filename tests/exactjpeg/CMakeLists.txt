# fuzz/run links this with clang. Compiling it here keeps it under the warnings and clang-tidy.
add_library(exactjpeg_fuzz_parsers OBJECT fuzz/parsers.cc)
exactdct_product(exactjpeg_fuzz_parsers)
target_link_libraries(exactjpeg_fuzz_parsers PRIVATE JPEG::JPEG)

add_executable(exactjpeg_read_samples readers/read_samples.cc)
exactdct_product(exactjpeg_read_samples)
target_link_libraries(exactjpeg_read_samples PRIVATE exactjpeg_parts)

if(TARGET exactdct_isal)
  add_gtest(png_rows readers/png_rows_test.cc)
  target_link_libraries(png_rows_tests PRIVATE exactjpeg_parts)
  target_compile_definitions(png_rows_tests PRIVATE TESTDATA_PATH="${EXACTDCT_TESTDATA}")
endif()
