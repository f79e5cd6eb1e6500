/* SPDX-License-Identifier: GPL-2.0-only */
/* What the device tree says about a panel and its board. */
#ifndef EPAPER_BOARD_H
#define EPAPER_BOARD_H

#include <linux/types.h>

#include "epaper_frame.h"
#include "epaper_panel.h"

/**
 * struct epaper_board - fixed at probe
 * @panel: row of the panel table
 * @chip: the controller, or EPAPER_CHIP_UNKNOWN
 * @mounting: rotation and mirrors
 * @firmware: waveform file to start with, or NULL
 * @vcom_mv: size of the panel's VCOM, or 0 if the owner gave none
 * @reset_us: length of the reset pulse
 * @has_reset: there is a reset line
 * @can_read: the host can read from the chip
 * @read_refused: the board is wired for that, but its SPI host has no half duplex
 * @console: the kernel's console may use the panel
 * @fast: go beyond the datasheet
 * @vendor_init: send the JD79651's undocumented registers
 * @tricolour_otp: B/W glass whose factory waveform is laid out for three inks
 * @timed_busy: BUSY may never become active, so each wait for it lasts to its limit
 */
struct epaper_board {
	const struct epaper_panel *panel;
	enum epaper_chip_id chip;
	struct epaper_mounting mounting;
	const char *firmware;
	unsigned int vcom_mv;
	unsigned int reset_us;
	bool has_reset;
	bool can_read;
	bool read_refused;
	bool console;
	bool fast;
	bool vendor_init;
	bool tricolour_otp;
	bool timed_busy;
};

struct device;

int epaper_board_read(struct epaper_board *board, struct device *dev,
		      const struct epaper_panel *panel);

#endif
