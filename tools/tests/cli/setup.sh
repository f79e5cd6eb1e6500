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
check "in double quotes" edits 'dtoverlay="epaper,panel=x"\n' "$line\n"
check "in single ones, with its dtparam" edits "dtoverlay = 'epaper' # a\ndtparam=\"fast\"\n" "$line\n"
check "a quoted value tells a second panel" edits "$old,cs=\"1\",busy-pin='5'\n" \
	"$old,cs=\"1\",busy-pin='5'\n$line\n"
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

off=' # switched off by epaper setup'
check "Pimoroni's spi0-0cs is switched off" \
	edits 'dtoverlay=spi0-0cs\r\na=1\r\n' "#dtoverlay=spi0-0cs$off\r\na=1\r\n$line\r\n"
check "also where the panel is there already" edits "$line\ndtoverlay=spi0-0cs" "$line\n#dtoverlay=spi0-0cs$off\n"
check "--remove brings it back" eval 'setup --remove -y && holds config.txt "dtoverlay=spi0-0cs\n"'

clears_an_included_file() {
	given 'include user.txt\n'
	echo dtoverlay=spi0-0cs,no_miso >user.txt
	exits 0 "'dtoverlay=spi0-0cs,no_miso' in user.txt leaves SPI0 with no chip select" \
		setup --panel gdey037t03 -y &&
		holds user.txt "#dtoverlay=spi0-0cs,no_miso$off\n" && holds config.txt "include user.txt\n[all]\n$line\n"
}
check "it is named, and found in an included file" clears_an_included_file
check "pins that another overlay frees may be used" edits 'dtoverlay=spi0-1cs,no_miso\n' \
	"dtoverlay=spi0-1cs,no_miso\n$line,dc-pin=7,reset-pin=9\n" --dc-pin 7 --reset-pin 9
check "but not its missing chip select" exits 2 spi0-1cs setup --panel gdey037t03 --cs 1
given 'dtoverlay=spi0-2cs\ndtparam=cs1_pin=25\n'
check "nor a pin that it takes" exits 2 'chip select are both 25' setup --panel gdey037t03

check "a chip select on any pin frees its old one" edits '' "$line,dc-pin=8,cs-pin=5\n" --cs-pin 5 --dc-pin 8
check "and may be a third" edits '' "$line,cs=2,cs-pin=5\n" --cs-pin 5 --cs 2
check "it replaces an earlier one" edits "$old,cs-pin=6\n" "$line,cs-pin=5\n" --cs-pin 5
for other in dtoverlay=spi0-2cs "$old,cs=1,busy-pin=6,cs-pin=13"; do
	given "$other\n"
	check "but cannot stand beside $other" exits 2 "'$other' sets.*cs0_pin" setup --panel gdey037t03 --cs-pin 5
done

# clashes CONFIG PINS [OPTION...]: those that are warned of, beside a Waveshare HAT.
clashes() {
	given "$1"
	setup --panel epd2in13_V4 "${@:3}" >out 2>warnings &&
		diff <(sed -n 's/.*also uses GPIO \([0-9]*\),.*/\1/p' warnings | sort -n | xargs) - <<<"$2"
}
echo dtoverlay=gpio-fan,gpiopin=24 >fan.txt
while IFS='|' read -r config pins; do
	check "pins of the panel in $config: ${pins:-none}" clashes "$config\n" "$pins"
done <<END
dtoverlay=w1-gpio,gpiopin=17|17
dtoverlay="gpio-key,gpio=0x19,keycode=24"|25
dtoverlay=gpio-shutdown\\ndtparam=gpio_pin=24,gpio_pull=up|24
dtoverlay=mine,reset-gpio=17,i2c_gpio_delay_us=24,speed=25|17
dtparam=audio=on,i2s=on|18
dtparam=i2s=off|
[pi4]\\ndtoverlay=hifiberry-dacplus|18
dtoverlay=gpio-ir|18
dtoverlay=gpio-ir\\ndtparam=gpio_pin=4|
dtoverlay=spi1-3cs,cs0_pin=5|17
dtoverlay=audremap,pins_18_19|18
dtparam=act_led_gpio=25|25
gpio=4,17-24=op,dh|17 18 24
include fan.txt|24
#dtparam=i2s=on\\n[none]\\ndtoverlay=pwm|
dtparam=audio=on\\ndtoverlay=vc4-kms-v3d\\nmax_framebuffers=2\\ndtoverlay=dwc2,dr_mode=host|
$old,dc-pin=25,reset-pin=17|
$old,cs=1,busy-pin=5|17 25
END
check "a chip select's pin too" clashes 'dtoverlay=w1-gpio\n' 4 --cs-pin 4
check "the line is quoted, and the change is made" eval \
	'exits 0 "dtoverlay=w1-gpio. also uses GPIO 4, the panel.s dc-pin" setup --panel gdey037t03 --dc-pin 4 -y && grep epaper config.txt'

