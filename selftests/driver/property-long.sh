#!/bin/sh
# SPDX-License-Identifier: MIT
# slow: many more rounds of the property test, with another seed
# boot: --program driver-property $(driver/support/every-reading)
exec driver-property 8 2
