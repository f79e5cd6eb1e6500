#!/bin/bash
# SPDX-License-Identifier: MIT
# shellcheck disable=SC2317 # The functions are called through check.
# epaper setup, on config.txt as people have it.
# shellcheck source=tools/tests/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"

line=dtoverlay=epaper,panel=gdey037t03
old=dtoverlay=epaper,panel=gdey0154d67
setup() { epaper setup --config config.txt "$@" </dev/null; }
given() { rm -f config.txt* && printf '%b' "$1" >config.txt; }
holds() { diff <(cat -A "$1") <(printf '%b' "$2" | cat -A); }

# edits BEFORE AFTER [OPTION...]: a second run must change nothing more.
edits() {
	given "$1"
	setup --panel gdey037t03 --yes "${@:3}" && holds config.txt "$2" && holds config.txt.backup "$1" &&
		exits 0 'needs no change' setup --panel gdey037t03 --yes "${@:3}" &&
		holds config.txt "$2" && test ! -e config.txt.backup2
}

# refuses STATUS PATTERN OPTION...
refuses() {
	given 'a=1\n'
	exits "$1" "$2" setup --yes "${@:3}" && holds config.txt 'a=1\n' && test ! -e config.txt.backup
}

check "an empty file" edits '' "$line\n"
check "a file that ends under [all]" edits '[cm4]\na=1\n[all]\n' "[cm4]\na=1\n[all]\n$line\n"
check "a file that ends under a filter" edits '[pi4]\na=1\n' "[pi4]\na=1\n[all]\n$line\n"
check "an include may leave a filter on" edits 'include x.txt\n' "include x.txt\n[all]\n$line\n"
check "no final newline" edits 'a=1' "a=1\n$line\n"
check "a last comment without a newline" edits '[pi5]\n# x' "[pi5]\n# x\n[all]\n$line\n"
check "CRLF" edits '[pi4]\r\na=1' "[pi4]\r\na=1\r\n[all]\r\n$line\r\n"
check "a byte-order mark and Latin-1" edits "\xef\xbb\xbf$old\n#\xe9\n" "\xef\xbb\xbf$line\n#\xe9\n"
check "an earlier line is replaced in place" edits "a=1\n$old,fast\nb=2\n" "a=1\n$line\nb=2\n"
check "however it was typed" edits "  dtoverlay = epaper:panel=x # old\r\nb=2\r\n" "$line\r\nb=2\r\n"
check "its dtparam lines go, and the board's stay" \
	edits "$old\ndtparam=fast\ndtparam=spi=on,rotation=90\ndtparam=audio=on\n" \
	"$line\ndtparam=spi=on\ndtparam=audio=on\n"
check "another overlay keeps its parameters" \
	edits "$old\ndtoverlay=tft\ndtparam=speed=1\n" "$line\ndtoverlay=tft\ndtparam=speed=1\n"
check "an earlier line under a filter moves out" edits "[pi4]\n$old\n" "[pi4]\n[all]\n$line\n"
check "even the same line" edits "[pi4]\n$line\n[all]\n" "[pi4]\n[all]\n$line\n"
check "doubles become one" edits "$line\n$line" "$line\n"
check "comments, [none] and similar names are not ours" \
	edits "#$old\ndtoverlay=epaper2\n[none]\n$old\n[all]\n" "#$old\ndtoverlay=epaper2\n[none]\n$old\n[all]\n$line\n"
check "a second panel is added" edits "$old\n" "$old\n$line,dc-pin=5,reset-pin=6,busy-pin=13,cs=1\n" \
	--cs 1 --busy-pin 13 --reset-pin 06 --dc-pin 5
