# SPDX-License-Identifier: MIT
.PHONY: builtin-waveforms

# Rewrites the driver's own fast waveforms after a change to the generator.
builtin-waveforms: configure-host
	@$(call build,build/host,write-builtin-waveforms)
	build/host/write-builtin-waveforms drivers/epaper_waveform_builtin.c
