# Shows that the benchmark runs and verifies. Its times decide nothing.
add_test(NAME benchmark COMMAND exactdct-speed --benchmark_repetitions=1
         "--benchmark_filter=64x64|^calls|PNG, 640x480|planes/|^(photograph, quality 75|single pass.*)/.*shift-add")

add_executable(exactdct-accuracy accuracy/designs.cc accuracy/main.cc accuracy/photographs.cc)
target_link_libraries(exactdct-accuracy PRIVATE test_support test_jpeg exactdct::jpeg)
# One line from each part: a success rate, the exact mode's count of errors, and ef12's worst error.
add_test(NAME accuracy COMMAND exactdct-accuracy)
set_tests_properties(accuracy PROPERTIES PASS_REGULAR_EXPRESSION
                     "ours [^\n]* 76\\.77 .* 100 \\| exact +\\| +0 \\|.*### ef12.* 18\\.75")

add_executable(exactdct-targets targets/main.cc)
target_link_libraries(exactdct-targets PRIVATE test_support)
add_test(NAME targets COMMAND exactdct-targets
         "${EXACTDCT_TESTDATA}/jxl/flower/flower_small.rgb.depth8.ppm")
set_tests_properties(targets PROPERTIES PASS_REGULAR_EXPRESSION "encode +scalar .* 1\\.0 times")

add_subdirectory(video)