check "the same BUSY pin is the same panel" edits "$old,inky\n" "$line,inky,cs=1\n" --inky --cs 1
check "a board comes before single pins" edits '' "$line,inky,dc-pin=5\n" --dc-pin 5 --inky
check "what the firmware would cut off goes on a dtparam line" edits '' \
	"$line,waveshare,speed=10000000,rotation=270,flip-horizontal\ndtparam=flip-vertical,waveform=epaper/a.bin\n" \
	--waveshare --speed 10000000 --rotation 270 --flip-horizontal --flip-vertical \
	--waveform /lib/firmware/epaper/a.bin

only_shows() {
	given 'a=1\n'
	exits 0 "^\+ $line\$" setup --panel GDEY037T03 && holds config.txt 'a=1\n' && test ! -e config.txt.backup
}
check "without --yes it only shows the line" only_shows

# answers ANSWER AFTER
answers() {
	given ''
	echo "$1" | script -qec 'epaper setup --config config.txt --panel gdey037t03' /dev/null &&
		holds config.txt "$2"
}
check "at a terminal, yes makes the change" answers y "$line\n"
check "at a terminal, Enter does not" answers '' ''

keeps_every_backup() {
	given 'a=1\n'
	setup --panel gdey0154d67 -y && setup --panel gdey037t03 -y && setup --remove -y &&
		holds config.txt.backup 'a=1\n' && holds config.txt.backup2 "a=1\n$old\n" && holds config.txt 'a=1\n'
}
check "--remove undoes it, and no backup is overwritten" keeps_every_backup

follows_include() {
	given 'include user.txt\n'
	echo "$old" >user.txt
	setup --panel gdey037t03 -y && setup --panel gdey037t03 -y &&
		holds user.txt "$line\n" && holds config.txt 'include user.txt\n'
}
check "a panel in an included file is changed there" follows_include
check "a missing overlay is pointed out" exits 0 'overlays/epaper.dtbo is missing' setup --panel gdey037t03

check "no panel" refuses 2 'panel is required'
check "an unknown panel" refuses 2 gdey037t03 --panel other
check "a rotation of 45" refuses 2 '0, 90, 180, 270' --panel gdey037t03 --rotation 45
check "VCOM in millivolts" refuses 2 '200000 to 3000000' --panel gdey037t03 --vcom-uv 1500
check "two boards" refuses 2 'do not go together' --panel gdey037t03 --inky --waveshare
check "one pin twice" refuses 2 'both 17' --panel gdey037t03 --busy-pin 17
check "a pin of the bus" refuses 2 'clock are both 11' --panel gdey037t03 --dc-pin 11
check "another panel's option" refuses 2 'does not apply' --panel gdey037t03 --controller uc8253
check "VCOM for an unknown chip" refuses 2 'needs --controller' --panel hink-e037a39 --vcom-uv 1500000
check "a name that would start a parameter" refuses 2 'not a name' --panel gdey037t03 --waveform a,fast
check "a name that fits no line" refuses 2 'too long' --panel gdey037t03 --waveform "$(printf 'a%.0s' {1..90})"
given '\xff\xfea\x00'
check "UTF-16" exits 1 'save it as UTF-8' setup --panel gdey037t03 -y
given 'DO NOT EDIT THIS FILE\n\nThe file you are looking for has moved\n'
check "the note at the old place" exits 1 'has moved' setup --panel gdey037t03 -y
rm config.txt
check "a missing file" exits 1 'No such file' setup --panel gdey037t03 -y

overlay_parameters() {
	sed -n '/__overrides__/,$s/^\t\t\([a-z-]*\) = .*/\1/p' "$root/dt-bindings/epaper-overlay.dts" | sort
}
options() { epaper setup --help | sed -n 's/^  --\([a-z-]*\).*/\1/p' | grep -vx 'config\|remove' | sort; }
documented() { grep '^| `' "$root/docs/install.md" | cut -d'|' -f2 | grep -o '`[a-z-]*' | tr -d '`' | sort -u; }
check "the options are the overlay's parameters" diff <(overlay_parameters) <(options)
check "docs/install.md lists each" diff /dev/null <(comm -23 <(overlay_parameters) <(documented))
finish
