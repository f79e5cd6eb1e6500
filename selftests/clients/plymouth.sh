# SPDX-License-Identifier: MIT
# shellcheck shell=sh
# Between systemd's own rules, ours keeps Plymouth off the panel until the owner wants it there.
#
# boot: --panel gdey0154d67 --packages 'systemd udev plymouth plymouth-themes'
# slow: it fetches large programs
# shellcheck source=selftests/clients/support/client.sh
. /src/selftests/clients/support/client.sh

cp /src/tools/dist/72-epaper-seat.rules /lib/udev/rules.d
mkdir -p /etc/plymouth /run/plymouth
printf '[Daemon]\nTheme=spinner\nShowDelay=0\nDeviceTimeout=1\n' >/etc/plymouth/plymouthd.conf
/lib/systemd/systemd-udevd --daemon 2>/dev/null

replug() {
	udevadm control --reload
	rigctl unbind
	rigctl bind
	udevadm settle
}

start_splash() {
	rm -f /tmp/plymouth.log
	plymouthd --no-daemon --debug --debug-file=/tmp/plymouth.log --tty=/dev/tty1 --no-boot-log \
		--kernel-command-line='splash plymouth.ignore-serial-consoles plymouth.debug=stream:/tmp/plymouth.log' \
		>plymouthd.log 2>&1 &
	eventually plymouth --ping
	plymouth show-splash
}

stop_splash() {
	plymouth quit
	wait
	cp /tmp/plymouth.log .
}

leaves_panel_alone() {
	replug
	start_splash
	# It falls back to text once it has looked at every card and framebuffer.
	eventually grep -q 'non-graphical' /tmp/plymouth.log
	replug
	stop_splash
	rigctl settle
	[ "$(rigctl status refreshes)" = 0 ]
}

is_handed_over() {
	ln -s /dev/null /etc/udev/rules.d/72-epaper-seat.rules
	replug
	start_splash
	eventually has_refreshed
	stop_splash
}

check "Plymouth leaves the panel alone, whether that comes before it or after" leaves_panel_alone
check "with the rule switched off, it takes the panel" is_handed_over
finish
