# SPDX-License-Identifier: MIT
# shellcheck shell=sh
# Xorg's modesetting driver with xterm, set up as docs/clients.md says.
#
# boot: --panel gdey037t03,rotation=90 --packages 'xserver-xorg-core xterm'
# slow: it fetches and starts a desktop
# shellcheck source=selftests/clients/support/client.sh
. /src/selftests/clients/support/client.sh

make_line_printer ''
mkdir -p /etc/X11
cat >/etc/X11/epaper.conf <<'END'
Section "Device"
    Identifier "e-paper"
    Driver "modesetting"
    Option "kmsdev" "/dev/dri/card0"
    Option "AccelMethod" "none"
EndSection

Section "ServerFlags"
    Option "AutoAddGPU" "false"
EndSection
END

export DISPLAY=:1
Xorg :1 -config epaper.conf -nocursor -wr -s 0 -dpms -noreset -extension GLX >xorg.log 2>&1 &
xorg=$!

desktop_appears() {
	eventually test -S /tmp/.X11-unix/X1
	eventually has_refreshed
	eventually has black -eq 0
}

terminal_appears() {
	eventually has black -gt 50
	comes_to_rest
}

check "a white desktop appears" desktop_appears
xterm -fg black -bg white -geometry 68x18 -e /tmp/line-printer >xterm.log 2>&1 &
check "a terminal appears" terminal_appears
check "a line of text is a small update without a flash" prints_a_line
check "the idle desktop causes no refresh" stays_idle 10
check "the picture outlives Xorg" keeps_picture "$xorg"
finish
