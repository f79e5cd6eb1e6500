# SPDX-License-Identifier: MIT
# shellcheck shell=sh
# The kiosk compositor cage, with a picture viewer. It refuses to run as root.
#
# boot: --timeout 3000 --panel hink-e037a39 --packages "$(clients/support/toolkits)"
# slow: it fetches large programs
# shellcheck source=selftests/clients/support/client.sh
. /src/selftests/clients/support/client.sh

prepare_wlroots
# It looks for Xwayland, which only an X client would start.
export WLR_XWAYLAND=/bin/true

takes_screenshot() {
	exits 1 'compositor' epaper clear
	epaper screenshot -o shot.png
	rigctl shows shot.png
}

make_card
check "a picture costs one refresh" draws_once su -p nobody -s /bin/sh -c \
	'exec cage -- swayimg --fullscreen --no-sway card.png'
check "the idle compositor causes no refresh" stays_idle 5
check "a screenshot works beside it" takes_screenshot
check "the picture outlives cage" keeps_picture "$(cat /tmp/client)"
finish
