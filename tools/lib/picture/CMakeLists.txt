# SPDX-License-Identifier: MIT
pkg_check_modules(PICTURE REQUIRED IMPORTED_TARGET GLOBAL
                  lcms2 libexif libgif libhwy libjpeg libpng libwebp libwebpdemux stb)
target_link_libraries(epaper PRIVATE PkgConfig::PICTURE netpbm z)

file(GLOB sources CONFIGURE_DEPENDS *.cpp dither/*.cpp inks/*.cpp output/*.cpp)
target_sources(epaper PRIVATE ${sources})

# At -O2, GCC leaves these files' simple loops rolled up and scalar.
set_source_files_properties(kernels_plain.cpp dither/kernels_plain.cpp dither/ordered.cpp
                            dither/search.cpp
                            TARGET_DIRECTORY epaper PROPERTIES COMPILE_OPTIONS -O3)

# The stages that come before the dither.
file(GLOB stages CONFIGURE_DEPENDS decode/*.cpp fit/*.cpp page/*.cpp)
target_sources(epaper PRIVATE ${stages})
set_source_files_properties(page/mask.cpp TARGET_DIRECTORY epaper PROPERTIES COMPILE_OPTIONS -O3)
