#!/bin/bash
# SPDX-License-Identifier: MIT
# shellcheck disable=SC2317 # The functions are called through check.
# The Python package, installed outside the checkout and without a network.
# shellcheck source=tools/tests/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"

unset PYTHONPATH
export PYTHONDONTWRITEBYTECODE=1 PIP_NO_INDEX=1 PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1
mkdir -p clone/tools
cp -r "$root/tools/python" clone/tools

# installs FOLDER SOURCE: into a virtual environment that borrows Debian's pip and Pillow.
installs() {
	/usr/bin/python3 -m venv --without-pip --system-site-packages "$1" &&
		"$1/bin/python" -m pip install --ignore-installed --no-build-isolation "$2" &&
		"$1/bin/python" -c 'import epaper.run; print(epaper.run.__file__)' | grep -F "$scratch/$1/"
}

from_git() {
	local git=(git -C clone -c user.name=test -c user.email=test -c commit.gpgsign=false)
	"${git[@]}" init -q && "${git[@]}" add . && "${git[@]}" commit -qm test &&
		installs git "git+file://$scratch/clone#subdirectory=tools/python"
}

from_a_wheel() {
	/usr/bin/python3 -m pip wheel --no-build-isolation clone/tools/python &&
		installs wheel epaper-*-py3-none-any.whl && ls wheel/lib/*/site-packages/epaper/py.typed
}

# passes FOLDER TEST
passes() { PYTHONPATH=$root/tools/python/tests "$1/bin/python" -m unittest "$2"; }

check "pip installs it from a git URL" from_git
check "it builds a wheel of pure Python, which installs" from_a_wheel
check "from git, it runs a program" passes git test_vendors.Run
check "from the wheel, it converts pictures" passes wheel test_pictures
check "from the wheel, it stands in for waveshare_epd" passes wheel test_vendors.Waveshare
check "from the wheel, it stands in for inky" passes wheel test_vendors.Inky
finish
