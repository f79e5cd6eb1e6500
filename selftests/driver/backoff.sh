# SPDX-License-Identifier: MIT
# shellcheck shell=sh
# A fault that lasts for minutes. The clock is virtual, so the host's load changes nothing.
#
# boot: --virtual-time --panel gdey0154d67
# shellcheck source=selftests/harness/selftest.sh
. /src/selftests/harness/selftest.sh

attributes=$(rigctl sysfs)
get() { cat "$attributes/$1"; }

await_retry() {
	failures=$(get error_count)
	while [ "$(get error_count)" = "$failures" ]; do sleep 0.5; done
}

retries_once_a_minute() {
	epaper clear
	rigctl fault spi-errors-from=1
	exits 1 'SPI bus failed' epaper clear --ink black
	sleep 130
	await_retry
	before=$(get error_count)
	sleep 310
	[ $(($(get error_count) - before)) = 5 ]
	[ "$(dmesg | grep -c 'the SPI bus failed')" = 1 ]
}

new_frame_does_not_wait() {
	await_retry
	rigctl heal
	echo 1 >"$attributes/redraw"
	sleep 3
	[ "$(get frame_shown)" = "$(get frame_queued)" ]
	[ "$(rigctl count white)" = 0 ]
}

check "retries slow to one a minute, and log one line in all" retries_once_a_minute
check "a new frame does not sit out that minute" new_frame_does_not_wait
finish
