# SPDX-License-Identifier: MIT
pkg_check_modules(PICTURE REQUIRED IMPORTED_TARGET GLOBAL
                  lcms2 libexif libgif libhwy libjpeg libpng libwebp libwebpdemux stb)
target_link_libraries(epaper PRIVATE PkgConfig::PICTURE netpbm)

target_sources(epaper PRIVATE
  adjust.cpp colour.cpp decode_bmp.cpp decode_bmp_runs.cpp
  decode_gif.cpp decode_jpeg.cpp decode_png.cpp decode_pnm.cpp
  decode_webp.cpp decoder.cpp draw.cpp export.cpp fit.cpp ink_png.cpp input.cpp kernels_plain.cpp
  kernels_vector.cpp lettering.cpp mask.cpp ordered.cpp palette.cpp picture.cpp scale.cpp search.cpp
  srgb_reader.cpp)

# At -O2, GCC leaves these files' simple loops rolled up and scalar.
set_source_files_properties(kernels_plain.cpp lettering.cpp mask.cpp ordered.cpp search.cpp
                            TARGET_DIRECTORY epaper PROPERTIES COMPILE_OPTIONS -O3)
