#!/bin/bash
# SPDX-License-Identifier: MIT
# The lut commands, as far as they need no panel. selftests/waveform has load and tune.
# shellcheck disable=SC2317 # The functions are called through check.
# shellcheck source=tools/tests/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
samples=$root/tools/tests/waveform/samples

# A trace as one sorted line for each register.
registers() {
	awk '$1 == "cmd" { printf "\n%s:", $2 } $1 == "data" { for (i = 2; i <= NF; i++) printf " %s", $i }' "$1" | sort
}

comes_back() {
	local name
	name=$(basename "$1")
	epaper lut import "$1" --controller "${name%%-*}" -o back.toml &&
		epaper lut export back.toml --format trace -o back.trace &&
		diff <(registers "$1") <(registers back.trace)
}

c_compiles_and_imports() {
	cp fast.toml '2 odd"name.toml' &&
		epaper lut export '2 odd"name.toml' --format c -o fast.h &&
		cc -fsyntax-only -x c fast.h &&
		epaper lut import fast.h --controller uc8252c | epaper lut export - --format firmware -o again.bin &&
		epaper lut export fast.toml --format firmware -o - | cmp - again.bin
}

advice_balances() {
	local frames
	frames=$(epaper lut check unbalanced.toml 2>&1 | sed -n 's/.*\["positive", 20\], to \([0-9]*\) frames/\1/p')
	sed "s/\"positive\", 20/\"positive\", $frames/" unbalanced.toml | epaper lut check -
}

exports_by_suffix() {
	epaper lut export fast.toml -o by.bin && [ "$(head -c 4 by.bin)" = EPWF ] &&
		epaper lut export fast.toml -o by.H && grep -q uint8_t by.H &&
		epaper lut export fast.toml --format trace -o by.c && grep -q '^cmd 22' by.c
}

keeps_output() {
	echo precious >kept
	! "$@" -o kept && [ "$(cat kept)" = precious ]
}

simulates() {
	printf 'P1 2 1 1 0' >a.pbm
	printf 'P1 2 1 0 1' >b.pbm
	exits 0 '2 % off its ink; built-up imbalance \+7.50' epaper lut simulate unbalanced.toml a.pbm b.pbm \
		--updates 10 -o glass.png --strip strip.png --imbalance drift.png &&
		[ "$(grep -lc PNG glass.png strip.png drift.png | wc -l)" = 3 ]
}

appends() {
	local import=(epaper lut import fast.h --append -o both.toml --controller uc8252c)
	epaper lut new --controller uc8252c --kind full | iconv -t UTF-16 >both.toml &&
		"${import[@]}" && exits 0 'fast waveform for' epaper lut check both.toml &&
		cp both.toml before && exits 1 'both.toml:[0-9]+: there is a fast' "${import[@]}" &&
		exits 1 'is for the uc8252c' "${import[@]}" --controller uc8253 && cmp before both.toml
}

# every_command CHIP KIND
every_command() {
	epaper lut new --controller "$1" --kind "$2" --accent-volts 5 -o each.toml && epaper lut check each.toml &&
		epaper lut plot each.toml && epaper lut export each.toml -o each.bin &&
		epaper lut export each.toml -o each.h && epaper lut import each.h --controller "$1" |
		epaper lut export - -o again.trace && epaper lut export each.toml -o each.trace &&
		diff <(registers each.trace) <(registers again.trace) &&
		exits 0 'imbalance [-+]?0\.[0-2]' epaper lut simulate each.toml a.pbm --fit none
}

check "new writes a file" epaper lut new --panel hink-e0213a167 -o fast.toml
sed 's/"positive", 15/"positive", 20/' fast.toml >unbalanced.toml
sed 's/^\[waveform.volts\].*/&\npositive = 17\nnegative = -17/' fast.toml >high.toml
epaper lut new --controller ssd1681 --kind fast,three-ink --slowdown 1.5 -o many.toml 2>/dev/null
sed '/^black_to_white/,$d' fast.toml >cut.toml
epaper lut new --panel gdey0154d67 --kind grey --dark-ms 120 --light-ms 40 -o grey.toml
truncate -s 200M huge
head -c 20M huge | gzip -1 >bomb.gz

check "new needs a chip" exits 2 'give --controller or --panel' epaper lut new
check "new refuses three inks on two" exits 2 'only two inks' epaper lut new --panel gdey037t03 --kind three-ink
check "new asks for the JD79651's VCOM" exits 0 'needs the VCOM' epaper lut new --controller jd79651 -o jd.toml
check "new rounds a label's VCOM" exits 0 '^vcom = -1.55$' epaper lut new --controller jd79651 --vcom -1.53
check "check passes a generated file" exits 0 'is balanced' epaper lut check many.toml
check "check fails an unbalanced one" exits 1 'unbalanced.toml:[0-9]+: .* nets \+1.50' epaper lut check unbalanced.toml
check "its advice works" advice_balances
check "check fails a high voltage" exits 1 'high.toml:[0-9]+: .*17 V' epaper lut check high.toml
check "check names a missing file" exits 1 'absent.toml' epaper lut check absent.toml
check "export warns of an imbalance" exits 0 'warning: .*nets' epaper lut export unbalanced.toml --format firmware -o u.bin
check "a high voltage makes no firmware" keeps_output epaper lut export high.toml --format firmware
check "a failed import keeps the output" keeps_output epaper lut import fast.toml --controller ssd1681
check "the input is never the output" exits 2 'is the input' epaper lut export fast.toml --format c -o ./fast.toml
check "exported C compiles, and imports again" c_compiles_and_imports
check "a driver's file imports" exits 0 'black_to_white = \[\["negative", 12\]' \
	epaper lut import "$samples/driver.py.txt" --controller il0373
