# SPDX-License-Identifier: MIT
# One program, fuzz-NAME, for each NAME.cpp here. Only "make fuzz" links them with libFuzzer; other
# builds know how to compile them, for the linter.
file(GLOB fuzzers CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/*.cpp)
foreach(source IN LISTS fuzzers)
  cmake_path(GET source STEM name)
  add_executable(fuzz-${name} EXCLUDE_FROM_ALL ${source})
  target_include_directories(fuzz-${name} PRIVATE tests)
  target_link_libraries(fuzz-${name} PRIVATE epaper epaper_sim epaper_driver_host)
  target_link_options(fuzz-${name} PRIVATE -fsanitize=fuzzer)
endforeach()
target_sources(fuzz-waveform_firmware PRIVATE tests/driver/bench.cpp)
