#!/bin/bash
# SPDX-License-Identifier: MIT
# shellcheck disable=SC2317 # The functions are called through check.
# The tools build with Clang, without a warning, and choose the same inks. install.sh has GCC 14.
# shellcheck source=tools/tests/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
"$root/tools/scripts/need" build clang >&2

out=$root/build/clang

builds() {
	CC=clang CXX=clang++ cmake -S "$root/tools" -B "$out" -G Ninja -DEPAPER_WERROR=ON \
		-DCMAKE_CXX_COMPILER_LAUNCHER="$(command -v ccache)" >/dev/null &&
		ninja --quiet -C "$out" -k0 -j"${JOBS:-$(nproc)}" epaper_command
}

converts_alike() {
	echo 'P3 2 2 255  0 0 0  200 40 30  90 160 220  255 255 255' >colours.ppm
	epaper convert colours.ppm --panel hink-e0154a79 -o gcc.png &&
		"$out/epaper" convert colours.ppm --panel hink-e0154a79 -o clang.png && cmp gcc.png clang.png
}

check "Clang builds the tools" builds
check "they convert as GCC's do" converts_alike
finish
