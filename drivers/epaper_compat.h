/* SPDX-License-Identifier: GPL-2.0-only */
/* Differences between the kernels that we build for. */
#ifndef EPAPER_COMPAT_H
#define EPAPER_COMPAT_H

#define EPAPER_DRIVER_DATE .date = "20261221",

#endif
