# SPDX-License-Identifier: MIT
pkg_check_modules(PICTURE REQUIRED IMPORTED_TARGET GLOBAL
                  lcms2 libexif libgif libhwy libjpeg libpng libwebp libwebpdemux stb)
target_link_libraries(epaper PRIVATE PkgConfig::PICTURE netpbm)

target_sources(epaper PRIVATE
  decode_bmp.cpp decode_gif.cpp decode_jpeg.cpp decode_png.cpp decode_pnm.cpp decode_webp.cpp
  decoder.cpp draw.cpp ink_png.cpp input.cpp srgb_reader.cpp)
