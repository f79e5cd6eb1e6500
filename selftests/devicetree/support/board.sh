# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# Sets up a scratch folder in which the shipped overlay can be applied without booting.
here=$(dirname "$(realpath "${BASH_SOURCE[0]}")")
# shellcheck source=selftests/rig/cache.sh
. "$here/../../rig/cache.sh"
# shellcheck source=tools/tests/support/tap.sh
. "$top/tools/tests/support/tap.sh"

sysroot=$("$rig/tree")
"$rig/build" . rig-board || exit
echo '/dts-v1/; / { compatible = "brcm,bcm2835"; };' | cat - "$rig/board.dts" | dtc -q -@ -o base.dtb
dtc -q -@ -o epaper.dtbo "$top/dt-bindings/epaper-overlay.dts"

# apply PANEL[,PARAMETER...]...: writes board.dtb.
apply() { emulate ./rig-board base.dtb epaper.dtbo shipped . "$@"; }

# The compatible strings in the driver's table.
compatibles() {
	sed -n 's/^EPAPER_PANEL("\(.*\)", "\(.*\)",/\1,\2/p' "$top"/drivers/panels/*.def | sort
}
