# SPDX-License-Identifier: MIT
# shellcheck disable=SC2317 # The functions are called through check.
# shellcheck shell=sh
# The example timer shows its picture under a real systemd, without privileges, and so does each of
# the manual's recipes.
# The debug kernel lacks the cgroups and namespaces that this needs.
#
# boot: --panel gdey0154d67 --packages 'systemd udev weston'
# slow: it fetches systemd, in the desktop test's guest, and waits for the timer
# kernels: 6.12
# shellcheck source=selftests/harness/selftest.sh
. /src/selftests/harness/selftest.sh

manual=/src/docs/unattended.md
units=/etc/systemd/system
mkdir -p "$units" /srv
sed 's|@bindir@|/usr/bin|' /src/tools/dist/epaper-dashboard.service.in >"$units/epaper-dashboard.service"
cp /src/tools/dist/epaper-dashboard.timer "$units"
# By default, systemd may fire a timer a minute late.
mkdir "$units/epaper-dashboard.timer.d"
printf '[Timer]\nAccuracySec=1s\n' >"$units/epaper-dashboard.timer.d/prompt.conf"
# The guest is up already, so there is nothing for these to do.
echo '[Unit]' | tee "$units/sysinit.target" "$units/basic.target" >/dev/null
rm -r /lib/systemd/system/sysinit.target.wants
# As udev leaves it.
chgrp video "$(rigctl card)"
chmod 660 "$(rigctl card)"

is_valid() {
	systemd-analyze verify --man=no "$units/epaper-dashboard.service" "$units/epaper-dashboard.timer" \
		>verify.log 2>&1
	exits 1 '' grep epaper verify.log
}

shows_its_picture() {
	epaper doctor --test-card --panel gdey0154d67 -o /srv/dashboard.png
	container=rig unshare -pfm --mount-proc /lib/systemd/systemd --unit=epaper-dashboard.timer \
		</dev/null >systemd.log 2>&1 &
	eventually rigctl shows /srv/dashboard.png
	manager stop epaper-dashboard.timer
	eventually is_over
}

# The timer's own run may still be under way, and a start would only join it.
is_over() { [ "$(manager show -P ActiveState epaper-dashboard.service)" = inactive ]; }
manager() { nsenter -t "$(pidof systemd)" -m -p -r systemctl "$@"; }

# follows NUMBER: that recipe of the manual draws a picture which is not yet on the glass.
follows() {
	mkdir -p "$units/epaper-dashboard.service.d"
	awk -v wanted="$1" '/^```/ { inside = /ini/ && ++count == wanted; next } inside' $manual \
		>"$units/epaper-dashboard.service.d/override.conf"
	epaper clear
	manager daemon-reload
	manager start epaper-dashboard.service
	rigctl shows /srv/dashboard.png
}

follows_every_recipe() {
	mkdir -p /srv/photos/2024
	cp /srv/dashboard.png /srv/weather.png
	cp /srv/dashboard.png /srv/photos/2024
	# shellcheck disable=SC2016 # The script expands it.
	printf '#!/bin/sh\nexec epaper doctor --test-card --panel gdey0154d67 -o "$1"\n' \
		>/usr/local/bin/draw-dashboard
	chmod +x /usr/local/bin/draw-dashboard
	recipes=$(grep -c '^```ini' $manual)
	[ "$recipes" -ge 3 ]
	for number in $(seq "$recipes"); do
		follows "$number"
	done
}

keeps_the_last_picture_in_memory() {
	inside=/proc/$(pidof systemd)/root
	ls "$inside"/run/private/epaper-dashboard/last-picture-*
	exits 1 'No such file' ls "$inside"/var/lib/private/epaper-dashboard/last-picture-*
}

check "systemd accepts the timer and its service" is_valid
check "the timer shows its picture" shows_its_picture
check "so does each recipe of the manual" follows_every_recipe
check "the last picture is not written to the disk" keeps_the_last_picture_in_memory
finish
