#!/bin/bash
# SPDX-License-Identifier: MIT
# shellcheck disable=SC2317 # The functions are called through check.
# The manual pages, the completion, and the release's number wherever it must be spelt out.
# shellcheck source=tools/tests/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
"$root/tools/scripts/need" manual >&2

render() { groff -man -ww -Tascii -P-cbou -rLL=300n "$1"; }

pages_match_help() {
	local page command word
	for page in pages/*.1; do
		read -ra command <<<"$(basename "$page" .1 | tr - ' ')"
		render "$page" >text 2>warnings && ! grep . warnings && "${command[@]}" --help >help || return
		while read -r word; do
			grep -qF -- "$word" text || { echo "$page lacks: $word" && return 1; }
		done < <(grep -o -- '--[a-z-]\+' help && sed '1,/^Examples:/d' help)
	done
}

# offers 'WORDS' TYPED...
offers() {
	local COMP_WORDS=(epaper "${@:2}") COMP_CWORD=$(($# - 1)) COMPREPLY
	_epaper epaper "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
	echo "offered: ${COMPREPLY[*]}"
	[[ ${COMPREPLY[*]} == "$1" ]]
}

check "the manual is written" epaper manual pages
check "a nested command has its page" test -s pages/epaper-settings-save.1
check "each page is clean roff, with the options and examples of --help" pages_match_help
# shellcheck source=/dev/null
. pages/epaper.bash
check "completes a command" offers 'set settings setup' se
check "completes a nested command" offers 'forget restore save' settings ''
check "completes an option" offers '--rotation' setup --inky --rot
check "completes a value" offers 'hink-e0213a167 hink-e027a16' convert a.png --panel hink-e02
check "completes a value after =" offers 'full fast' show --mode = f
check "leaves files to Bash" offers '' show ''

version=$(epaper --version | cut -d' ' -f2)
check "dkms.conf has the release" grep -x "PACKAGE_VERSION=\"$version\"" "$root/dkms.conf"
check "debian/changelog has the release" grep -F "($version)" <(head -n1 "$root/debian/changelog")
finish
