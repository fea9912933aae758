set(environment "EXACTJPEG=$<TARGET_FILE:exactjpeg>" "EXACTDCT_TESTDATA=${EXACTDCT_TESTDATA}"
                "EXACTDCT_PRELOAD=$<TARGET_FILE:exactdct_preload>"
                "EXACTDCT_SANITIZE=$<BOOL:${EXACTDCT_SANITIZE}>")
foreach(topic switches table_files pnm png jpeg other_formats video threads output limits manual)
  add_test(NAME exactjpeg.${topic}
           COMMAND "${EXACTDCT_PYTHON}" -B -m pytest -q -p no:cacheprovider
                   "${CMAKE_CURRENT_SOURCE_DIR}/test_${topic}.py")
  set_tests_properties(exactjpeg.${topic} PROPERTIES ENVIRONMENT "${environment}" TIMEOUT 300)
endforeach()

# fuzz/run links this with clang. Compiling it here keeps it under the warnings and clang-tidy.
add_library(exactjpeg_fuzz_parsers OBJECT fuzz/parsers.cc)
exactdct_product(exactjpeg_fuzz_parsers)
target_link_libraries(exactjpeg_fuzz_parsers PRIVATE JPEG::JPEG)
