# SPDX-License-Identifier: MIT
# make install|uninstall [PREFIX=/usr/local] [DESTDIR=]
# make deb [ARCH='arm64 armhf']

.PHONY: installable install uninstall deb panel-lists waveforms

installable: tools
	@$(NEED) install
	@$(call build,build/host,installable)

install uninstall:
	@tools/dist/install $@

# An ARCH in the environment is a kernel's, and none of our business.
deb:
	@tools/dist/deb $(if $(filter command line,$(origin ARCH)),$(ARCH))

# Rewrites the binding's list, the overlay's lookups and the manual's tables from the rows.
panel-lists: configure-host
	@$(call build,build/host,write-panel-lists)
	@build/host/write-panel-lists $(or $(LISTS_IN),.)

# Rewrites drivers/panels/waveforms.def from waveforms/. It is committed, so that DKMS needs no C++.
waveforms: tools
	@tools/dist/compile-waveforms build/epaper
