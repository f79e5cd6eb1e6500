# SPDX-License-Identifier: MIT
target_sources(epaper PRIVATE catalogue.cpp differences.cpp file.cpp gzip.cpp ink_image.cpp inks.cpp
               modes.cpp panel.cpp text.cpp version.cpp)
# The tables that the driver uses too.
target_sources(epaper PRIVATE ${EPAPER_DRIVERS}/chips/models.c ${EPAPER_DRIVERS}/panels/palettes.c
               ${EPAPER_DRIVERS}/panels/table.c)
