add_gtest(pixels converter_test.cc $<TARGET_OBJECTS:exactdct_kernels>
                 $<TARGET_OBJECTS:exactdct_plans>)
target_link_libraries(pixels_tests PRIVATE test_jpeg)
target_compile_options(pixels_tests PRIVATE -O1)  # compiles in half the time

target_sources(encoder_tests PRIVATE frames_test.cc)
