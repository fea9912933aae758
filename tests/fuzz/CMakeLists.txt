# `run` builds these. In other builds they only tell clang-tidy how to read them.
add_executable(fuzz_encoder EXCLUDE_FROM_ALL encoder.cc ../encoder/files/encoding.cc
  ../encoder/files/image.cc ../encoder/files/random_settings.cc ../encoder/files/transcoding.cc)
add_executable(fuzz_hook EXCLUDE_FROM_ALL hook.cc ../libjpeg/hook/meddling.cc
  ../libjpeg/hook/scenario.cc)
foreach(target fuzz_encoder fuzz_hook)
  target_link_libraries(${target} PRIVATE test_support test_jpeg exactdct::jpeg)
  target_link_options(${target} PRIVATE -fsanitize=fuzzer)
  target_compile_definitions(${target} PRIVATE TESTDATA_PATH="${EXACTDCT_TESTDATA}")
endforeach()

# The transform takes minutes to compile with sanitizers, and the sanitized tests cover it.
if(CMAKE_CXX_FLAGS MATCHES "fuzzer")
  set_property(SOURCE "${PROJECT_SOURCE_DIR}/kernels/pipeline/kernel.cc"
               TARGET_DIRECTORY exactdct_kernels APPEND PROPERTY COMPILE_OPTIONS -fno-sanitize=all)
  target_compile_options(test_oracle PRIVATE -fno-sanitize=all)
endif()
