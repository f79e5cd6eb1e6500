# SPDX-License-Identifier: MIT
target_sources(epaper PRIVATE config_txt.cpp inky_eeprom.cpp overlay.cpp parameters.cpp
               pi_wiring.cpp saved_settings.cpp)
