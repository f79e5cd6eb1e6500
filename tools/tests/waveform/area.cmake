# SPDX-License-Identifier: MIT
target_link_libraries(test-waveform PRIVATE epaper_driver_host z)
target_sources(test-waveform PRIVATE driver/bench.cpp)
