# Defines exactdct::exactdct and, where libjpeg is found, exactdct::jpeg.
# find_package(exactdct REQUIRED COMPONENTS jpeg) insists on the second.
include("${CMAKE_CURRENT_LIST_DIR}/exactdct-targets.cmake")

set(exactdct_exactdct_FOUND TRUE)
set(exactdct_jpeg_FOUND FALSE)
if(EXISTS "${CMAKE_CURRENT_LIST_DIR}/exactdct-jpeg-targets.cmake")
  find_package(JPEG QUIET)
  if(JPEG_FOUND)
    include("${CMAKE_CURRENT_LIST_DIR}/exactdct-jpeg-targets.cmake")
    set(exactdct_jpeg_FOUND TRUE)
  endif()
endif()

foreach(_exactdct_component IN LISTS exactdct_FIND_COMPONENTS)
  if(exactdct_FIND_REQUIRED_${_exactdct_component} AND NOT exactdct_${_exactdct_component}_FOUND)
    set(exactdct_FOUND FALSE)
    set(exactdct_NOT_FOUND_MESSAGE "exactdct has no component ${_exactdct_component} here. \
The one optional component is jpeg, and it needs libjpeg's development files.")
  endif()
endforeach()
