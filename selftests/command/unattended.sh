# SPDX-License-Identifier: MIT
# shellcheck disable=SC2317 # The functions are called through check.
# shellcheck shell=sh
# What cron, a full disk and a container do to the command.
#
# boot: --panel gdey0154d67 --panel hink-e0154a79,read,celsius=-20
# shellcheck source=selftests/harness/selftest.sh
. /src/selftests/harness/selftest.sh

attributes=/sys/class/drm/card0/device/epaper
cd /tmp || exit
mkdir -p /dev/shm album/2024
mount -t tmpfs tmpfs /dev/shm
epaper doctor --test-card --panel gdey0154d67 -o card.png
for tone in $(seq 12); do
	echo "P2 1 1 13 $tone" >"$tone.pgm"
done
has_queued() { [ "$(cat $attributes/frame_queued)" -ge "$1" ]; }

# start FILE: a call in the background, as $!, whose picture the driver has.
start() {
	frame=$(($(cat $attributes/frame_queued) + 1))
	epaper show "$1" &
	eventually has_queued $frame
}

replaced_calls_end() {
	epaper clear
	epaper set min_interval_ms=900000
	start 1.pgm
	first=$!
	start card.png
	wait $first
	kill -0 $!
	epaper set min_interval_ms=0
	wait $!
	rigctl shows card.png
}

# The first is being drawn, and only the second is replaced.
also_during_a_refresh() {
	rigctl fault hold
	start 1.pgm
	first=$!
	eventually grep -q refreshing $attributes/state
	start 2.pgm
	second=$!
	start card.png
	wait $second
	kill -0 $first $!
	rigctl release
	wait $first
	wait $!
	rigctl shows card.png
}

twelve_queue() {
	frame=$(($(cat $attributes/frame_queued) + 12))
	calls=''
	for tone in $(seq 12); do
		epaper show "$tone.pgm" &
		calls="$calls $!"
	done
	for call in $calls; do
		wait "$call"
	done
	has_queued $frame
}

draws_on_a_full_disk() {
	mkdir full
	mount -t tmpfs -o size=4k tmpfs full
	head -c 4096 /dev/zero >full/log
	cp card.png album
	echo 'no picture' >album/notes.txt
	epaper clear
	STATE_DIRECTORY=$PWD/full epaper show album 2>>full/log
	rigctl shows card.png
	epaper clear <&- >&- 2>&-
	[ "$(rigctl count white)" = 40000 ]
	epaper show album <&- >&- 2>&-
	rigctl shows card.png
	epaper clear
	{ sleep 0.1 && epaper show album 2>&1; } | true
	rigctl shows card.png
}

keeps_the_last_picture_in_memory() {
	ls /dev/shm/epaper-0/last-picture-card0
	exits 1 'No such file' ls ~/.local/state/epaper/last-picture-*
}

shows_the_newest() {
	mv album/card.png album/2024
	cp 1.pgm album/z.pgm
	touch -d '2020-01-01 12:00' album/z.pgm
	touch -d '2021-01-01 12:00' album/2024/card.png
	head -c 200 card.png >album/cut.png
	epaper clear
	exits 0 'skipped album/cut.png' epaper show album --newest --recursive
	rigctl shows card.png
	exits 2 'only one of' epaper show album --newest --random
	# The album's place is still after card.png, so z.pgm comes first.
	epaper show album --next --recursive
	exits 1 'differ' rigctl shows card.png
	epaper show album --next --recursive
	rigctl shows card.png
}

advises_once() {
	for tone in 1 2 3 4 5; do
		epaper show $tone.pgm --device /dev/dri/card1 2>>advice
	done
	[ "$(grep -c 'min_interval_ms=180000' advice)" = 1 ]
	[ "$(grep -c 'it is at -20 C' advice)" = 1 ]
	exits 1 'No such file' ls ~/.local/state/epaper/advised-*-gdey0154d67
}

# contained CARD NODE COMMAND...: with /sys read-only, and that card as the only node.
contained() {
	# shellcheck disable=SC2016 # The inner shell expands these.
	unshare -m sh -ec '
		mount -o remount,bind,ro /sys
		mount -t tmpfs tmpfs /dev
		mkdir -p "${1%/*}"
		mknod "$1" c 226 "$0"
		shift
		exec "$@"' "$@"
}

draws_in_a_container() {
	exits 0 "left out the mode 'full'" contained 0 /dev/epaper/spi0.0 epaper clear
	[ "$(rigctl count white)" = 40000 ]
	exits 0 "left out the mode 'fast'" contained 0 /dev/epaper/spi0.0 \
		epaper show card.png --mode fast --device /dev/epaper/spi0.0
	rigctl shows card.png
	exits 1 'Read-only' contained 0 /dev/epaper/spi0.0 epaper set mode=full
}

finds_its_node_under_any_name() {
	contained 1 /dev/dri/card0 epaper clear --ink red
	[ "$(rigctl -p 1 count red)" = 40000 ]
	contained 1 /dev/panel epaper clear --ink black --device /dev/panel
	[ "$(rigctl -p 1 count black)" = 40000 ]
	rigctl shows card.png
}

check "a call whose picture was replaced ends, and well" replaced_calls_end
check "also during a refresh, but not the call whose refresh it is" also_during_a_refresh
check "twelve calls at once queue" twelve_queue
check "a full disk, closed streams and a broken pipe stop no drawing" draws_on_a_full_disk
check "the last picture is kept in memory" keeps_the_last_picture_in_memory
check "--newest and --recursive" shows_the_newest
check "the makers' advice is given once, where it applies" advises_once
check "with a read-only /sys it draws, and says what it left out" draws_in_a_container
check "a container's only node is found under any name" finds_its_node_under_any_name
finish
