# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# For tests of the command. Source this, call the checks, and end with `finish`.
# Tests run in a scratch folder, with build/epaper on the path.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../../.." && pwd)
EPAPER_TEST_DATA=$(cd "$root" && realpath -m "${EPAPER_TEST_DATA:-../shared}")
export EPAPER_TEST_DATA PATH="$root/build:$PATH"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch" || exit 1
tap_count=0
tap_failed=0

# check NAME COMMAND...: passes if the command succeeds.
check() {
	local name=$1
	shift
	tap_count=$((tap_count + 1))
	if "$@" >"$scratch/.log" 2>&1; then
		echo "ok $tap_count - $name"
	else
		echo "not ok $tap_count - $name"
		sed 's/^/# /' "$scratch/.log"
		tap_failed=1
	fi
}

# skip NAME REASON
skip() {
	tap_count=$((tap_count + 1))
	echo "ok $tap_count - $1 # SKIP $2"
}

# exits STATUS PATTERN COMMAND...: the command ends so, and its output matches the regex.
exits() {
	local wanted=$1 pattern=$2 output status=0
	shift 2
	output=$("$@" 2>&1) || status=$?
	printf 'status %s: %s\n' "$status" "$output"
	[ "$status" = "$wanted" ] && grep -Eq -- "$pattern" <<<"$output"
}

finish() {
	echo "1..$tap_count"
	return "$tap_failed"
}
