#!/bin/bash
# SPDX-License-Identifier: MIT
# The kernel's instructions for one commit of a whole frame. docs/reference.md has the figures.
set -euo pipefail
cd "$(dirname "$0")/../.."
export EPAPER_TEST_DATA=${EPAPER_TEST_DATA:-../shared}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

selftests/vm --virtual-time --timeout 900 --program bench-conversion --dir "$scratch" \
	--panel={epd13in3e,epd7in3f,epd7in5b-v2,epd7in5-v2} -- bench-conversion
