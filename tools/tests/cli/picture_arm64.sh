#!/bin/bash
# SPDX-License-Identifier: MIT
# Under qemu-user: NEON against the plain kernels, and arm64's bytes against this machine's.
# shellcheck disable=SC2317 # The functions run through `check`.
# shellcheck source=tools/tests/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"

emulate=$root/selftests/rig/emulate

neon_agrees() {
	"$emulate" test-picture --test-suite=kernels | tee kernels.log
	grep -q '^ok .*uses NEON' kernels.log && ! grep -Eq '^not ok|SKIP' kernels.log
}

same_bytes() {
	local options=(convert -q "${pictures[@]}" --format planes "$@")
	epaper "${options[@]}" -o here/ && "$emulate" epaper "${options[@]}" -o arm64/ && diff -r here arm64
}

awk 'BEGIN { srand(1); print "P3 45 31 255"; for (i = 0; i < 45 * 31 * 3; i++) print int(rand() * 256) }' >noise.ppm
pictures=(noise.ppm)
jpeg=$EPAPER_TEST_DATA/pictures/exif/Landscape_6.jpg
if [ -e "$jpeg" ]; then
	pictures+=("$jpeg")
else
	skip "a JPEG gives the same bytes on arm64" "EPAPER_TEST_DATA has no pictures/exif"
fi

check "NEON gives the same bytes as the plain kernels" neon_agrees
check "arm64 gives the same bytes: default" same_bytes --panel hink-e075a12 --fit cover
check "arm64 gives the same bytes: best" same_bytes --panel hink-e027a16 --dither best
check "arm64 gives the same bytes: ordered" same_bytes --panel hink-e037a39 --dither ordered --sharpen 40
check "arm64 gives the same bytes: none" same_bytes --panel hink-e0154a79 --dither none --brightness 20
check "arm64 gives the same bytes: six inks" same_bytes --panel epd7in3e --fit cover --saturation 30
check "arm64 gives the same bytes: seven inks, ordered" same_bytes --panel epd5in65f --dither ordered
check "arm64 gives the same bytes: six inks, best" same_bytes --panel epd4in0e --dither best --margin 270,170
check "arm64 gives the same bytes: greys" same_bytes --panel epd2in7 --greys
finish