# finds_overlay CONFIG PLACE: the installer puts it there, and setup looks there.
finds_overlay() {
	local setup=(epaper setup --config card/config.txt --panel gdey037t03)
	rm -rf card && mkdir -p card/{current,new}/overlays && touch card/{current,new}/overlays/README
	printf '%b' "$1" >card/config.txt && echo os_prefix=current/ >card/more.txt
	exits 0 " card/$2 is missing" "${setup[@]}" && shipped/boot-overlay install card &&
		test -e "card/$2" && ! "${setup[@]}" 2>&1 | grep missing &&
		shipped/boot-overlay remove card && ! find card -name '*.dtbo' | grep .
}
mkdir shipped && cp "$root/tools/dist/boot-overlay" shipped && touch shipped/epaper.dtbo
check "os_prefix, as Ubuntu has it" \
	finds_overlay 'os_prefix=current/\r\n[tryboot]\r\nos_prefix=new/\r\n' current/overlays/epaper.dtbo
check "in an included file" finds_overlay 'include more.txt\n' current/overlays/epaper.dtbo
check "one without a README shares the overlays" finds_overlay 'os_prefix=old/\n' overlays/epaper.dtbo
check "a quoted one" finds_overlay 'os_prefix="current/"\n' current/overlays/epaper.dtbo
check "overlay_prefix" finds_overlay 'overlay_prefix=mine/x- # a\n' mine/x-epaper.dtbo

# adds LINE OPTION...
adds() { given '' && setup --yes "${@:2}" && holds config.txt "dtoverlay=epaper,panel=$1\n"; }
check "a Waveshare name, as the vendor spells it, implies the HAT" adds epd2in13-v4,waveshare --panel epd2in13_V4
check "but not beside other pins" adds epd2in13-v4,dc-pin=5 --panel epd2in13_V4 --dc-pin 5
check "or another board" adds epd2in13-v4,adafruit --panel epd2in13_V4 --adafruit
check "BUSY's options" adds inky-what-red,inky,busy-pull=up,timed-busy --panel inky-what-red --timed-busy --busy-pull UP
check "an Inky name implies its board" adds inky-what-red,inky --panel inky-what-red
check "two chip selects on Waveshare's pins" exits 0 'enable 18, reset 17, select0 8, select1 7' setup --panel epd13in3E
check "and on Pimoroni's" exits 0 'dc 22, reset 27, select0 26, select1 16' \
	setup --panel inky-impression-13in3-spectra6
given 'dtoverlay=spi0-0cs\n'
check "they may keep spi0-0cs" eval 'setup --panel epd13in3E -y && grep -x dtoverlay=spi0-0cs config.txt'
given 'dtoverlay=spi0-1cs\n'
check "but no chip select of the bus" exits 0 'spi0-1cs.*drives its own' setup --panel epd13in3E

given ''
check "other versions are named" exits 0 '^  epd2in13-v4 is the .* V4' setup --panel epd2in13
check "the driver that is followed is told" exits 0 'what the driver waveshare/epd2in13_V3 sends' setup --panel epd2in13_V3
check "the grade is told" exits 0 'datasheets only .*not been tried on glass' setup --panel hink-e075a12
check "a missing VCOM is told" exits 0 'fast needs .*VCOM.*sticker' setup --panel hink-e0213a167 --fast
for options in 'hink-e0213a167 --vcom-uv 1500000' hink-e0154a79 hink-e075a12 gdey037t03 epd4in2; do
	check "but not for $options" exits 1 '' grep VCOM <(eval "setup --fast --panel $options" 2>&1)
