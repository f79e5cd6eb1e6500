# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# Boots an overlay from `epaper overlay`, with Debian's udev and our rules.
#
# host: writes the overlay first
set -euo pipefail
# shellcheck source=selftests/rig/cache.sh
. "$(dirname "$0")/../rig/cache.sh"

work=$top/build/selftests/system/udev
mkdir -p "$work/root/etc/udev/rules.d"
sed 's|@bindir@|/usr/bin|' "$top/tools/dist/60-epaper.rules.in" >"$work/root/etc/udev/rules.d/60-epaper.rules"
emulate "$top/build/arm64/epaper" overlay --panel hink-e0213a167 --bus spi0 --cs 1 --disable spidev1 \
	--dc-pin gpio:40 --reset-pin gpio:41 --busy-pin gpio:42 --rotation 180 --vcom-uv 1500000 \
	-o "$work/panel.dts"

# udev is the same on every kernel, so the last one will do.
"$top/selftests/vm" --kernel "${EPAPER_KERNELS##* }" --timeout 900 --overlay "$work/panel.dts" \
	--panel hink-e0213a167 --packages udev --root "$work/root" --dir "$work" \
	-- sh /src/selftests/system/guest/udev.sh
