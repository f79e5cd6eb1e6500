#!/bin/bash
# SPDX-License-Identifier: MIT
# shellcheck source=tools/tests/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"

# Fills an SSD1681's planes by its pattern commands: all red.
printf '%s\n' '# panel: hink-e0154a79' 'cmd 18' 'data 80' 'cmd 47' 'data f7' 'wait 0' \
	'cmd 46' 'data f7' 'wait 0' 'cmd 22' 'data f7' 'cmd 20' >good.trace
{ cat good.trace && printf 'wait 0\ncmd 30\n'; } >harmful.trace
{ cat good.trace && printf 'wait 0\ncmd ee\n'; } >sloppy.trace
replay() { epaper sim replay "$@"; }

check "a sound trace replays" replay good.trace --panel hink-e0154a79 -o good.png
check "the heading can name the panel" replay - -o piped.png <good.trace
check "both give the same picture" cmp good.png piped.png
check "a warning is no failure" exits 0 '^sloppy.trace:14: warning: .*ee' replay sloppy.trace
check "an error is" exits 1 '^harmful.trace:14: error: .*OTP' replay harmful.trace -o after.png
check "the picture is written after an error" cmp good.png after.png
check "refreshes are listed" exits 0 'full, factory waveform, 13.60 s' replay good.trace -v
check "a reading is taken" replay good.trace --reading swap+reset-loses-ram
check "an unknown reading lists the known" exits 2 'default, swap' replay good.trace --reading x
check "an unknown panel is a wrong call" exits 2 "unknown panel" replay good.trace --panel x
check "so is no panel" exits 2 'give --panel' replay - <<<reset
check "a missing trace is named" exits 1 'absent.trace' replay absent.trace -o after.png
check "a picture is no trace" exits 1 'good.png' replay good.png -o after.png
check "nor is an empty file" exits 1 'no events' replay /dev/null -o after.png
check "the trace is never the output" exits 2 'is the input' replay good.trace -o ./good.trace
check "a refused trace leaves the output alone" cmp good.png after.png
finish
