# SPDX-License-Identifier: MIT
# shellcheck shell=sh
# fbi, which maps /dev/fb0, shows an ink picture unchanged.
#
# boot: --panel hink-e037a39 --packages 'fbi fonts-dejavu-core'
# slow: it fetches a large program
# shellcheck source=selftests/clients/support/client.sh
. /src/selftests/clients/support/client.sh

shows_picture() {
	make_card
	fbi -d /dev/fb0 -T 1 --noverbose card.png
	eventually rigctl shows card.png
}

check "an ink picture arrives unchanged" shows_picture
check "the idle viewer causes no refresh" stays_idle 5
check "the picture outlives fbi" keeps_picture "$(pidof fbi)"
finish
