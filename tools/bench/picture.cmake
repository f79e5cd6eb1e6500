# SPDX-License-Identifier: MIT
add_executable(bench-picture EXCLUDE_FROM_ALL ${CMAKE_CURRENT_LIST_DIR}/picture.cpp)
target_link_libraries(bench-picture PRIVATE epaper)
