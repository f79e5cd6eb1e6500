# SPDX-License-Identifier: MIT
# A user's project, which knows only the installed library.
cmake_minimum_required(VERSION 3.25)
project(outside LANGUAGES CXX)

find_package(epaper 1.0 REQUIRED)
add_executable(outside outside.cc)
target_link_libraries(outside PRIVATE epaper::epaper)
