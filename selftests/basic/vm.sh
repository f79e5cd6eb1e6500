# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# selftests/vm keeps its promises, and above all fails when it should.
#
# host: it calls selftests/vm as a user would
# shellcheck source=tools/tests/support/tap.sh
. "$(dirname "$0")/../../tools/tests/support/tap.sh"

vm() { "$root/selftests/vm" --timeout 600 "$@"; }
panel=(--panel hink-e0213a167)

keeps_text() {
	# shellcheck disable=SC2016 # None of this may be expanded.
	local words=('' "it's" '$(id) `id` $HOME' '* "two"  words\ ' $'new\nline' '--help' 'é')
	local folder="a folder, with 'marks' & é" status=0
	mkdir "$folder"
	echo given >"$folder/input"
	# shellcheck disable=SC2016
	vm "${panel[@]}" --panel gdey0154d67 --dir "$folder" -- sh -c \
		'printf "%s\0" "$@"; echo aside >/dev/stderr; cp "$0/input" output; epaper clear; exit 7' \
		"$PWD/$folder" "${words[@]}" >out 2>errors || status=$?
	cat errors
	[[ $status == 7 && $(tail -n1 errors) == aside && $(<"$folder/output") == given ]] &&
		cmp out <(printf '%s\0' "${words[@]}") &&
		[[ $(grep '^cmd' "$folder/wire.trace" | tail -n1) == 'cmd 07' ]] &&
		ls "$folder"/{glass.png,glass-1.png,wire-1.trace}
}

# Through spidev, the 9-bit word for a0, which starts programming the simulated chip's OTP.
program_otp='rigctl unbind && rigctl unseen-reset && cd /sys/bus/spi &&
	echo spidev >devices/spi0.0/driver_override &&
	echo spi0.0 >drivers_probe && printf "\120\0" >/dev/spidev0.0'

check "--help shows an example" exits 0 'Example' vm --help
check "a missing command is a wrong call" exits 2 'command' vm "${panel[@]}" --dir .
check "an unknown kernel lists the known ones" exits 2 '6.1, 6.12' vm --kernel 5 "${panel[@]}" --dir . -- true
check "an unknown panel gets the nearest names" exits 2 'hink-e075a12' vm --panel hink-e075a1 --dir . -- true
check "an unknown fault lists the known ones" exits 2 'busy-stuck' vm --panel gdey037t03,fault=x --dir . -- true
check "arguments, output, files and the exit status pass unchanged" keeps_text
check "a simulator finding fails the run" exits 1 'panel 0 .*error:' \
	vm --panel hink-e0213a167,three-wire --dir . -- sh -c "$program_otp"
check "a kernel warning fails the run, even after a power-off" exits 1 '^vm: the kernel warned' \
	vm "${panel[@]}" --dir off -- sh -c 'echo "<4>WARNING: planted" >/dev/kmsg; poweroff -f'
check "a power-off leaves the results" ls off/glass.png off/wire.trace
finish
