#!/bin/bash
# SPDX-License-Identifier: MIT
# shellcheck disable=SC2317 # The functions are called through check.
# An outside project builds against the installed library.
# shellcheck source=tools/tests/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"

project=$root/tools/tests/outside
export PKG_CONFIG_PATH=$scratch/prefix/lib/pkgconfig
printf 'P2 2 2 255 0 90 160 255\n' >grey.pgm
epaper convert grey.pgm --panel gdey0154d67 -o wanted.png

converts() { "$1" <grey.pgm | cmp - wanted.png; }

with_cmake() {
	cmake -S "$project" -B cmake -G Ninja -DCMAKE_PREFIX_PATH="$scratch/prefix" && ninja -C cmake &&
		converts cmake/outside
}

# With every header and all of the archive, so that whatever either lacks shows.
with_pkg_config() {
	local flags headers=(prefix/include/epaper/*.hpp)
	read -ra flags <<<"$(pkg-config --cflags --libs epaper)"
	g++ -std=c++20 "${headers[@]/#/--include=}" "$project/outside.cc" -o outside \
		-Wl,--whole-archive prefix/lib/libepaper.a -Wl,--no-whole-archive "${flags[@]}" && converts ./outside
}

check "the development files install" cmake --install "$root/build/host" --component dev --prefix "$scratch/prefix"
check "a project builds with find_package" with_cmake
check "a project builds with pkg-config" with_pkg_config
finish
