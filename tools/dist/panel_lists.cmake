# SPDX-License-Identifier: MIT
add_executable(write-panel-lists EXCLUDE_FROM_ALL ${CMAKE_CURRENT_LIST_DIR}/panel_lists.cpp)
target_link_libraries(write-panel-lists PRIVATE epaper)
