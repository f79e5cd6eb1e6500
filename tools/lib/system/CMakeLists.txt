# SPDX-License-Identifier: MIT
target_sources(epaper PRIVATE board_tree.cpp config_lines.cpp config_txt.cpp inky_eeprom.cpp
               overlay.cpp parameters.cpp pi_wiring.cpp pin_clashes.cpp references.cpp
               saved_settings.cpp)
# Only the command reaches it, so the installed library does not ask for it.
target_link_libraries(epaper PRIVATE fdt)
