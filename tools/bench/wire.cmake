# SPDX-License-Identifier: MIT
if(EPAPER_SELFTESTS)
  add_guest_program(bench-wire ${CMAKE_CURRENT_LIST_DIR}/wire.cpp)
endif()
