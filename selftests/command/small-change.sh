# SPDX-License-Identifier: MIT
# shellcheck shell=sh
# Between two calls of `epaper show`, what did not change keeps its dots.
#
# boot: --panel gdey0154d67
# shellcheck source=selftests/harness/selftest.sh
. /src/selftests/harness/selftest.sh

# clock LEFT: grainy tones, with a black bar of 4x20 pixels at LEFT.
clock() {
	awk -v left="$1" 'BEGIN { srand(1); print "P2 200 200 255"
		for (y = 0; y < 200; y++) for (x = 0; x < 200; x++) {
			tone = int(70 + (x + y) / 3 + rand() * 24)
			print (x >= left && x < left + 4 && y >= 20 && y < 40 ? 0 : tone) } }'
}
clock 20 >a.pgm
clock 30 >b.pgm
epaper convert a.pgm --panel gdey0154d67 -o a.png
epaper convert b.pgm --panel gdey0154d67 -o b.png
glass=/sys/class/drm/card0/device/epaper/picture
echo 'homeless:x:1000:0::/nonexistent:/bin/sh' >>/etc/passwd

# moves_few_dots COMMAND...: a to b changes two bars of 80 pixels.
moves_few_dots() {
	epaper clear
	"$@" 'epaper show a.pgm'
	rigctl shows a.png
	cat $glass >before
	"$@" 'epaper show b.pgm'
	moved=$(cmp -l before $glass | wc -l)
	[ "$moved" -gt 20 ]
	[ "$moved" -lt 300 ]
}

as_homeless() {
	chmod g+rw /dev/dri/card0
	chgrp 0 /dev/dri/card0
	su homeless -c "$1"
}

does_not_wait() {
	epaper clear
	rigctl fault hold
	epaper show a.pgm --no-wait
	epaper show b.pgm --no-wait
	rigctl release
	rigctl settle
	cat $glass >after
	epaper clear
	epaper show a.pgm
	[ "$(cmp -l after $glass | wc -l)" -lt 300 ]
}

starts_afresh() {
	epaper show a.pgm
	epaper clear
	epaper show b.pgm
	rigctl shows b.png
}

check "a small change moves few dots" moves_few_dots sh -c
check "also for a user without a home" moves_few_dots as_homeless
check "and while the first picture is still on its way" does_not_wait
check "after another program's picture, the dots are those of convert" starts_afresh
finish
