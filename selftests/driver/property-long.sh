#!/bin/sh
# SPDX-License-Identifier: MIT
# slow: many more rounds of the property test, with another seed
# kernels: 6.1 6.12
# boot: --program driver-property $(driver/support/every-reading)
exec driver-property 8 2
