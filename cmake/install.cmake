# What `cmake --install` gives, and the Debian package or Windows zip of it. The installed tree can be moved.

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(packaging ${PROJECT_SOURCE_DIR}/packaging)
set(generated ${PROJECT_BINARY_DIR}/packaging)

install(TARGETS refront_static refront_shared EXPORT refront INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/refront TYPE INCLUDE)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md TYPE DOC)

# A C or Fortran compiler does not add the C++ runtime or the threads, which the static library needs.
set(runtime ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES} pthread)
list(FILTER runtime EXCLUDE REGEX "^(c|gcc.*)$")
list(REMOVE_DUPLICATES runtime)

set(package_directory ${CMAKE_INSTALL_LIBDIR}/cmake/refront)
install(EXPORT refront NAMESPACE refront:: FILE refront-targets.cmake DESTINATION ${package_directory})
configure_package_config_file(${packaging}/refront-config.cmake.in ${generated}/refront-config.cmake
  INSTALL_DESTINATION ${package_directory} PATH_VARS CMAKE_INSTALL_INCLUDEDIR)
write_basic_package_version_file(${generated}/refront-config-version.cmake COMPATIBILITY SameMinorVersion)
install(FILES ${generated}/refront-config.cmake ${generated}/refront-config-version.cmake
  DESTINATION ${package_directory})

file(RELATIVE_PATH libdir_to_includedir ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
list(JOIN runtime " -l" runtime_flags)
configure_file(${packaging}/refront.pc.in ${generated}/refront.pc @ONLY)
install(FILES ${generated}/refront.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(TARGET refront)
  install(TARGETS refront)
endif()
# The manual page and the completion come from running the command.
if(TARGET refront AND NOT CMAKE_CROSSCOMPILING)
  add_custom_command(OUTPUT ${generated}/refront.1 ${generated}/refront.bash
    COMMAND ${packaging}/describe-command $<TARGET_FILE:refront> ${generated}
    DEPENDS refront ${packaging}/describe-command ${packaging}/completion.sh VERBATIM)
  add_custom_target(refront_manual ALL DEPENDS ${generated}/refront.1 ${generated}/refront.bash)
  install(FILES ${generated}/refront.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${generated}/refront.bash RENAME refront
    DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endif()

install(FILES ${runtime_dlls} TYPE BIN)
if(WIN32)
  install(DIRECTORY ${packages_directory}/licenses TYPE DOC OPTIONAL)
endif()

if(PROJECT_IS_TOP_LEVEL AND WIN32)
  set(CPACK_GENERATOR ZIP)
  set(CPACK_PACKAGE_FILE_NAME refront-${PROJECT_VERSION}-windows-x64)
  set(CPACK_STRIP_FILES ON)
  include(CPack)
elseif(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The refront project")
  set(CPACK_PACKAGE_DESCRIPTION
    "refront reorders the elements and renumbers the nodes of a mesh, so that a
frontal, skyline or band solver needs less memory and time. This package holds
the command, and the libraries and headers for C, C++ and Fortran.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  # Only a program that links librefront.a needs these.
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libzstd-dev, zlib1g-dev, liblz4-dev, liblzma-dev")
  include(CPack)
endif()
