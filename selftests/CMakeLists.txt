# SPDX-License-Identifier: MIT
pkg_check_modules(SELFTEST_DRM REQUIRED IMPORTED_TARGET libdrm)
find_package(Threads REQUIRED)

add_library(selftest STATIC harness/fields.cpp harness/kms.cpp harness/selftest.cpp
            harness/socket.cpp harness/test_panel.cpp rig/server/mishaps.cpp)
target_include_directories(selftest PUBLIC .)
target_link_libraries(selftest PUBLIC epaper epaper_sim PkgConfig::SELFTEST_DRM Threads::Threads)
# Every library that is loaded costs the emulated guest time.
target_link_options(selftest PUBLIC -Wl,--as-needed)

function(add_guest_program name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE selftest)
  # A "boot:" comment goes on after a backslash.
  target_compile_options(${name} PRIVATE -Wno-comment)
endfunction()

add_guest_program(rigctl harness/rigctl.cpp)
add_guest_program(rig-server rig/server/control.cpp rig/server/main.cpp rig/server/recorder.cpp
                  rig/server/wired_panel.cpp)
add_guest_program(rig-board rig/board/main.cpp rig/board/overlay.cpp rig/board/tree.cpp)
target_link_libraries(rig-board PRIVATE fdt)

# AREA/NAME.cpp becomes the program AREA-NAME, with AREA/support/*.cpp.
file(GLOB tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*.cpp)
list(FILTER tests EXCLUDE REGEX "^harness/")
foreach(test IN LISTS tests)
  cmake_path(GET test PARENT_PATH area)
  cmake_path(GET test STEM name)
  add_guest_program(${area}-${name} ${test})
  file(GLOB support CONFIGURE_DEPENDS ${area}/support/*.cpp)
  if(support AND NOT TARGET selftest_${area})
    add_library(selftest_${area} STATIC ${support})
    target_link_libraries(selftest_${area} PUBLIC selftest)
  endif()
  target_link_libraries(${area}-${name} PRIVATE $<TARGET_NAME_IF_EXISTS:selftest_${area}>)
endforeach()
