# SPDX-License-Identifier: MIT
# shellcheck disable=SC2317 # The functions are called through check.
# shellcheck shell=sh
# Between systemd's own rules, ours keeps a desktop off the panel until the user wants it there.
#
# boot: --panel gdey0154d67 --packages 'systemd udev weston'
# slow: it fetches and starts a desktop
# kernels: 6.12 debug
# shellcheck source=selftests/harness/selftest.sh
. /src/selftests/harness/selftest.sh

export XDG_RUNTIME_DIR=/run/weston
mkdir -m 700 "$XDG_RUNTIME_DIR"
cp /src/tools/dist/72-epaper-seat.rules /lib/udev/rules.d
printf '[core]\nrequire-input=false\n[shell]\nstartup-animation=none\n' >/tmp/weston.ini
/lib/systemd/systemd-udevd --daemon 2>/dev/null
desktop='weston --backend=drm-backend.so --use-pixman --config=/tmp/weston.ini --tty=2'

replug() {
	udevadm control --reload
	rigctl unbind
	rigctl bind
	udevadm settle
}

# logind makes a seat, and so a login screen, for a device with this tag.
starts_a_seat() { udevadm info "$1" | grep 'CURRENT_TAGS=.*:master-of-seat:'; }

is_apart() {
	replug
	for node in "$(rigctl card)" "$(rigctl fbdev)"; do
		udevadm info "$node" | grep ID_SEAT=seat-epaper
		exits 1 '' starts_a_seat "$node"
	done
	# shellcheck disable=SC2086
	exits 1 'no drm device found' $desktop
	[ "$(rigctl status refreshes)" = 0 ]
}

has_drawn() { [ "$(rigctl count black)" -gt 1000 ]; }

# shellcheck disable=SC2120 # check passes the arguments.
draws() {
	epaper clear
	$desktop "$@" >weston.log 2>&1 &
	eventually has_drawn
	kill $!
	wait $!
}

is_handed_over() {
	ln -s /dev/null /etc/udev/rules.d/72-epaper-seat.rules
	replug
	starts_a_seat "$(rigctl card)"
	draws
}

check "by default, Weston leaves the panel alone" is_apart
check "run by root, it can still be given the card" draws --drm-device=card0
check "with the rule switched off, it takes the panel" is_handed_over
finish
