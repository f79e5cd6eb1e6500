# SPDX-License-Identifier: MIT
cmake_minimum_required(VERSION 3.25)

set(EPAPER_DRIVERS ${CMAKE_CURRENT_SOURCE_DIR}/../drivers)
cmake_path(NORMAL_PATH EPAPER_DRIVERS)
file(STRINGS ${EPAPER_DRIVERS}/epaper_version.h version REGEX "define EPAPER_VERSION ")
string(REGEX MATCH "[0-9.]+" version "${version}")
project(epaper VERSION ${version} LANGUAGES C CXX)

option(EPAPER_TESTS "Build the unit tests" OFF)
option(EPAPER_SELFTESTS "Build the programs that run in the rig's guest" OFF)
option(EPAPER_SANITIZE "Build with ASan and UBSan" OFF)
option(EPAPER_WERROR "Treat warnings as errors" OFF)
option(EPAPER_SPARE_MEMORY "Keep GCC under 250 MB a file, at some cost in time" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
if(NOT EPAPER_TESTS) # There, programs and libraries share one precompiled header.
  set(CMAKE_POSITION_INDEPENDENT_CODE ON)
endif()
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_BINARY_DIR})

# Without fused multiply-add, a picture converts to the same bytes on every machine.
add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers -Wno-psabi
                    -ffp-contract=off $<$<BOOL:${EPAPER_WERROR}>:-Werror>)
add_compile_definitions(_FILE_OFFSET_BITS=64)
if(EPAPER_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()
if(EPAPER_SPARE_MEMORY AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # It collects its garbage sooner, and writes the same code.
  add_compile_options(--param=ggc-min-expand=10 --param=ggc-min-heapsize=114688)
  # That is not enough for CLI11, which runs only once.
  set_source_files_properties(cli/parse.cpp PROPERTIES COMPILE_OPTIONS "-Og;--param=ggc-min-expand=5")
endif()

find_package(PkgConfig REQUIRED)
find_package(fmt REQUIRED)

add_library(epaper STATIC)
target_include_directories(epaper PUBLIC include lib ${EPAPER_DRIVERS})
target_link_libraries(epaper PUBLIC fmt::fmt)
file(GLOB parts CONFIGURE_DEPENDS lib/*/CMakeLists.txt sim/CMakeLists.txt)
foreach(part IN LISTS parts)
  cmake_path(GET part PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()

file(GLOB command_sources CONFIGURE_DEPENDS cli/*.cpp cli/commands/*.cpp)
add_executable(epaper_command ${command_sources})
set_target_properties(epaper_command PROPERTIES OUTPUT_NAME epaper)
target_include_directories(epaper_command PRIVATE cli)
target_link_libraries(epaper_command PRIVATE epaper $<TARGET_NAME_IF_EXISTS:epaper_sim>)

include(tests/driver/driver_host.cmake)
if(EPAPER_TESTS)
  add_subdirectory(tests)
endif()
if(EPAPER_SELFTESTS)
  add_subdirectory(../selftests selftests)
endif()

file(GLOB extras CONFIGURE_DEPENDS bench/*.cmake dist/*.cmake examples/*.cmake fuzz/*.cmake)
foreach(extra IN LISTS extras)
  include(${extra})
endforeach()
if(EPAPER_TESTS AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  include(tests/support/precompile.cmake)
endif()
