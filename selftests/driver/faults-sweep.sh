#!/bin/sh
# SPDX-License-Identifier: MIT
# slow: the SPI error at every transfer, with reads, register waveforms and unusual boards
# boot: --program driver-faults --timeout 7200 --panel hink-e075a12,fast,read \
#       --panel hink-e0154a79,fast,read,reading=swap --panel hink-e027a16,fast,read,vcom-uv=1500000 \
#       --panel hink-e0213a167,fast,vcom-uv=1500000,three-wire,reading=swap --panel hink-e0213a167,no-reset \
#       --panel hink-e037a39,fast,vcom-uv=1500000,read,reading=uc8171c --panel gdey0154d67,no-reset \
#       --panel gdey037t03,read,reading=swap
exec driver-faults sweep