done

# on_system MACHINE BITS: what make install does first.
on_system() {
	# shellcheck disable=SC2016 # The mock expands it.
	printf '#!/bin/sh\n[ "$1" = -r ] && echo 6.12-v8 || echo %s\n' "$1" >mock/uname
	printf '#!/bin/sh\necho %s\n' "$2" >mock/getconf
	chmod +x mock/* && PATH=$PWD/mock:$PATH "$root/tools/dist/check-kernel" modules
}
mkdir mock
check "installing in a 32-bit chroot is fine" on_system aarch64 32
mkdir -p modules/6.12-v8
check "a 32-bit system on a 64-bit kernel is told the way out" exits 1 arm_64bit=0 on_system aarch64 32
check "a 64-bit system is not" on_system aarch64 64
check "nor a 32-bit kernel" on_system armv7l 32
mkdir modules/6.12-v8/build
check "nor one that has the headers" on_system aarch64 32

check "no panel" refuses 2 'panel is required'
check "an unknown panel" refuses 2 'nearest: gdey037t03' --panel gdey37t03
check "a rotation of 45" refuses 2 '0, 90, 180, 270' --panel gdey037t03 --rotation 45
check "VCOM in millivolts" refuses 2 '200000 to 3000000' --panel gdey037t03 --vcom-uv 1500
check "two boards" refuses 2 'do not go together' --panel gdey037t03 --inky --waveshare
check "one pin twice" refuses 2 'both 17' --panel gdey037t03 --busy-pin 17
check "a pin of the bus" refuses 2 'clock are both 11' --panel gdey037t03 --dc-pin 11
check "MISO, which no panel uses" refuses 2 "SPI0's MISO are both 9" --panel gdey037t03 --dc-pin 9
check "the other chip select" refuses 2 'chip select are both 7' --panel gdey037t03 --dc-pin 7
check "a position on the header" refuses 2 'position 31 is GPIO 6' --panel gdey037t03 --dc-pin 31
check "the first pin beyond the header" refuses 2 '0 to 27' --panel gdey037t03 --dc-pin 28
check "a chip select that SPI0 lacks" refuses 2 'no chip select 2' --panel gdey037t03 --cs 2
check "nor with a pin" refuses 2 'no chip select 3' --panel gdey037t03 --cs 3 --cs-pin 5
check "a chip select on the other one's pin" refuses 2 'chip select are both 7' --panel gdey037t03 --cs-pin 7
check "or on the panel's own" refuses 2 'both 24' --panel gdey037t03 --cs-pin 24
check "--cs-pin beside two chip selects" refuses 2 select0-pin --panel epd13in3E --cs-pin 5
check "a pull that there is not" refuses 2 'up, down, none' --panel gdey037t03 --busy-pull high
check "a second chip that is not there" refuses 2 'does not apply' --panel gdey037t03 --select1-pin 5
check "another panel's option" refuses 2 'does not apply' --panel gdey037t03 --controller uc8253
check "no reset line, where only that ends BUSY" refuses 2 'needs a reset line' --panel epd5in65f --no-reset
check "VCOM for a chip that takes none" refuses 2 'does not apply' --panel epd7in3e --vcom-uv 1500000
check "a waveform for seven inks" refuses 2 'does not apply' --panel epd5in65f --waveform a.bin
check "--cs beside two chip selects" refuses 2 select0-pin --panel epd13in3E --cs 1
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
	sed -n '/__overrides__/,$s/^\t\t\([a-z0-9-]*\) = .*/\1/p' "$root/dt-bindings/epaper-overlay.dts" | sort
}
options() { epaper setup --help | sed -n 's/^  --\([a-z0-9-]*\).*/\1/p' | grep -vx 'config\|remove' | sort; }
documented() { grep '^| `' "$root/docs/install.md" | cut -d'|' -f2 | grep -o '`[a-z0-9-]*' | tr -d '`' | sort -u; }
check "the options are the overlay's parameters" diff <(overlay_parameters) <(options)
check "docs/install.md lists each" diff /dev/null <(comm -23 <(overlay_parameters) <(documented))
finish
