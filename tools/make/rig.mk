# SPDX-License-Identifier: MIT
# make demo [PANEL=name] [PICTURE=file]

.PHONY: demo

# Through the environment, and unexpanded, so that any file name arrives as it was typed.
demo: export DEMO_PANEL := $(or $(value PANEL),hink-e037a39)
demo: export DEMO_PICTURE := $(value PICTURE)
unexport PANEL PICTURE

demo:
	@selftests/rig/demo "$$DEMO_PANEL" "$$DEMO_PICTURE"
