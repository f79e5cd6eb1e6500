# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# Each parameter of the overlay changes its own property, and nothing else.
#
# host: it only reads device trees
# shellcheck source=selftests/devicetree/support/board.sh
. "$(dirname "$0")/support/board.sh"

panel=hink-e037a39

# PARAMETERS | the lines that they add to the bus's source (+) and take from it (-)
cat >table <<'END'
waveshare | +enable-gpios=<gpio 0x12 0x00> +reset-assert-us=<0x7d0>
waveshare=off | +reset-assert-us=<0x7d0>
inky | +busy-gpios=<gpio 0x11 0x00> +dc-gpios=<gpio 0x16 0x00> +reset-gpios=<gpio 0x1b 0x01>
adafruit | +busy-gpios=<gpio 0x11 0x00> +dc-gpios=<gpio 0x16 0x00> +reset-gpios=<gpio 0x1b 0x01>
inky,busy-pin=5 | +busy-gpios=<gpio 0x05 0x00> +dc-gpios=<gpio 0x16 0x00> +reset-gpios=<gpio 0x1b 0x01>
dc-pin=5 | +dc-gpios=<gpio 0x05 0x00>
reset-pin=6 | +reset-gpios=<gpio 0x06 0x01>
busy-pin=13 | +busy-gpios=<gpio 0x0d 0x00>
busy-pull=up | +busy-gpios=<gpio 0x18 0x10>
busy-pull=down | +busy-gpios=<gpio 0x18 0x20>
busy-pull=none,busy-pin=5 | +busy-gpios=<gpio 0x05 0x40>
timed-busy | +holitech,timed-busy
cs-pin=5 |
enable-pin=0 | +enable-gpios=<gpio 0x00 0x00>
three-wire | -dc-gpios
three-wire=off |
no-reset | -reset-gpios
reset-us=300 | +reset-assert-us=<0x12c>
speed=2000000 | +spi-max-frequency=<0x1e8480>
read | +holitech,read
rotation=270 | +rotation=<0x10e>
flip-horizontal | +flip-horizontal
flip-vertical=on | +flip-vertical
console | +linux,fb-console
fast | +holitech,fast
fast=0 |
waveform=epaper/mine.bin | +firmware-name="epaper/mine.bin"
vcom-uv=1500000 | +vcom-microvolt=<0x16e360>
vendor-init | +holitech,vendor-init
tricolour-otp | +holitech,tricolour-otp
controller=uc8171c | +holitech,controller="uc8171c"
select0-pin=5 |
select1-pin=5 |
END

# PARAMETERS | BUSY, D/C, power, reset and the two chip selects
cat >implied <<'END'
epd2in13-v4 | 24 25 18 17 -
epd2in13-v4,dc-pin=5 | 24 5 - 17 -
epd2in13-v4,dc-pin=5,waveshare | 24 5 18 17 -
epd2in13-v4,enable-pin=6 | 24 25 6 17 -
epd2in13-v4,adafruit | 17 22 - 27 -
inky-what-red | 17 22 - 27 -
inky-what-red,busy-pin=5,no-reset | 5 22 - - -
inky-what-red,waveshare | 24 25 18 17 -
epd13in3e | 24 25 18 17 8,7
epd13in3e,inky | 17 22 - 27 26,16
inky-impression-13in3-spectra6 | 17 22 - 27 26,16
inky-impression-13in3-spectra6,select1-pin=5 | 17 22 - 27 26,5
END

# node NAME: the properties of a node on the bus, one a line.
node() {
	local gpio
	gpio=$(fdtget -tx board.dtb /bridge phandle)
	dtc -qs -I dtb -O dts board.dtb |
		sed -n "/\t$1 {/,/};/{ /[{}]\|phandle/d; s/^\t*//; s/ = /=/; s/;$//; s/gpios=<0x0*$gpio /gpios=<gpio /; p }"
}

# is TEXT COMMAND...: the command prints this, give or take line breaks.
is() {
	local actual
	actual=$("${@:2}" | paste -sd' ')
	echo "wanted: $1"$'\n'"got:    $actual"
	[[ $actual == "$1" ]]
}

changes() {
	node display@0 >changed
	grep -vxFf plain changed | sed 's/^/+/'
	cut -d= -f1 plain | grep -vxFf <(cut -d= -f1 changed) | sed 's/^/-/'
}

lands() { "$merge" "$panel,$1" && is "$2" changes; }

pins() {
	local name
	for name in busy dc enable reset select; do
		fdtget -d - board.dtb /bridge/spi-0/display@0 "$name-gpios" |
			awk '{ print NF == 1 ? "-" : NF == 3 ? $2 : $2 "," $5 }'
	done
}

wires() { "$merge" "$1" && is "$2" pins; }

# pulls PARAMETERS PIN-AND-FLAGS
pulls() { "$merge" "$1" && is "$2" cut -d' ' -f2- <(fdtget board.dtb /bridge/spi-0/display@0 busy-gpios); }

