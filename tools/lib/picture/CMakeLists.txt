# SPDX-License-Identifier: MIT
pkg_check_modules(PICTURE REQUIRED IMPORTED_TARGET GLOBAL
                  expat lcms2 libexif libgif libhwy libjpeg libpng libwebp libwebpdemux stb)
target_link_libraries(epaper PRIVATE PkgConfig::PICTURE netpbm z)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
target_sources(epaper PRIVATE ${sources})

# At -O2, GCC leaves these files' simple loops rolled up and scalar. It crashes on a header that was
# precompiled at another level.
set_source_files_properties(kernels_plain.cpp dither/kernels_plain.cpp dither/ordered.cpp
                            dither/search.cpp mask.cpp TARGET_DIRECTORY epaper
                            PROPERTIES COMPILE_OPTIONS -O3 SKIP_PRECOMPILE_HEADERS ON)
