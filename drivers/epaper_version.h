/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef EPAPER_VERSION_H
#define EPAPER_VERSION_H

/* The module, the tools and the build files all read the release from here. */
#define EPAPER_VERSION "1.2.0"

#endif
