# SPDX-License-Identifier: MIT
# shellcheck shell=sh
# The compositor sway, whose first frames are dark grey.
#
# boot: --timeout 3000 --panel hink-e037a39 --packages "$(clients/support/toolkits)"
# slow: it fetches large programs
# shellcheck source=selftests/clients/support/client.sh
. /src/selftests/clients/support/client.sh

printf '%s\n' 'xwayland disable' 'default_border none' \
	'exec swayimg --fullscreen --no-sway card.png' >sway.conf
prepare_wlroots

make_card
check "a picture costs one refresh" draws_once su -p nobody -s /bin/sh -c 'exec sway -c sway.conf'
check "the picture outlives sway" keeps_picture "$(cat /tmp/client)"
finish
