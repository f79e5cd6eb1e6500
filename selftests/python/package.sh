# SPDX-License-Identifier: MIT
# shellcheck shell=sh
# The Python package, and programs for vendors' libraries, on the real driver.
#
# boot: --panel epd2in13-v4 --panel inky-phat-red,rotation=90 --packages 'python3 python3-pil'
# slow: it fetches Python
# kernels: 6.12
# shellcheck source=selftests/harness/selftest.sh
. /src/selftests/harness/selftest.sh

export PYTHONPATH=/src/tools/python:/src/tools/python/tests PYTHONPYCACHEPREFIX=/tmp/python
check "tools/python/tests/test_display.py" python3 -m unittest test_display
finish
