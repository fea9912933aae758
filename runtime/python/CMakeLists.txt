# The compiled part of the Python package. pyproject.toml builds it, and so do the tests.
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)

Python_add_library(exactdct_python MODULE native/arrow.cc native/coder.cc native/encode.cc
  native/encode_many.cc native/module.cc native/settings.cc native/transform.cc)
exactdct_product(exactdct_python)
target_link_libraries(exactdct_python PRIVATE exactdct OpenMP::OpenMP_CXX)
target_compile_options(exactdct_python PRIVATE -fno-exceptions)
set_target_properties(exactdct_python PROPERTIES OUTPUT_NAME _native)
if(Python_SOABI MATCHES "[0-9]td?(-|$)")
  # Free-threaded Python has no stable ABI.
  set(abi ${Python_SOABI})
else()
  # By hand, since CMake knows the stable ABI only from 3.26.
  target_compile_definitions(exactdct_python PRIVATE Py_LIMITED_API=0x030B0000)
  set(abi abi3)
endif()
if(NOT WIN32)
  set_target_properties(exactdct_python PROPERTIES SUFFIX .${abi}.so)
endif()
if(EXACTDCT_GNU_LINKER)
  # Its copy of the library must not meet another that the process has loaded.
  target_link_options(exactdct_python PRIVATE LINKER:--exclude-libs,ALL LINKER:--as-needed)
endif()

install(TARGETS exactdct_python LIBRARY DESTINATION exactdct COMPONENT python EXCLUDE_FROM_ALL)
