# What the tests labelled gtest, golden and pytest run. systems/conda builds no more.
add_custom_target(test_programs)
add_dependencies(test_programs golden_check exactjpeg exactjpeg_read_samples)

function(add_gtest name)
  add_executable(${name}_tests ${ARGN})
  target_link_libraries(${name}_tests PRIVATE test_support GTest::gtest_main)
  add_test(NAME ${name} COMMAND ${name}_tests)
  set_tests_properties(${name} PROPERTIES LABELS gtest)
  add_dependencies(test_programs ${name}_tests)
endfunction()

function(add_pytest folder)
  get_filename_component(name ${folder} NAME)
  add_test(NAME ${name} COMMAND "${EXACTDCT_PYTHON}" -B -m pytest -q -rfEs -p no:cacheprovider
                                "${CMAKE_CURRENT_SOURCE_DIR}/${folder}")
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "TESTDATA=${EXACTDCT_TESTDATA};${ARGN}"
                                          LABELS pytest)
endfunction()

add_library(exactness_objects OBJECT kernels/rounding/exactness_test.cc)
target_link_libraries(exactness_objects PRIVATE test_support GTest::gtest)
add_library(golden_files OBJECT golden/files.cc)
target_link_libraries(golden_files PRIVATE test_support)
add_gtest(kernel $<TARGET_OBJECTS:exactness_objects> kernels/frs/paper_test.cc golden/oracle_test.cc)
target_link_libraries(kernel_tests PRIVATE golden_files test_jpeg)
add_gtest(library library/estimator_test.cc library/plane_test.cc)
if(NOT CMAKE_CXX_FLAGS MATCHES "sanitize=thread")  # whose own malloc must stay
  target_sources(library_tests PRIVATE library/api_test.cc)
endif()
add_subdirectory(libjpeg)
add_library(entropy_objects OBJECT kernels/entropy/huffman_test.cc kernels/entropy/scans_test.cc)
target_link_libraries(entropy_objects PUBLIC test_support test_jpeg GTest::gtest)
add_gtest(stages kernels/colour/colour_test.cc kernels/colour/matrix_test.cc
                 kernels/entropy/progressive_test.cc $<TARGET_OBJECTS:exactdct_kernels>)
target_link_libraries(stages_tests PRIVATE entropy_objects exactdct::jpeg)
foreach(target entropy_objects stages_tests)
  target_compile_options(${target} PRIVATE -O1)  # compiles in half the time
endforeach()
add_subdirectory(encoder/files)
add_subdirectory(encoder/pixels)
add_subdirectory(fuzz)
add_gtest(check encoder/check_test.cc ../runtime/encoder/scans/store.cc)
target_compile_definitions(check_tests PRIVATE EXACTDCT_CHECKS)
add_gtest(jobs exactjpeg/encode/jobs_test.cc ../runtime/exactjpeg/encode/jobs.cc)
target_link_libraries(jobs_tests PRIVATE OpenMP::OpenMP_CXX)
add_gtest(quant_tables encoder/quant_tables_test.cc ../runtime/encoder/settings/quant_tables.cc)
target_link_libraries(quant_tables_tests PRIVATE test_jpeg)

add_executable(golden_check golden/check.cc)
target_link_libraries(golden_check PRIVATE golden_files test_support exactdct_highway)
file(GENERATE OUTPUT targets.cmake INPUT golden/targets.cmake.in)
set_property(DIRECTORY APPEND PROPERTY TEST_INCLUDE_FILES "${CMAKE_CURRENT_BINARY_DIR}/targets.cmake")

add_pytest(exactjpeg EXACTJPEG=$<TARGET_FILE:exactjpeg> PRELOAD=$<TARGET_FILE:exactdct_preload>
                     READ_SAMPLES=$<TARGET_FILE:exactjpeg_read_samples>
                     SANITIZED=$<BOOL:${EXACTDCT_SANITIZE}>
                     ASAN_OPTIONS=detect_leaks=0)  # slow at each exit; its tests measure memory
set_tests_properties(exactjpeg PROPERTIES TIMEOUT 1200)
add_subdirectory(exactjpeg)

# The rest gains nothing from a sanitizer, or cannot run under one.
if(EXACTDCT_SANITIZE)
  # These only take more values along the same paths.
  set_tests_properties(kernel PROPERTIES ENVIRONMENT
    "GTEST_FILTER=-Photographs.*:*.EveryDivisor:*RoundingMode:*.ManySeededBlocks:Golden.*")
  return()
endif()

add_dependencies(test_programs exactdct_preload exactdct_wrap oracle_preload)

# Tests of what the library hides, so they link the kernels' own objects.
add_library(inner_objects OBJECT kernels/proof/bounds_test.cc kernels/proof/linear_test.cc
  kernels/rounding/decide_test.cc kernels/rounding/screen_test.cc kernels/rounding/tables_test.cc)
target_link_libraries(inner_objects PRIVATE test_support exactdct_highway GTest::gtest)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64)$")
  target_compile_options(inner_objects PRIVATE -msse4.2)  # the row-parallel kernel needs vectors
endif()
add_gtest(bounds $<TARGET_OBJECTS:inner_objects> $<TARGET_OBJECTS:exactdct_kernels>)
add_subdirectory(mutants)

add_pytest(package BUILD=${PROJECT_BINARY_DIR} ORACLE_PRELOAD=$<TARGET_FILE:oracle_preload>)
set_tests_properties(package PROPERTIES COST 100)  # the longest, so it starts first
add_subdirectory(../docs/examples examples)
if(NOT CMAKE_CROSSCOMPILING)
  add_subdirectory(python)
endif()
