# SPDX-License-Identifier: MIT
# shellcheck shell=sh
# A console at which nobody types, for longer than its cursor's blink and its blanking time.
#
# boot: --virtual-time --panel gdey0154d67,console
# shellcheck source=selftests/clients/support/client.sh
. /src/selftests/clients/support/client.sh

# A prompt, a visible cursor, and blanking after one minute.
printf '\033[2J\033[H\033[?25h\033[9;1]# ' >/dev/tty1
rigctl settle
check "the prompt is on the glass" has black -gt 15 0 0 8 16
check "no refresh follows in ten minutes" stays_idle 600
finish
