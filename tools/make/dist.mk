# SPDX-License-Identifier: MIT
# make install|uninstall [PREFIX=/usr/local] [DESTDIR=]
# make deb [ARCH='arm64 armhf']

.PHONY: installable install uninstall deb

installable: tools
	@$(NEED) install
	@$(call build,build/host,installable)

install uninstall:
	@tools/dist/install $@

# An ARCH in the environment is a kernel's, and none of our business.
deb:
	@tools/dist/deb $(if $(filter command line,$(origin ARCH)),$(ARCH))
