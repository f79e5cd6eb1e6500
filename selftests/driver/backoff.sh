# SPDX-License-Identifier: MIT
# shellcheck shell=sh
# A fault that lasts for minutes. The clock is virtual, and leaps whenever the guest waits for a
# shared file. So no line here can count on running at its time, and each asks the clock.
#
# boot: --virtual-time --panel gdey0154d67
# shellcheck source=selftests/harness/selftest.sh
. /src/selftests/harness/selftest.sh

attributes=$(rigctl sysfs)
get() { cat "$attributes/$1"; }
now() { cut -d. -f1 /proc/uptime; }

# await_retries COUNT
await_retries() {
	goal=$(($(get error_count) + $1))
	while [ "$(get error_count)" -lt "$goal" ]; do sleep 0.5; done
}

# A leap can only make something look slower than it is, so one quick try in ten is proof.
once_in_ten() {
	for _ in $(seq 10); do
		! "$@" || return 0
	done
	return 1
}

two_retries_are_quick() {
	began=$(now)
	await_retries 2
	[ $(($(now) - began)) -le 125 ]
}

retries_once_a_minute() {
	epaper clear
	rigctl fault spi-errors-from=1
	exits 1 'SPI bus failed' epaper clear --ink black
	await_retries 9
	began=$(now)
	await_retries 5
	[ $(($(now) - began)) -ge 240 ]
	await_retries 1
	once_in_ten two_retries_are_quick
	[ "$(dmesg | grep -c 'the SPI bus failed')" = 1 ]
}

new_frame_is_tried_soon() {
	began=$(now)
	await_retries 1
	echo 1 >"$attributes/redraw"
	until [ "$(get frame_failed)" = "$(get frame_queued)" ]; do sleep 0.5; done
	[ $(($(now) - began)) -le 70 ]
}

new_frame_does_not_wait() {
	await_retries 1
	once_in_ten new_frame_is_tried_soon
	rigctl heal
	until [ "$(get frame_shown)" = "$(get frame_queued)" ]; do sleep 0.5; done
	[ "$(rigctl count white)" = 0 ]
}

check "retries slow to one a minute, and log one line in all" retries_once_a_minute
check "a new frame does not sit out that minute" new_frame_does_not_wait
finish
