#!/bin/bash
# SPDX-License-Identifier: MIT
# The command line itself, and what needs no panel.
# shellcheck source=tools/tests/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"

check "--version" exits 0 '^epaper [0-9]+\.[0-9]+\.[0-9]+$' epaper --version
check "no subcommand is a wrong call" exits 2 'Subcommands:' epaper
check "an unknown subcommand" exits 2 "frobnicate; see 'epaper --help'" epaper frobnicate
check "a missing argument" exits 2 "FILE is required; see 'epaper show --help'" epaper show
check "an unknown mode" exits 2 "--mode: 'quick' is not one of auto, full, fast" \
	epaper show x.png --mode quick
check "an unknown setting lists the known ones" exits 2 'known: mode, .*redraw' epaper set speed=1
check "a setting without a value" exits 2 'border needs a value' epaper set border
check "millidegrees are not taken for degrees" exits 2 '-40 to 85' epaper set temperature=21000
check "a missing device" exits 1 'nowhere: No such file' epaper status --device nowhere
check "output that cannot be written is a failure" \
	exits 1 'No space left' sh -c 'epaper panels >/dev/full'

for command in $(epaper --help | sed -n '/^Subcommands:/,/^$/s/^  \([a-z]\+\) .*/\1/p'); do
	check "$command --help gives examples" exits 0 "epaper $command" \
		sh -c "epaper $command --help | sed -n '/^Examples:/,\$p'"
done
finish
