# SPDX-License-Identifier: MIT
pkg_check_modules(DRM REQUIRED IMPORTED_TARGET GLOBAL libdrm)
target_sources(epaper PRIVATE card.cpp controls.cpp device_tree.cpp diagnosis.cpp display.cpp
               explain.cpp test_card.cpp usb_bridges.cpp)
target_link_libraries(epaper PRIVATE PkgConfig::DRM)
