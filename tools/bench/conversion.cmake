# SPDX-License-Identifier: MIT
if(EPAPER_SELFTESTS)
  add_guest_program(bench-conversion ${CMAKE_CURRENT_LIST_DIR}/conversion.cpp)
  pkg_check_modules(BENCH_STB REQUIRED IMPORTED_TARGET stb)
  target_link_libraries(bench-conversion PRIVATE PkgConfig::BENCH_STB)
endif()
