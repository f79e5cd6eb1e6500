# SPDX-License-Identifier: MIT
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(epaper_sim STATIC ${sources})
target_include_directories(epaper_sim PUBLIC ..)
target_link_libraries(epaper_sim PUBLIC epaper)
