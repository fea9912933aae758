# The package as build/python/exactdct, on this build's library. ./run tests the wheel.
set(Python_EXECUTABLE "${EXACTDCT_PYTHON}")
find_package(Python 3.11 QUIET COMPONENTS Interpreter Development.Module)
if(NOT Python_FOUND)
  message(STATUS "Skipping the Python package's tests, which need python3-dev 3.11 or later")
  return()
endif()

set(source "${PROJECT_SOURCE_DIR}/runtime/python")
set(package "${PROJECT_BINARY_DIR}/python/exactdct")
add_subdirectory("${source}" module)
set_target_properties(exactdct_python PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${package}"
                                                 INSTALL_RPATH "${CMAKE_LIBRARY_OUTPUT_DIRECTORY}")
add_dependencies(test_programs exactdct_python)
file(MAKE_DIRECTORY "${package}")
file(GLOB files CONFIGURE_DEPENDS "${source}/exactdct/*.py")
foreach(file ${files})
  configure_file("${file}" "${package}" COPYONLY)
endforeach()

add_pytest(../python PYTHONPATH=${PROJECT_BINARY_DIR}/python EXACTJPEG=$<TARGET_FILE:exactjpeg>
                     ORACLE_PRELOAD=$<TARGET_FILE:oracle_preload> OMP_WAIT_POLICY=passive)
