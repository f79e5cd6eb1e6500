# SPDX-License-Identifier: MIT
# Build the target `installable`, then run `cmake --install`. Its components are the packages.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(dist ${CMAKE_CURRENT_LIST_DIR})
cmake_path(GET PROJECT_SOURCE_DIR PARENT_PATH top)
set(made ${CMAKE_BINARY_DIR}/dist)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/epaper)
file(RELATIVE_PATH to_prefix /${package_folder} /)
# What libepaper.a needs, by pkg-config's names.
set(requires expat fmt lcms2 libdrm libexif libgif libhwy libjpeg libpng libwebp libwebpdemux stb
    tomlplusplus zlib)
list(JOIN requires " " requires)

# A cross build needs CMAKE_CROSSCOMPILING_EMULATOR for this.
add_custom_command(OUTPUT ${made}/manual/epaper.bash DEPENDS epaper_command
  COMMAND ${CMAKE_COMMAND} -E rm -rf ${made}/manual
  COMMAND epaper_command manual ${made}/manual VERBATIM)
add_custom_command(OUTPUT ${made}/epaper.dtbo DEPENDS ${top}/dt-bindings/epaper-overlay.dts
  COMMAND dtc -q -@ -I dts -O dtb -o ${made}/epaper.dtbo ${top}/dt-bindings/epaper-overlay.dts
  VERBATIM)
add_custom_target(installable DEPENDS ${made}/manual/epaper.bash ${made}/epaper.dtbo)
write_basic_package_version_file(${made}/epaper-config-version.cmake COMPATIBILITY SameMajorVersion)

# Fills in NAME.in while installing, since only then is the prefix known.
function(install_template name destination component)
  install(CODE "
    set(bindir \"\${CMAKE_INSTALL_PREFIX}/bin\")
    set(libdir \"${CMAKE_INSTALL_LIBDIR}\")
    set(requires \"${requires}\")
    set(to_prefix \"${to_prefix}\")
    set(version \"${PROJECT_VERSION}\")
    configure_file(\"${dist}/${name}.in\" \"${made}/${name}\" @ONLY)" COMPONENT ${component})
  install(FILES ${made}/${name} DESTINATION ${destination} COMPONENT ${component})
  # Under sudo, it would be root's file in the user's build folder.
  install(CODE "file(REMOVE \"${made}/${name}\")" COMPONENT ${component})
endfunction()

set(module_folder src/epaper-drm-${PROJECT_VERSION})
install(FILES ${top}/dkms.conf ${top}/Kbuild DESTINATION ${module_folder} COMPONENT dkms)
install(DIRECTORY ${top}/drivers DESTINATION ${module_folder} COMPONENT dkms
        FILES_MATCHING REGEX "/[^/.]*\\.(c|h|def)$")
install(FILES ${made}/epaper.dtbo DESTINATION share/epaper-drm COMPONENT dkms)
install(PROGRAMS ${dist}/boot-overlay DESTINATION share/epaper-drm COMPONENT dkms)
install(PROGRAMS ${dist}/initramfs-hook RENAME epaper-drm DESTINATION share/initramfs-tools/hooks
        COMPONENT dkms)
install(FILES ${dist}/72-epaper-seat.rules DESTINATION lib/udev/rules.d COMPONENT dkms)

install(TARGETS epaper_command DESTINATION bin COMPONENT tools)
install(DIRECTORY ${made}/manual/ DESTINATION share/man/man1 COMPONENT tools
        FILES_MATCHING PATTERN "*.1")
install(FILES ${made}/manual/epaper.bash RENAME epaper
        DESTINATION share/bash-completion/completions COMPONENT tools)
install_template(60-epaper.rules lib/udev/rules.d tools)
install_template(epaper-dashboard.service lib/systemd/system tools)
install(FILES ${dist}/epaper-dashboard.timer DESTINATION lib/systemd/system COMPONENT tools)

install(TARGETS epaper DESTINATION ${CMAKE_INSTALL_LIBDIR} COMPONENT dev)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/epaper DESTINATION include COMPONENT dev)
install_template(epaper.pc ${CMAKE_INSTALL_LIBDIR}/pkgconfig dev)
install_template(epaper-config.cmake ${package_folder} dev)
install(FILES ${made}/epaper-config-version.cmake DESTINATION ${package_folder} COMPONENT dev)

# Only when asked for by name, with the folder in which Python looks as the prefix.
install(DIRECTORY ${PROJECT_SOURCE_DIR}/python/epaper DESTINATION . COMPONENT python EXCLUDE_FROM_ALL
        FILES_MATCHING PATTERN "*.py" PATTERN py.typed PATTERN __pycache__ EXCLUDE)
# So that pip knows that it is there.
file(CONFIGURE OUTPUT ${made}/METADATA
     CONTENT "Metadata-Version: 2.1\nName: epaper\nVersion: ${PROJECT_VERSION}\n")
install(FILES ${made}/METADATA DESTINATION epaper-${PROJECT_VERSION}.dist-info
        COMPONENT python EXCLUDE_FROM_ALL)
