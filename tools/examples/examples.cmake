# SPDX-License-Identifier: MIT
foreach(example show clock)
  add_executable(example-${example} ${CMAKE_CURRENT_LIST_DIR}/${example}.cpp)
  target_link_libraries(example-${example} PRIVATE epaper)
endforeach()
