# SPDX-License-Identifier: MIT
target_sources(epaper PRIVATE file.cpp ink_image.cpp panel.cpp text.cpp version.cpp)
