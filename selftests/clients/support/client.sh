# SPDX-License-Identifier: MIT
# shellcheck shell=sh
# shellcheck source=selftests/harness/selftest.sh
. /src/selftests/harness/selftest.sh

# Leaves the test card as the ink picture card.png, and the glass blank.
make_card() {
	epaper doctor --test-card >/dev/null
	rigctl glass card.png
	epaper clear
}

# stays_idle SECONDS: nothing goes over the bus to refresh the glass in this time.
stays_idle() {
	rigctl settle
	before=$(rigctl status refreshes)
	sleep "$1"
	[ "$(rigctl status refreshes)" = "$before" ]
}

# A client may take several frames to draw, so this waits for three quiet seconds.
comes_to_rest() { eventually stays_idle 3; }

# has INK TEST NUMBER [X Y W H], such as: has black -gt 100
has() { test "$(rigctl count "$1" ${4+"$4" "$5" "$6" "$7"})" "$2" "$3"; }

has_refreshed() { [ "$(rigctl status refreshes)" -gt 0 ]; }

# A terminal runs this, and so prints whatever the test writes to /tmp/lines, after $1.
make_line_printer() {
	mkfifo /tmp/lines
	printf '#!/bin/sh\nprintf "%se-paper\\n"\nexec cat <>/tmp/lines\n' "$1" >/tmp/line-printer
	chmod +x /tmp/line-printer
}

# New text in a terminal changes a small part of the glass, without a flash.
prints_a_line() {
	before=$(rigctl count black)
	echo "a new line" >/tmp/lines
	eventually has black -gt $((before + 50))
	comes_to_rest
	[ "$(rigctl last-refresh flashing)" = 0 ]
	[ "$(rigctl last-refresh changed_pixels)" -lt 2000 ]
}

# keeps_picture PID: after the client has gone, the glass is as it was.
keeps_picture() {
	rigctl glass last.png
	kill -KILL "$1"
	sleep 2
	rigctl settle
	rigctl shows last.png
}

has_drawn_or_ended() { rigctl shows card.png || [ ! -e "/proc/$1/fd/1" ]; }

# draws_once COMMAND...: the program, which is left running, costs one refresh to show
# card.png. The emulated guest may be slower than any board, so the driver is told to wait longer.
draws_once() {
	epaper set settle_ms=3600000
	before=$(rigctl status refreshes)
	"$@" >client.log 2>&1 &
	echo $! >/tmp/client
	patience=600 eventually has_drawn_or_ended $!
	rigctl shows card.png
	[ "$(rigctl status refreshes)" = $((before + 1)) ]
}

# The program of draws_once ends without a refresh.
leaves_picture() {
	before=$(rigctl status refreshes)
	read -r client </tmp/client
	kill "$client"
	eventually test ! -e "/proc/$client/fd/1"
	rigctl settle
	rigctl shows card.png
	[ "$(rigctl status refreshes)" = "$before" ]
}

# Lets the user nobody run a compositor on the panel.
prepare_wlroots() {
	export XDG_RUNTIME_DIR=/run/nobody
	export WLR_DRM_DEVICES=/dev/dri/card0 WLR_RENDERER=pixman WLR_LIBINPUT_NO_DEVICES=1
	mkdir -m 700 "$XDG_RUNTIME_DIR"
	mkdir -m 1777 /tmp/.X11-unix
	chown nobody "$XDG_RUNTIME_DIR" /dev/dri/card0
	seatd -u nobody >seatd.log 2>&1 &
	eventually test -S /run/seatd.sock
}
