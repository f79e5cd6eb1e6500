# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# What the rig's scripts share: the cache, and an apt of their own for Debian's arm64 packages.

rig=$(dirname "$(realpath "${BASH_SOURCE[0]}")")
top=${rig%/selftests/rig}
cache=${XDG_CACHE_HOME:-$HOME/.cache}/epaper-drm
# The cross compiler's programs need the libraries of its own release, so the guest runs that too.
host_suite=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)

say() { echo "${0##*/}: $*" >&2; }
die() { say "$@" && exit 1; }
wrong_call() { say "$@" && exit 2; }

# Installs a group of host packages, keeping standard output for the caller's answer.
need() { "$top/tools/scripts/need" "$@" >&2; }

# A short name for the text on standard input.
digest() { sha256sum | cut -c1-12; }

# The lines of list files, without comments.
listed() { sed -e 's/[[:space:]]*#.*//' -e '/^$/d' "$@"; }

# cached NAME COMMAND...: prints the folder NAME of the cache. COMMAND, run in the empty folder,
# fills it first if no earlier run did. A finished folder never changes, so readers need no lock.
cached() {
	local folder=$cache/$1
	shift
	if [[ ! -e $folder/.complete ]]; then
		mkdir -p "$cache"
		(
			flock 9
			[[ ! -e $folder/.complete ]] || exit 0
			rm -rf "$folder"
			mkdir "$folder"
			cd "$folder" || exit
			"$@" >&2
			touch "$folder/.complete"
		) 9>"$folder.lock"
	fi
	echo "$folder"
}

# debian_sources [SUITE]: the host's own mirrors, for its release or for SUITE, as lines of a sources.list.
debian_sources() {
	# shellcheck disable=SC2016 # apt expands these
	apt-get indextargets --no-release-info --format '$(REPO_URI) $(RELEASE) $(COMPONENT)' |
		awk -v own="^($host_suite|(old)?stable)(-updates|-security)?$" -v suite="${1:-$host_suite}" '
			$2 ~ own && $3 == "main" && !(suite ~ /-/ && $2 ~ /-/) {
				sub(/^[a-z]+/, suite, $2)
				print "deb", $0
			}' | sort -u
}

# private_apt [ARCHITECTURE SUITE]: points apt at fresh lists in ./apt, where nothing is installed.
# The host's state is untouched. The default is the guest's: arm64 and the host's release.
private_apt() {
	local apt=$PWD/apt architecture=${1:-arm64}
	mkdir -p "$apt"/{lists,archives}/partial "$apt/none"
	touch "$apt/status"
	debian_sources "${2-}" >"$apt/sources.list"
	[[ -s $apt/sources.list ]] || die "this needs Debian 12 or 13, but apt has no source for '$host_suite'"
	apt_options=(
		-o "APT::Architecture=$architecture" -o "APT::Architectures=$architecture,$(dpkg --print-architecture)"
		-o APT::Install-Recommends=false -o "APT::Sandbox::User=$(id -un)"
		-o Acquire::Retries=3 -o Acquire::Languages=none -o Debug::NoLocking=true
		-o "Dir::State=$apt" -o "Dir::State::status=$apt/status"
		-o "Dir::Cache=$apt" -o Dir::Cache::pkgcache=pkgcache.bin
		-o "Dir::Etc::sourcelist=$apt/sources.list" -o "Dir::Etc::sourceparts=$apt/none"
	)
	guest_apt get update -qq --error-on=any
}

# guest_apt get|cache ARGUMENT...
guest_apt() { "apt-$1" "${apt_options[@]}" "${@:2}"; }

# Unpacks all that the private apt has downloaded into the current folder, and removes that apt.
unpack_downloads() {
	local folder
	find apt/archives -name '*.deb' -print0 | xargs -0 -P "$(nproc)" -I{} dpkg-deb -x {} .
	rm -rf apt
	# From Debian 13 on, packages count on these links.
	for folder in bin lib sbin; do
		[[ -e $folder || ! -e usr/$folder ]] || ln -s "usr/$folder" "$folder"
	done
}

# An absolute link would lead the cross linker out of the tree.
make_links_relative() {
	local link
	find . -type l -lname '/*' -print0 | while read -r -d '' link; do
		ln -sfn "$(realpath -ms --relative-to="${link%/*}" ".$(readlink "$link")")" "$link"
	done
}

# emulate PROGRAM ARGUMENT...: runs an arm64 program on the host, with the guest's libraries.
# Naming them to the loader spares qemu's -L, which would redirect the program's own files too.
emulate() {
	: "${sysroot:=$("$rig/tree")}"
	qemu-aarch64 -cpu cortex-a53 "$sysroot/lib/ld-linux-aarch64.so.1" \
		--library-path "$sysroot/lib/aarch64-linux-gnu:$sysroot/usr/lib/aarch64-linux-gnu" "$@"
}
