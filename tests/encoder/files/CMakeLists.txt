add_gtest(encoder bytes_test.cc coefficients_test.cc density_test.cc encoding.cc failures_test.cc image.cc
                  random_settings.cc size_test.cc transcoding.cc web_test.cc)
if(NOT CMAKE_CXX_FLAGS MATCHES "sanitize=thread")  # whose own malloc must stay
  target_sources(encoder_tests PRIVATE memory_test.cc)
endif()
target_link_libraries(encoder_tests PRIVATE test_jpeg exactdct::jpeg ${CMAKE_DL_LIBS})
target_compile_definitions(encoder_tests PRIVATE TESTDATA_PATH="${EXACTDCT_TESTDATA}"
                                                 HAS_OPENMP=$<BOOL:${OpenMP_CXX_FOUND}>)
target_compile_options(encoder_tests PRIVATE -O1)  # compiles in half the time
# Threads that spin would starve one another where there are more of them than cores.
set_tests_properties(encoder PROPERTIES ENVIRONMENT OMP_WAIT_POLICY=passive)
