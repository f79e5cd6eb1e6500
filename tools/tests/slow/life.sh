#!/bin/bash
# SPDX-License-Identifier: MIT
# shellcheck disable=SC2317 # The functions are called through check.
# A million refreshes through the engine and the simulator, built for speed.
# shellcheck source=tools/tests/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
"$root/tools/scripts/need" build test >&2

out=$root/build/life

lives() {
	cmake -S "$root/tools" -B "$out" -G Ninja -DEPAPER_TESTS=ON -DCMAKE_BUILD_TYPE=Release \
		-DCMAKE_CXX_FLAGS_RELEASE='-O2 -DNDEBUG' \
		-DCMAKE_CXX_COMPILER_LAUNCHER="$(command -v ccache)" >/dev/null &&
		ninja --quiet -C "$out" -j"${JOBS:-$(nproc)}" test-driver &&
		EPAPER_REFRESHES=1000000 "$out/test-driver" --no-intro --test-case='a long life*' >life.log
}

check "a million refreshes with faults cause no finding" lives
grep -vE '^(not )?ok |^1\.\.' life.log | sed 's/^[^#]/# &/'
finish
