# SPDX-License-Identifier: MIT
# shellcheck shell=sh
# Every name that the driver has. Linux has room for 32 framebuffers, so this takes several boots.
#
# boot: --program driver-catalogue --timeout 3600 $(driver/support/every-name 1 8)
# boot: --program driver-catalogue --timeout 3600 $(driver/support/every-name 2 8)
# boot: --program driver-catalogue --timeout 3600 $(driver/support/every-name 3 8)
# boot: --program driver-catalogue --timeout 3600 $(driver/support/every-name 4 8)
# boot: --program driver-catalogue --timeout 3600 $(driver/support/every-name 5 8)
# boot: --program driver-catalogue --timeout 3600 $(driver/support/every-name 6 8)
# boot: --program driver-catalogue --timeout 3600 $(driver/support/every-name 7 8)
# boot: --program driver-catalogue --timeout 3600 $(driver/support/every-name 8 8)
# kernels: 6.12
# slow: over 200 panels
exec driver-catalogue part