# selects PARAMETERS PINS: the bus's chip selects.
selects() {
	local gpio pin wanted=()
	"$merge" "$panel,$1" || return
	gpio=$(fdtget board.dtb /bridge phandle)
	for pin in $2; do wanted+=("$gpio $pin 1"); done
	is "${wanted[*]}" fdtget board.dtb /bridge/spi-0 cs-gpios
}

frees_the_bus() {
	"$merge" epd13in3e && is '' fdtget board.dtb /bridge/spi-0 cs-gpios &&
		is '' fdtget board.dtb /spi0-cs-pins brcm,pins &&
		is disabled fdtget board.dtb /bridge/spi-0/spidev@1 status
}

has_defaults() {
	"$merge" "$panel" && node display@0 >plain &&
		is "busy-gpios=<gpio 0x18 0x00> compatible=\"holitech,$panel\" dc-gpios=<gpio 0x19 0x00> \
reg=<0x00> reset-gpios=<gpio 0x11 0x01> status=\"okay\"" grep -v frequency plain &&
		is 4000000 fdtget -tu board.dtb /bridge/spi-0/display@0 spi-max-frequency
}

# takes_chip_select N STATUSES: of the bus and its two spidevs.
takes_chip_select() {
	"$merge" "$panel,cs=$1" &&
		is "$1" fdtget board.dtb "/bridge/spi-0/display@$1" reg &&
		is "$2" fdtget -d unset board.dtb /bridge/spi-0 status /bridge/spi-0/spidev@0 status \
			/bridge/spi-0/spidev@1 status
}

# names COMPATIBLE...
names() {
	local compatible
	for compatible; do
		"$merge" "${compatible#*,}" &&
			is "$compatible" fdtget board.dtb /bridge/spi-0/display@0 compatible || return
	done
}

# resets PARAMETERS MICROSECONDS
resets() { "$merge" "$1" && is "$2" fdtget board.dtb /bridge/spi-0/display@0 reset-assert-us; }

check_overlay() {
	local parameters wanted known
	check "$1: the default wiring is Waveshare's" has_defaults
	while IFS='|' read -r parameters wanted; do
		check "$1: ${parameters% }" lands "${parameters% }" "${wanted# }"
	done <table
	while IFS='|' read -r parameters wanted; do
		check "$1: the pins of ${parameters% }" wires "${parameters% }" "${wanted# }"
	done <implied
	check "$1: a newer Inky pulls BUSY up" pulls inky-impression-7in3-spectra6 '17 16'
	check "$1: on whichever pin" pulls inky-what-jd79668,busy-pin=5 '5 16'
	check "$1: unless told otherwise" pulls inky-phat-jd79661,busy-pull=none '17 64'
	check "$1: an older one does not" pulls inky-what-red '17 0'
	check "$1: unless told to" pulls inky-what-red,busy-pull=up '17 16'
	check "$1: a HAT gets a short reset" resets epd7in3e 2000
	check "$1: but the 13.3-inch one a long one" resets epd13in3e,waveshare 30000
	check "$1: unless told otherwise" resets epd13in3e,reset-us=300 300
	check "$1: cs alone moves no pin" selects cs=1 '8 7'
	check "$1: cs-pin moves chip select 0" selects cs-pin=5 '5 7'
	check "$1: or 1" selects cs-pin=5,cs=1 '8 5'
	check "$1: or adds a third" selects cs=2,cs-pin=5 '8 7 5'
	check "$1: two chip selects leave the bus none" frees_the_bus
	check "$1: cs=0 switches off spidev0" takes_chip_select 0 "okay disabled unset"
	check "$1: cs=1 switches off spidev1" takes_chip_select 1 "okay unset disabled"
	check "$1: cs=2 leaves both" takes_chip_select 2 "okay unset unset"
	# The rig's applier is emulated, so it gets a sample.
	mapfile -t known < <(compatibles | awk -v step="$2" 'NR % step == 1 % step')
	check "$1: ${#known[@]} names give their compatibles" names "${known[@]}"
}

table_is_complete() {
	is "$(fdtget -p epaper.dtbo /__overrides__ | sort | paste -sd' ')" \
		sort -u <(printf '%s\n' panel cs && sed 's/[ ,=].*//' table)
}

raspberry_pi_merge() {
	local words
	IFS=, read -ra words <<<"panel=$1"
	dtmerge base.dtb board.dtb epaper.dtbo "${words[@]}"
}

merge=apply
check_overlay "the rig's applier" 20
check "every parameter is in the table" table_is_complete
check "an unknown parameter lists the known ones" exits 2 'rotate=90: .* rotation' apply $panel,rotate=90
check "a word is no number" exits 2 "'left' is not a number" apply $panel,rotation=left
check "an unknown chip lists the known ones" exits 2 'uc8253, uc8171c' apply $panel,controller=ssd1681

if command -v dtmerge >/dev/null; then
	merge=raspberry_pi_merge
	check_overlay dtmerge 1
else
	skip "the same with Raspberry Pi's dtmerge" "it is not on the path, and Debian 12 has none"
fi
finish
