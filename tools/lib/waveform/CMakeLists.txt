# SPDX-License-Identifier: MIT
# The folders are the stages of a waveform's way. It is read from source/, taken from a vendor by
# import/ or made by generate/; model/ holds it; check/ and preview/ judge it; compile/ makes it
# bytes.
pkg_check_modules(TOML REQUIRED IMPORTED_TARGET GLOBAL tomlplusplus)
file(GLOB stages CONFIGURE_DEPENDS */*.cpp)
target_sources(epaper PRIVATE ${stages} waveform.cpp ${EPAPER_DRIVERS}/chips/lut.c
               ${EPAPER_DRIVERS}/chips/lut_chips.c ${EPAPER_DRIVERS}/waveform/check.c
               ${EPAPER_DRIVERS}/waveform/tables.c)
target_link_libraries(epaper PRIVATE PkgConfig::TOML z)
