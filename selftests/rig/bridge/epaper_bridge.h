/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The protocol of /dev/epaper-bridge. One process reads a request, followed by
 * any bytes sent, and writes back an __s32, followed by any bytes to receive.
 * The number is a line's level, zero, or a negative errno.
 */
#ifndef EPAPER_BRIDGE_H
#define EPAPER_BRIDGE_H

#include <linux/types.h>

#define BRIDGE_LINES		256
/* Linux 6.12 allows no more chip selects on a controller. */
#define BRIDGE_CHIP_SELECTS	16
/* As on a Raspberry Pi. */
#define BRIDGE_MAX_TRANSFER	65532

enum bridge_kind {
	BRIDGE_LINE_LOW,
	BRIDGE_LINE_HIGH,
	BRIDGE_LINE_GET,
	BRIDGE_PULL_UP,
	BRIDGE_PULL_DOWN,
	BRIDGE_PULL_NONE,
	BRIDGE_SEND,
	BRIDGE_RECEIVE,
	/* Every device on the buses has been shut down. The machine goes off after the reply. */
	BRIDGE_SHUTDOWN,
};

struct bridge_request {
	__u64 time_ns;		/* CLOCK_MONOTONIC */
	__u32 kind;
	__u32 target;		/* a line, or bus * BRIDGE_CHIP_SELECTS + chip select */
	__u32 length;		/* in bytes; a 9-bit word takes two */
	__u32 hertz;
	__u32 bits_per_word;
	__u32 newly_selected;	/* chip select has been inactive since the last transfer */
};

#endif
