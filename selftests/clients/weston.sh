# SPDX-License-Identifier: MIT
# shellcheck shell=sh
# Weston with a terminal, set up as docs/clients.md says.
#
# boot: --panel gdey037t03,rotation=90 --packages 'weston fonts-dejavu-core'
# slow: it fetches and starts a desktop
# shellcheck source=selftests/clients/support/client.sh
. /src/selftests/clients/support/client.sh

make_line_printer '\033[?5h'
epaper set dither=threshold
cat >weston.ini <<'END'
[core]
idle-time=0
require-input=false

[shell]
background-color=0xffffffff
panel-position=none
startup-animation=none
animation=none
close-animation=none

[terminal]
font=DejaVu Sans Mono
font-size=16
END

export XDG_RUNTIME_DIR=/run/weston WAYLAND_DISPLAY=epaper
mkdir -m 700 "$XDG_RUNTIME_DIR"
weston --backend=drm-backend.so --drm-device=card0 --use-pixman --config="$PWD/weston.ini" \
	--socket=epaper --tty=2 >weston.log 2>&1 &
weston=$!

desktop_appears() {
	eventually test -S "$XDG_RUNTIME_DIR/epaper"
	eventually has_refreshed
	eventually has black -eq 0
}

terminal_appears() {
	eventually has black -gt 200
	comes_to_rest
	eventually has black -lt 20000
	comes_to_rest
}

border_is() { [ "$(rigctl status border)" = "$1" ]; }

settings_work() {
	epaper set border=black
	eventually border_is black
	exits 1 'compositor|another program' epaper clear
}

check "a white desktop appears" desktop_appears
weston-terminal --maximized --shell=/tmp/line-printer >terminal.log 2>&1 &
check "a terminal appears, black on white" terminal_appears
check "a line of text is a small update without a flash" prints_a_line
check "the idle desktop causes no refresh" stays_idle 10
check "settings work beside the compositor, and drawing is refused" settings_work
check "Weston finds the frame timing sane" exits 1 '' grep -E 'insane|abnormal' weston.log
check "the picture outlives Weston" keeps_picture "$weston"
finish
