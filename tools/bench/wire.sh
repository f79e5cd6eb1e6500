#!/bin/bash
# SPDX-License-Identifier: MIT
# What an update costs on the wire, and its client. docs/wire-figures.md explains the columns.
set -euo pipefail
cd "$(dirname "$0")/../.."
export EPAPER_TEST_DATA=${EPAPER_TEST_DATA:-../shared}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

selftests/vm --virtual-time --timeout 900 --program bench-wire --dir "$scratch" \
	--panel=hink-e075a12{,\,fast} --panel=hink-e0154a79 --panel=hink-e027a16{,\,fast} \
	--panel=hink-e0213a167{,\,fast\,vcom-uv=1500000} --panel={hink-e037a39,gdey0154d67,gdey037t03} \
	--panel={epd2in13-v4,epd2in13-v3,epd7in5-v2,epd7in5b-v2,epd7in3e} \
	--panel={gdey0154d67,gdey037t03,epd2in13-v4},real-time -- bench-wire
