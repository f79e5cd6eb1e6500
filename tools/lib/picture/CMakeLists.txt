# SPDX-License-Identifier: MIT
pkg_check_modules(PICTURE REQUIRED IMPORTED_TARGET GLOBAL
                  lcms2 libexif libgif libhwy libjpeg libpng libwebp libwebpdemux stb)
target_link_libraries(epaper PRIVATE PkgConfig::PICTURE netpbm)

target_sources(epaper PRIVATE
  colour.cpp draw.cpp export.cpp ink_png.cpp kernels_plain.cpp kernels_vector.cpp ordered.cpp
  palette.cpp picture.cpp search.cpp)

# At -O2, GCC leaves these files' simple loops rolled up and scalar.
set_source_files_properties(kernels_plain.cpp ordered.cpp search.cpp
                            TARGET_DIRECTORY epaper PROPERTIES COMPILE_OPTIONS -O3)

# The stages that come before the dither.
file(GLOB stages CONFIGURE_DEPENDS decode/*.cpp fit/*.cpp page/*.cpp)
target_sources(epaper PRIVATE ${stages})
set_source_files_properties(page/mask.cpp TARGET_DIRECTORY epaper PROPERTIES COMPILE_OPTIONS -O3)
