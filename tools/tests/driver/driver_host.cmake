# SPDX-License-Identifier: MIT
# The driver's files that know neither DRM nor SPI, built against stand-in kernel headers.
set(pure_sources chip convert dither engine frame plan ram retry settle)
list(TRANSFORM pure_sources REPLACE ".+" "${EPAPER_DRIVERS}/epaper_\\0.c")
file(GLOB pure_sources CONFIGURE_DEPENDS ${pure_sources} ${EPAPER_DRIVERS}/chips/*.c
     ${EPAPER_DRIVERS}/waveform/*.c)
# The library has the tables and the validator.
list(FILTER pure_sources EXCLUDE REGEX "/(models|lut|lut_chips|check|tables).c$")
add_library(epaper_driver_host STATIC EXCLUDE_FROM_ALL ${pure_sources}
            ${CMAKE_CURRENT_LIST_DIR}/kernel/crc32.c)
target_include_directories(epaper_driver_host SYSTEM PUBLIC ${CMAKE_CURRENT_LIST_DIR}/kernel)
target_include_directories(epaper_driver_host PUBLIC ${EPAPER_DRIVERS})
# The kernel's own choice of warnings.
target_compile_options(epaper_driver_host PRIVATE -Wno-sign-compare -Wno-unused-parameter)
target_link_libraries(epaper_driver_host PRIVATE epaper z)
