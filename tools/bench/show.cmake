# SPDX-License-Identifier: MIT
add_executable(bench-show EXCLUDE_FROM_ALL ${CMAKE_CURRENT_LIST_DIR}/show.cpp)
target_link_libraries(bench-show PRIVATE epaper)
