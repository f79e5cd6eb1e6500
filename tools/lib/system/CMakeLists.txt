# SPDX-License-Identifier: MIT
target_sources(epaper PRIVATE config_txt.cpp overlay.cpp parameters.cpp saved_settings.cpp)
