# SPDX-License-Identifier: MIT
target_sources(epaper PRIVATE trace.cpp)
