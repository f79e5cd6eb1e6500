# SPDX-License-Identifier: MIT
# shellcheck shell=sh
# For selftests in the guest's BusyBox shell. Source this, call the checks, and end with `finish`.

tap_count=0
tap_failed=0
tap_log=/tmp/.tap-log

# check NAME COMMAND...: passes if the command succeeds and leaves no simulator finding.
# A shell function runs in a subshell under `set -e`, so each of its lines is an assertion.
check() {
	tap_count=$((tap_count + 1))
	tap_name=$1
	shift
	(
		set -ex
		"$@"
	) >"$tap_log" 2>&1
	tap_status=$?
	rigctl all-findings >"$tap_log.findings"
	if [ "$tap_status" = 0 ] && [ ! -s "$tap_log.findings" ]; then
		echo "ok $tap_count - $tap_name"
	else
		echo "not ok $tap_count - $tap_name"
		tail -qn 30 "$tap_log" "$tap_log.findings" | sed 's/^/# /'
		tap_failed=1
	fi
}

# skip NAME REASON
skip() {
	tap_count=$((tap_count + 1))
	echo "ok $tap_count - $1 # SKIP $2"
}

# exits STATUS PATTERN COMMAND...: the command ends so, and its output matches the regex.
exits() (
	wanted=$1 pattern=$2 status=0
	shift 2
	output=$("$@" 2>&1) || status=$?
	[ "$status" = "$wanted" ] && printf '%s\n' "$output" | grep -Eq -- "$pattern"
)

# eventually COMMAND...: repeats the command until it succeeds, for up to $patience seconds.
eventually() (
	set +x
	end=$(($(date +%s) + ${patience:-120}))
	until "$@" 2>/dev/null; do
		[ "$(date +%s)" -lt "$end" ] || { "$@" && return 0 || return 1; }
		sleep 0.2
	done
)

# The numbers of the boot's panels, for rigctl -p.
panels() { seq 0 $(($(wc -l </rig/panels) - 1)); }

finish() {
	echo "1..$tap_count"
	return "$tap_failed"
}
