# SPDX-License-Identifier: MIT
# shellcheck shell=sh
# show, clear, set and status, as a user meets them.
#
# boot: --panel gdey0154d67,read,celsius=18 --panel hink-e037a39,rotation=90 --panel hink-e075a12
# shellcheck source=selftests/harness/selftest.sh
. /src/selftests/harness/selftest.sh

attributes=/sys/class/drm/card0/device/epaper
epaper doctor --test-card --panel gdey0154d67 -o card.png
epaper doctor --test-card --panel hink-e037a39 -o red.png
echo 'guest:x:1000:1000::/tmp:/bin/sh' >>/etc/passwd

shows_and_clears() {
	exits 1 'no picture to redraw' epaper set redraw
	epaper show - <card.png
	rigctl shows card.png
	epaper clear
	[ "$(rigctl count white)" = 40000 ]
	[ "$(rigctl last-refresh flashing)" = 1 ]
}

follows_the_mode() {
	epaper show card.png --mode fast
	[ "$(rigctl last-refresh flashing)" = 0 ]
	before=$(rigctl status refreshes)
	epaper show card.png
	[ "$(rigctl status refreshes)" = "$before" ]
	epaper show card.png --mode full
	[ "$(rigctl status refreshes)" = $((before + 1)) ]
	rigctl shows card.png
}

# Turning the picture back undoes the mounting.
draws_as_mounted() {
	epaper show red.png --device /dev/fb1 --rotate 270
	rigctl -p 1 shows red.png
}

refuses_and_keeps_the_glass() {
	head -c 200 card.png >cut.png
	exits 1 'cut.png: ' epaper show cut.png
	exits 1 'not an e-paper panel' epaper show card.png --device /dev/null
	exits 1 "needs the overlay's 'fast' option" epaper clear --mode fast --device /dev/dri/card1
	exits 1 'has no blue ink' epaper clear --ink blue
	exits 1 'has no fast mode' epaper set mode=fast --device /dev/dri/card2
	exits 1 "no permission for /dev/dri/card0: join the group 'video'" su guest -c 'epaper clear'
	rigctl shows card.png
	rigctl -p 1 shows red.png
}

beside_a_compositor() {
	sleep 1000 3<>/dev/dri/card0 &
	eventually test -e /proc/$!/fd/3
	exits 1 "held by .* \(process $!\)" epaper clear
	epaper set border=black
	[ "$(rigctl status border)" = black ]
	kill $!
	rigctl shows card.png
}

sets_all_or_nothing() {
	epaper set fast-limit=3 temperature 21.5
	[ "$(cat $attributes/temperature)" = 21500 ]
	exits 2 'full_percent cannot be .101.: it takes 0 to 100' epaper set fast_limit=4 full_percent=101
	exits 0 '^fast_limit=3 ' epaper set
}

answers_during_a_refresh() {
	rigctl fault hold
	epaper clear --no-wait
	eventually grep -q refreshing $attributes/state
	epaper status --json >status.json
	rigctl release
	for member in '"state": "refreshing"' '"chip_celsius": 18' '"width": 416' '"controller": null'; do
		grep -q "$member" status.json
	done
	exits 0 'stored VCOM +-[0-9]+ mV' epaper status --device /dev/dri/card0
}

reports_a_fault() {
	rigctl settle
	rigctl fault no-panel
	exits 1 'BUSY never became active.*cable' epaper show card.png
	rigctl heal
	eventually rigctl shows card.png
}

check "show and clear reach the glass" shows_and_clears
check "--mode chooses the refresh, and an unchanged picture needs none" follows_the_mode
check "a rotated panel is drawn as it is mounted" draws_as_mounted
check "each mistake is explained, and the glass stays" refuses_and_keeps_the_glass
check "show names the program that holds the device; set works beside it" beside_a_compositor
check "set changes all that it is given, or nothing" sets_all_or_nothing
check "status answers during a refresh" answers_during_a_refresh
check "show reports a fault, and its picture appears once that clears" reports_a_fault
finish
