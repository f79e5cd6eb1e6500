#!/bin/sh
# SPDX-License-Identifier: MIT
# slow: waits out the driver's real time limits, which reach two minutes
# boot: --program driver-faults --panel={hink-{e075a12,e0154a79,e027a16,e0213a167,e037a39},gdey{0154d67,037t03}} \
#       --panel=gdey{0154d67,037t03},no-reset
exec driver-faults limits
