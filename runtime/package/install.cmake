# What `cmake --install` and CPack deliver, beside exactjpeg.
include(CMakePackageConfigHelpers)

set(here "${CMAKE_CURRENT_LIST_DIR}")
set(config_dir "${CMAKE_INSTALL_LIBDIR}/cmake/exactdct")

install(TARGETS exactdct EXPORT exactdct-targets)
install(FILES include/exactdct.h include/exactdct_encode.h TYPE INCLUDE)
install(EXPORT exactdct-targets NAMESPACE exactdct:: DESTINATION "${config_dir}")
set(pkgconfig_names exactdct)

if(EXACTDCT_BUILD_JPEG)
  # An export of its own, so that the plain library is found on a machine with no libjpeg.
  install(TARGETS exactdct_jpeg EXPORT exactdct-jpeg-targets)
  install(EXPORT exactdct-jpeg-targets NAMESPACE exactdct:: DESTINATION "${config_dir}")
  if(EXACTDCT_BUILD_PRELOAD)
    install(TARGETS exactdct_preload exactdct_wrap DESTINATION "${CMAKE_INSTALL_LIBDIR}")
  endif()
  install(FILES include/exactdct_jpeg.h TYPE INCLUDE)
  list(APPEND pkgconfig_names exactdct-jpeg)
endif()

write_basic_package_version_file(exactdct-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${here}/exactdct-config.cmake"
              "${CMAKE_CURRENT_BINARY_DIR}/exactdct-config-version.cmake"
        DESTINATION "${config_dir}")

# Paths relative to the .pc file hold under any prefix, also one chosen at install time.
file(RELATIVE_PATH pc_to_include "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig"
     "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
list(TRANSFORM OpenMP_CXX_LIB_NAMES PREPEND -l OUTPUT_VARIABLE private_libs)
list(JOIN private_libs " " private_libs)
if(BUILD_SHARED_LIBS)
  set(pc_private "\nLibs.private: ${private_libs} -lm")
else()
  set(pc_private " ${private_libs} -lm")
endif()
foreach(name ${pkgconfig_names})
  configure_file("${here}/${name}.pc.in" ${name}.pc @ONLY)
  install(FILES "${CMAKE_CURRENT_BINARY_DIR}/${name}.pc"
          DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
endforeach()

if(top_level)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "exactdct maintainers")
  set(CPACK_PACKAGE_DESCRIPTION "The exactdct library, its libjpeg-turbo hook and preload library,
the exactjpeg encoder, and their development files.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION libs)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS libjpeg-dev)
  include(CPack)
endif()
