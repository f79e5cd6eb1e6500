# SPDX-License-Identifier: MIT
# shellcheck shell=sh
# Refreshes that outlast their limit, and glass whose BUSY never moves, over hours of a virtual
# clock. As in backoff.sh, no line can count on running at its time, so the simulator's record of
# each refresh is what is judged.
#
# boot: --virtual-time --panel epd2in13-v4,real-time \
#       --panel inky-phat-jd79661,real-time,fault=busy-cut,timed-busy \
#       --panel gdey0154d67,real-time,fault=busy-cut,timed-busy \
#       --panel inky-phat-jd79661,real-time,fault=busy-cut,busy-pull=down
# shellcheck source=selftests/harness/selftest.sh
. /src/selftests/harness/selftest.sh

attributes=$(rigctl sysfs)
get() { cat "$attributes/$1"; }
await() { until [ "$(get "$1")" -ge "$2" ]; do sleep 10; done; }
await_picture() { await frame_shown "$(get frame_queued)"; }

# starts COUNT: of the last refreshes, in seconds from the first of them.
starts() {
	rigctl refreshes | tail -n "$1" | sed 's/.*start_ms=\([0-9]*\).*/\1/' |
		awk 'NR == 1 { first = $1 } { print int(($1 - first) / 1000) }'
}

# A waveform that a reset ends is the fault under test.
excuse_cuts() { ! rigctl findings | grep -v 'reset'; }

slow_refresh_gets_longer() {
	rigctl fault refresh-ms=35000
	epaper clear --no-wait
	await_picture
	[ "$(rigctl status refreshes)" = 2 ]
	exits 0 'retries +a refresh may now take 60 s' epaper status
	exits 0 '^note +retries: a refresh may now take 60 s' epaper doctor --device /dev/dri/card0
	excuse_cuts
	epaper clear --ink black --mode full
	[ "$(rigctl status refreshes)" = 3 ]
	rigctl heal
	epaper clear --mode full
	[ "$(get busy_limit_ms)" = 30000 ]
}

cold_refresh_is_never_cut() {
	rigctl fault refresh-ms=100000
	echo -15000 >"$attributes/temperature" && echo 1 >"$attributes/redraw"
	await_picture
	[ "$(get error_count)" = 1 ]
	echo auto >"$attributes/temperature"
}

endless_refreshes_back_off() {
	rigctl fault refresh-ms=1000000
	epaper clear --ink black --no-wait
	await spoilt_refreshes 6
	[ "$(starts "$(get spoilt_refreshes)" | awk '$1 < 3600' | wc -l)" -le 5 ]
	[ "$(rigctl status rails_on)" = 0 ]
	dmesg | grep 'cut short.*30 minutes'
	excuse_cuts
}

owner_is_told() {
	before=$(rigctl status refreshes)
	exits 1 'in a row were cut short; the next try is in . hours' epaper clear
	exits 0 "retries +[0-9] refreshes in a row.*'epaper set redraw'" epaper status
	exits 0 '"spoilt_refreshes": [6-9]' epaper status --json
	exits 1 "^FAIL +last error: .*in a row were cut short.*'epaper set redraw'" epaper doctor
	[ "$(rigctl status refreshes)" = "$before" ]
}

redraw_ends_the_pause() {
	rigctl heal
	epaper set redraw
	[ "$(rigctl count black)" = 0 ]
	[ "$(get spoilt_refreshes) $(get retry_in_s) $(get error)" = '0 0 none' ]
}

interval_counts_from_a_cut() {
	epaper set min_interval_ms=900000
	rigctl fault refresh-ms=35000
	echo 1 >"$attributes/redraw"
	await_picture
	[ "$(starts 2 | tail -n 1)" -ge 930 ]
	excuse_cuts
}

# draws_blind PANEL PULL
draws_blind() {
	device=$(rigctl -p "$1" card)
	[ "$(rigctl -p "$1" status busy_pull)" = "$2" ]
	exits 0 '^ok +BUSY: .*timed-busy' epaper doctor --device "$device" --test-card
	epaper doctor --test-card --panel "$(rigctl -p "$1" status name)" -o card.png
	rigctl -p "$1" shows card.png
	epaper clear --device "$device"
	[ "$(rigctl -p "$1" count black) $(rigctl -p "$1" status rails_on)" = '0 0' ]
}

floating_busy_is_told() {
	exits 1 '^FAIL +BUSY: BUSY is stuck.*busy-pull=up' epaper doctor --device "$(rigctl -p 3 card)"
	[ "$(rigctl -p 3 status bytes)" = 0 ]
}

dead_busy_costs_one_refresh() {
	epaper set min_interval_ms=0
	rigctl heal
	rigctl fault busy-cut
	before=$(rigctl status refreshes)
	echo 1 >"$attributes/redraw"
	await error_count $(($(get error_count) + 10))
	[ "$(rigctl status refreshes)" -le $((before + 1)) ]
	exits 1 '^FAIL +BUSY: BUSY never became active.*--timed-busy' epaper doctor
	rigctl heal
	await_picture
	rigctl findings
}

check "a refresh of 35 s is cut short once, and then given longer" slow_refresh_gets_longer
check "in a known frost it has that time at once" cold_refresh_is_never_cut
check "refreshes that never end get five tries in the first hour" endless_refreshes_back_off
check "show, status and doctor say so, and start none" owner_is_told
check "a redraw ends the pause" redraw_ends_the_pause
check "min_interval_ms counts from a refresh that was cut short" interval_counts_from_a_cut
check "timed-busy draws without BUSY, on an Inky that pulls it up" draws_blind 1 up
check "and on a Solomon-style chip" draws_blind 2 down
check "doctor suggests the pull-up" floating_busy_is_told
check "and timed-busy, without which a dead BUSY costs one refresh" dead_busy_costs_one_refresh
finish
