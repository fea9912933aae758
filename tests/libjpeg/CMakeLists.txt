add_gtest(hook hook/bent_rules_test.cc hook/callers_test.cc hook/hook_test.cc hook/meddling.cc
               hook/scenario.cc)
target_link_libraries(hook_tests PRIVATE test_jpeg exactdct::jpeg)
target_compile_options(hook_tests PRIVATE -O1)  # compiles in half the time

# The preload library cannot run under a sanitizer.
if(EXACTDCT_SANITIZE)
  return()
endif()

add_subdirectory(preload/programs)
add_library(oracle_preload MODULE preload/oracle_preload.cc)
target_link_libraries(oracle_preload PRIVATE test_jpeg ${CMAKE_DL_LIBS})
add_pytest(preload PRELOAD=$<TARGET_FILE:exactdct_preload>
                   WRAPPER=$<TARGET_FILE:exactdct_wrap>
                   EXACTJPEG=$<TARGET_FILE:exactjpeg>
                   ORACLE_PRELOAD=$<TARGET_FILE:oracle_preload>)
