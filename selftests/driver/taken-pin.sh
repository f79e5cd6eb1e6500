# SPDX-License-Identifier: MIT
# shellcheck shell=sh
# A pin that the first panel holds fails the probe of the others. Kernels with CONFIG_GPIO_SHARED
# hand such a line to both instead.
#
# kernels: 6.1 6.12 debug
# boot: --panel gdey0154d67 --panel gdey0154d67 --property 'busy-gpios = <&gpio 24 0>' \
#       --panel gdey0154d67 --property 'reset-gpios = <&gpio 17 1>'
# shellcheck source=selftests/harness/selftest.sh
. /src/selftests/harness/selftest.sh

# is_refused PANEL PROPERTY
is_refused() {
	[ ! -e "/sys/bus/spi/devices/spi0.$1/driver" ]
	[ "$(rigctl -p "$1" status transfers)" = 0 ]
	dmesg | grep -E "spi0.$1: error -(EBUSY|16): .*$2"
}

check "a BUSY pin that is taken is named" is_refused 1 busy-gpios
check "so is a reset pin" is_refused 2 reset-gpios
finish
