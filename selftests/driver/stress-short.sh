#!/bin/sh
# SPDX-License-Identifier: MIT
# slow: a short stress run for the stock kernels, whose fbdev code differs
# kernels: 6.1 6.12
# boot: --program driver-stress --panel gdey0154d67,read --panel gdey037t03,reading=swap,vcom-uv=1500000 \
#       --panel hink-e0154a79,fast,read,rotation=90 --panel hink-e0213a167,fast,vcom-uv=1500000,three-wire
exec driver-stress 1000 40
