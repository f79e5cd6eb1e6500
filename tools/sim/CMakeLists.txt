# SPDX-License-Identifier: MIT
add_library(epaper_sim STATIC controller.cpp glass.cpp reading.cpp replay.cpp simulator.cpp
            ssd1681.cpp ssd1681_waveform.cpp uc8159.cpp uc_two_plane.cpp ultrachip.cpp)
target_include_directories(epaper_sim PUBLIC ..)
target_link_libraries(epaper_sim PUBLIC epaper)
