# SPDX-License-Identifier: MIT
# shellcheck shell=sh
# The kernel's console, on the one panel that asks for it, although another is fb0.
#
# boot: --panel gdey0154d67 --panel gdey037t03,console
# shellcheck source=selftests/clients/support/client.sh
. /src/selftests/clients/support/client.sh

rigctl() { command rigctl -p 1 "$@"; }

write_console() {
	printf '\033[2J\033[H%b' "$1" >/dev/tty1
	rigctl settle
}

# The console's characters are 8x16. In its fonts an L is a stem on the left with a foot.
is_black_on_white() {
	write_console L
	strokes=$(rigctl count black 0 0 8 16)
	[ "$strokes" -gt 15 ]
	[ "$strokes" -lt 50 ]
	has black -eq "$strokes"
	has black -eq 0 4 4 4 4
	has black -ge 8 0 4 4 4
}

colours_are_readable() {
	for colour in 31 32 33 34 35 36 37 '1;33' '1;37'; do
		write_console "\033[${colour}mL\033[m"
		has black -ge 15 0 0 8 16
	done
}

spares_other_panel() {
	[ "$(command rigctl status refreshes)" = 0 ]
	[ "$(command rigctl fbdev)" = /dev/fb0 ]
	exits 0 'on /dev/fb1' epaper console
}

check "text is solid black on white" is_black_on_white
check "coloured text is readable" colours_are_readable
write_console "$(uname -sr)\r\nThe quick brown fox jumps over the lazy dog.\r\n# "
check "an idle cursor causes no refresh" stays_idle 3
check "a panel without the option is left alone" spares_other_panel
finish
