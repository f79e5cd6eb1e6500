# SPDX-License-Identifier: MIT
# One program, test-AREA, for each folder of C++ files. AREA/area.cmake can add to it.
add_library(epaper_test_main OBJECT support/main.cpp)
target_include_directories(epaper_test_main PUBLIC .)
target_compile_definitions(epaper_test_main PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS
                           EPAPER_SOURCE_DIR="${PROJECT_SOURCE_DIR}/..")
target_link_libraries(epaper_test_main PUBLIC epaper)
add_custom_target(unit-tests)

file(GLOB areas CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*.cpp)
list(TRANSFORM areas REPLACE "/.*" "")
list(REMOVE_DUPLICATES areas)
list(REMOVE_ITEM areas support)
foreach(area IN LISTS areas)
  file(GLOB sources CONFIGURE_DEPENDS ${area}/*.cpp)
  add_executable(test-${area} ${sources})
  target_link_libraries(test-${area} PRIVATE epaper_test_main $<TARGET_NAME_IF_EXISTS:epaper_sim>)
  add_dependencies(unit-tests test-${area})
  include(${area}/area.cmake OPTIONAL)
endforeach()