check "import needs a known chip" exits 2 'unknown controller' epaper lut import fast.h --controller nope
check "plot picks by kind and temperature" exits 0 'three-ink waveform for 30 to 40' \
	epaper lut plot many.toml --kind full --celsius 35
check "plot says what a file has" exits 1 'only a fast waveform for 10 to 40' epaper lut plot fast.toml --celsius 0
check "plot writes SVG" exits 0 '^</svg>$' epaper lut plot fast.toml --format svg
check "simulate writes its three pictures" simulates
check "one wrong output keeps the others" keeps_output epaper lut simulate fast.toml a.pbm --strip nowhere/strip.png
check "simulate shows a ghost in the cold" exits 0 ' 18 % off' epaper lut simulate fast.toml a.pbm --celsius 0
check "plot refuses a suffix of another format" exits 2 'writes no .png' epaper lut plot fast.toml -o plot.png
check "export goes by the suffix" exports_by_suffix
check "export needs a format" exits 2 'give --format' epaper lut export fast.toml -o fast.out
check "check fails a change that is not driven" exits 1 'cut.toml:[0-9]+: black to white is not driven' \
	epaper lut check cut.toml
check "new pushes longer beside a third ink" exits 0 '"negative", 31' epaper lut new --panel hink-e0154a79
check "new refuses greys beside a third ink" exits 2 'third ink' epaper lut new --panel hink-e0154a79 --kind grey
check "and on glass that has no grey mode" exits 2 'no grey mode' epaper lut new --panel epd2in13_V4 --kind grey
check "new gives what the panel plays" exits 0 '\["accent", 64\]' epaper lut new --panel inky-phat-red
check "and says that it is unbalanced" exits 0 'unbalanced.*--balanced' epaper lut new --panel inky-phat-red -o red.toml
check "as check does" exits 1 'unchanged accent nets' epaper lut check red.toml
epaper lut new --panel inky-phat-red --balanced -o red.toml 2>/dev/null
check "ours stays on offer" exits 0 'is balanced' epaper lut check red.toml
check "new warns of the yellow Inky's rail" exits 0 'code 07' epaper lut new --panel inky-what-yellow -o yellow.toml
check "a kind that the factory plays is generated beside a built-in one" \
	diff <(printf '%s\n' grey fast) <(epaper lut new --panel epd4in26 --kind grey,fast | sed -n 's/^kind = "\(.*\)"/\1/p')
check "arrays get the panel's frame rate" exits 0 '^frame_rate = 100 ' \
	epaper lut import "$samples/driver.py.txt" --panel epd2in13d
check "a grey table is known as one" exits 0 '^kind = "grey"' \
	epaper lut import <(epaper lut export grey.toml --format c -o -) --controller ssd1681
check "--append adds another kind, and no second of one kind" appends
check "a colour chip takes no tables" exits 2 "only its factory's" epaper lut new --controller jd7966x
check "plot draws each grey" exits 0 '^to light: net 0.00' epaper lut plot grey.toml
for chip in ssd1608 il3895 ssd1675a ssd1675b ssd1619 ssd1680 ssd1683 ssd1677 uc8151c uc8151d uc8175 \
	uc8176 uc8179 uc8276 il91874 jd79653; do
	check "every command takes the $chip" every_command "$chip" full
done
check "every command takes the il0376f" every_command il0376f three-ink
for command in "import --controller ssd1681" check; do
	# shellcheck disable=SC2086 # The words are meant to be split.
	check "$command refuses a huge file" exits 1 'larger than the limit' epaper lut $command huge
done
check "import refuses one that unpacks to too much" exits 1 'bomb.gz' epaper lut import bomb.gz --controller ssd1681
check "load takes a file or --factory" exits 2 'either' epaper lut load fast.toml --factory

if [ -d "$EPAPER_TEST_DATA/waveforms" ]; then
	for table in "$EPAPER_TEST_DATA"/waveforms/*.txt; do
		check "$(basename "$table") comes back" comes_back "$table"
	done
	check "a whole session's trace imports" exits 0 '^vcom = -0.8$' \
		epaper lut import "$EPAPER_TEST_DATA/traces/gdey0154d67/waveshare-lut-full.trace" --controller ssd1681
	check "a gzipped trace imports, with the rate of its start-up" exits 0 '^frame_rate = 71' \
		epaper lut import "$EPAPER_TEST_DATA/panels/waveshare/epd1in54/full.trace.gz" --controller il3829
else
	skip "published tables come back" "no test data"
fi
finish
