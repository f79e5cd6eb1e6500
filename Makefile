# SPDX-License-Identifier: MIT
# The front door. CMake builds tools/, Kbuild builds drivers/, and tools/make/ has the other targets.

# A job for each CPU, as far as the memory goes. With sanitizers, a compiler can take 600 MB.
JOB_MB := 600
tools installable: JOB_MB := 350
JOBS ?= $(shell awk -v cpus=$$(nproc) '/^MemTotal/ { fit = int($$2 / $(JOB_MB)000); \
	print (fit < 1 ? 1 : fit < cpus ? fit : cpus) }' /proc/meminfo)
KDIR ?= /lib/modules/$(shell uname -r)/build
NEED := tools/scripts/need
LAUNCHER := $(shell command -v ccache)

# A machine that can build the tests has the memory to compile faster.
SPARE_MEMORY := ON
quick test test-all: SPARE_MEMORY := OFF

# $(call configure,FOLDER,OPTIONS): sets up a build folder, once.
configure = test -f $(1)/build.ninja || cmake -S tools -B $(1) -G Ninja --log-level=WARNING \
	-DCMAKE_CXX_COMPILER_LAUNCHER=$(LAUNCHER) $(2)
# $(call build,FOLDER,TARGETS)
build = ninja -C $(1) -j$(JOBS) $(2)

.PHONY: tools module configure-host configure-check unit-tests unit lint test test-all quick bench clean

tools: configure-host
	@$(call build,build/host,epaper_command)
	@ln -sf host/epaper build/epaper

module:
	$(MAKE) -C $(KDIR) M=$(CURDIR) modules

configure-host:
	@$(NEED) build
	@$(call configure,build/host,-DCMAKE_BUILD_TYPE=Release -DCMAKE_CXX_FLAGS_RELEASE='-O2 -DNDEBUG' \
		-DEPAPER_SPARE_MEMORY=$(SPARE_MEMORY))

configure-check:
	@$(NEED) build test
	@$(call configure,build/check,-DEPAPER_TESTS=ON -DEPAPER_SELFTESTS=ON -DEPAPER_SANITIZE=ON \
		-DEPAPER_WERROR=ON -DCMAKE_CXX_FLAGS='-Og -g1' -DCMAKE_C_FLAGS='-O1 -g1')

unit-tests: configure-check
	@$(call build,build/check,unit-tests)

# One area of the unit tests, such as: make unit AREA=picture
unit: configure-check
	@$(call build,build/check,test-$(AREA))
	@build/check/test-$(AREA)

lint:
	@.ci/lint

quick: tools unit-tests
	@.ci/suites host

test: tools unit-tests
	@.ci/suites host rig $(ALSO)

test-all: tools unit-tests
	@.ci/suites host rig-all slow

bench: tools
	@set -e; for benchmark in tools/bench/*.sh; do $$benchmark; done

clean:
	rm -rf build

include $(wildcard tools/make/*.mk)
