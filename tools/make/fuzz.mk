# SPDX-License-Identifier: MIT
# make fuzz [FUZZ="trace ..."] [FUZZ_SECONDS=600]
.PHONY: fuzz

FUZZ ?= $(basename $(notdir $(wildcard tools/fuzz/*.cpp)))
FUZZ_SECONDS ?= 600
FUZZ_FLAGS := -O1 -g1 -fsanitize=fuzzer-no-link

fuzz:
	@$(NEED) build fuzz
	@$(call configure,build/fuzz,-DEPAPER_SANITIZE=ON -DCMAKE_C_COMPILER=clang \
		-DCMAKE_CXX_COMPILER=clang++ -DCMAKE_C_FLAGS='$(FUZZ_FLAGS)' -DCMAKE_CXX_FLAGS='$(FUZZ_FLAGS)')
	@$(call build,build/fuzz,$(addprefix fuzz-,$(FUZZ)))
	@tools/fuzz/run build/fuzz $(FUZZ_SECONDS) $(FUZZ)
