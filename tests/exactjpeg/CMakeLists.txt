set(environment "EXACTJPEG=$<TARGET_FILE:exactjpeg>" "EXACTDCT_TESTDATA=${EXACTDCT_TESTDATA}"
                "EXACTDCT_PRELOAD=$<TARGET_FILE:exactdct_preload>"
                "EXACTDCT_SANITIZE=$<BOOL:${EXACTDCT_SANITIZE}>"
                ASAN_OPTIONS=detect_leaks=0)  # slow at every exit; test_limits.py measures memory
add_test(NAME exactjpeg COMMAND "${EXACTDCT_PYTHON}" -B -m pytest -q -p no:cacheprovider
                                "${CMAKE_CURRENT_SOURCE_DIR}")
set_tests_properties(exactjpeg PROPERTIES ENVIRONMENT "${environment}" TIMEOUT 600)

# fuzz/run links this with clang. Compiling it here keeps it under the warnings and clang-tidy.
add_library(exactjpeg_fuzz_parsers OBJECT fuzz/parsers.cc)
exactdct_product(exactjpeg_fuzz_parsers)
target_link_libraries(exactjpeg_fuzz_parsers PRIVATE JPEG::JPEG)
