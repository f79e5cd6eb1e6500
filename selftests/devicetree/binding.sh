# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# The binding passes dt-schema, accepts its example and the overlay, and refuses what is wrong.
#
# host: it only reads device trees
# shellcheck source=selftests/devicetree/support/board.sh
. "$(dirname "$0")/support/board.sh"

binding=$top/dt-bindings/holitech,epaper.yaml

# The binding refers to two of the kernel's, and they to more.
# fetch_kernel_bindings VERSION: one that is about as old as dt-schema.
fetch_kernel_bindings() {
	set -e
	private_apt arm64
	(cd apt/archives && guest_apt get download -qq "linux-doc-$1")
	dpkg-deb --fsys-tarfile apt/archives/*.deb | tar -x --strip-components=8 --wildcards \
		'*/bindings/display/panel/'{panel-common,panel-timing,display-timings}'.yaml*' \
		'*/bindings/spi/*-peripheral-props.yaml*'
	rm -rf apt
	find . -name '*.gz' -exec gunzip {} +
}

fetch_dt_schema() {
	set -e
	private_apt arm64 "$host_suite-backports"
	(cd apt/archives && guest_apt get download -qq dt-schema)
	unpack_downloads
}

# The dt-schema programs report faults on their output, and not always by their status.
quietly() {
	local output
	output=$("$@" 2>&1) && [[ ! $output ]] && return
	echo "$output"
	return 1
}

validate() { dt-validate -l holitech,epaper -s schemas.json "$@"; }

# dt-validate crashes on an empty cs-gpios, which is a Raspberry Pi's way to free chip selects.
validate_board() {
	local bus
	for bus in $(fdtget -l board.dtb /bridge); do
		fdtput -d board.dtb "/bridge/$bus" cs-gpios 2>/dev/null
	done
	validate board.dtb
}

example_passes() {
	dt-extract-example "$binding" | dtc -q -o example.dtb && quietly validate example.dtb
}

overlay_passes() {
	apply hink-e037a39,waveshare,read,rotation=90,flip-horizontal,flip-vertical,console,fast \
		hink-e037a39,controller=uc8253,waveform=mine.bin,vcom-uv=1500000,supply \
		hink-e027a16,vendor-init hink-e0213a167,tricolour-otp,three-wire,no-reset \
		epd2in13-v4 epd4in37b,controller=uc8171c epd13in3e inky-impression-13in3-spectra6 &&
		quietly validate_board
}

faults_are_named() {
	local fault
	apply gdey037t03,rotation=45 hink-e075a12,vendor-init hink-e075a12,reset-us=49 \
		hink-e075a12,vcom-uv=3000001 hink-e075a12,controller=uc8253 hink-e075a12,tricolour-otp \
		hink-e075a12 hink-e075a12 epd5in65f,no-reset epd13in3e || return
	fdtput -d board.dtb "/bridge/$(fdtget -l board.dtb /bridge | grep spi- | sort | tail -n 1)/display@0" select-gpios
	fdtput -d board.dtb /bridge/spi-0/display@6 busy-gpios
	fdtput board.dtb /bridge/spi-0/display@7 colour
	validate_board 2>&1 | tee faults
	# A newer dt-schema does not name a property that is forbidden.
	for fault in 0.*rotation {1,4,5}'.*False schema' 2.*reset-assert-us 3.*vcom-microvolt \
		6.*busy-gpios 7.*colour "[0-9].*'reset-gpios' is a required" "0.*'select-gpios' is a required"; do
		grep -q "display@$fault" faults || { echo "missed: $fault" && return 1; }
	done
}

lists_every_panel() {
	diff <(compatibles) <(sed -n '/^  compatible:/,/^$/s/^ *- //p' "$binding" | sort)
}

linux=6.1
if [[ $host_suite == trixie ]]; then
	need devicetree-trixie && backport=$(cached dt-schema fetch_dt_schema) || exit
	export PATH=$backport/usr/bin:$PATH PYTHONPATH=$backport/usr/lib/python3/dist-packages
	linux=6.12
else
	need devicetree || exit
fi
cp -r "$(cached "kernel-bindings-$linux" fetch_kernel_bindings "$linux")" schemas
cp "$binding" schemas/display
dt-mk-schema -j schemas >schemas.json 2>/dev/null

check "the binding is a valid schema" quietly dt-doc-validate -u schemas schemas/display/holitech*
check "its example passes" example_passes
check "what the overlay makes passes" overlay_passes
check "wrong and missing properties fail" faults_are_named
check "it names the driver's panels" lists_every_panel
finish
