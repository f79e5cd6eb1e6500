# SPDX-License-Identifier: MIT
# shellcheck disable=SC2317 # The functions are called through check.
# shellcheck shell=sh
# The example timer shows its picture under a real systemd, without privileges.
# The debug kernel lacks the cgroups and namespaces that this needs.
#
# boot: --panel gdey0154d67 --packages 'systemd udev weston'
# slow: it fetches systemd, in the desktop test's guest, and waits for the timer
# kernels: 6.12
# shellcheck source=selftests/harness/selftest.sh
. /src/selftests/harness/selftest.sh

units=/etc/systemd/system
mkdir -p "$units" /srv
sed 's|@bindir@|/usr/bin|' /src/tools/dist/epaper-dashboard.service.in >"$units/epaper-dashboard.service"
cp /src/tools/dist/epaper-dashboard.timer "$units"
# The guest is up already, so there is nothing for these to do.
echo '[Unit]' | tee "$units/sysinit.target" "$units/basic.target" >/dev/null
rm -r /lib/systemd/system/sysinit.target.wants
# As udev leaves it.
chgrp video "$(rigctl card)"
chmod 660 "$(rigctl card)"

is_valid() {
	systemd-analyze verify --man=no "$units"/epaper-dashboard.* >verify.log 2>&1
	exits 1 '' grep epaper verify.log
}

shows_its_picture() {
	epaper doctor --test-card --panel gdey0154d67 -o /srv/dashboard.png
	container=rig unshare -pfm --mount-proc /lib/systemd/systemd --unit=epaper-dashboard.timer \
		</dev/null >systemd.log 2>&1 &
	eventually rigctl shows /srv/dashboard.png
}

check "systemd accepts the timer and its service" is_valid
check "the timer shows its picture" shows_its_picture
finish
