/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The commands that a panel gets. Its settings are those of the driver that it
 * follows, in that order. Addressing, windows, polarity, border and power are
 * left to the files in chips/.
 */
#ifndef EPAPER_DRIVE_H
#define EPAPER_DRIVE_H

#include "epaper_panel.h"

enum epaper_step_kind {
	EPAPER_STEP_END,
	/* An opcode and its parameters. */
	EPAPER_STEP_COMMAND,
	/* Until BUSY is idle. */
	EPAPER_STEP_WAIT,
	/* In tens of milliseconds. */
	EPAPER_STEP_DELAY,
	/* Which of two chips hear what follows: enum epaper_select. */
	EPAPER_STEP_SELECT,
	/* The command that gives the chip its panel's size. */
	EPAPER_STEP_SIZE,
	/* Solomon's chips: an update sequence that draws nothing. */
	EPAPER_STEP_SEQUENCE,
	/* The others: where the rails rise, if not just before the refresh. */
	EPAPER_STEP_POWER_ON,
	/*
	 * Where the picture goes, if not at the end. On Solomon's chips what follows comes after
	 * the tables too, and is for the row's own alone.
	 */
	EPAPER_STEP_PICTURE,
	/* In an ending: where the rails fall, if not at its end. */
	EPAPER_STEP_POWER_OFF,
};

enum epaper_select {
	EPAPER_SELECT_NONE,
	EPAPER_SELECT_FIRST,
	EPAPER_SELECT_SECOND,
	EPAPER_SELECT_BOTH,
};

struct epaper_step {
	__u8 kind;
	__u8 size;
	__u8 bytes[11];
};

/* It plays a register waveform, under the rails and the rate that its script sets. */
#define EPAPER_METHOD_TABLES		0x01
/* The rails are known to stay up from one such refresh to the next. */
#define EPAPER_METHOD_HOLDS_RAILS	0x02
/* A refresh of a window is started in window mode. */
#define EPAPER_METHOD_IN_WINDOW		0x04
/* It needs a reset to forget the script of another method. */
#define EPAPER_METHOD_RESTARTS		0x08
/* Solomon's update sequence keeps its power-on value, unless we have had to write another. */
#define EPAPER_METHOD_BARE_TRIGGER	0x10

/* What a full refresh in black and white has in the old plane. That picks the waveform's rows. */
enum epaper_old_plane {
	EPAPER_OLD_IS_NEW,
	/* What the glass shows, or white while that is not known. */
	EPAPER_OLD_IS_SHOWN,
	EPAPER_OLD_IS_WHITE,
	EPAPER_OLD_IS_BLACK,
	EPAPER_OLD_IS_OPPOSITE,
};

/**
 * struct epaper_method - one way to refresh a panel
 * @script: follows &epaper_drive.start; NULL if the panel lacks this method
 * @planes: for the factory's greys: the old plane, then the new
 * @trigger: Solomon's update sequence, or the parameter of a colour chip's refresh
 * @flags: EPAPER_METHOD_*
 */
struct epaper_method {
	const struct epaper_step *script;
	const struct epaper_coding *planes;
	__u8 trigger;
	__u8 flags;
};

/* How the second of two chips is reached. Each has half of every row. */
enum epaper_pairing {
	EPAPER_SINGLE,
	EPAPER_PAIR_BY_OPCODE,
	EPAPER_PAIR_BY_REGISTER,
	EPAPER_PAIR_BY_LINE,
};

/* The first row of RAM is the bottom of the picture. */
#define EPAPER_RAM_UPSIDE_DOWN		0x01
/* Rows of RAM alternate between the top and the bottom, moving inwards. */
#define EPAPER_RAM_FOLDED		0x02
/* That chip's rows run from right to left. */
#define EPAPER_RAM_MIRRORED(chip)	(0x04 << (chip))
#define EPAPER_RAM_FIRST_ON_THE_RIGHT	0x10

/**
 * struct epaper_ram - where the picture lies in the chips' RAM
 * @pairing: enum epaper_pairing
 * @flags: EPAPER_RAM_*
 * @first_column: of eight pixels
 * @first_row: the lowest
 * @sources: pixels in a row, where that is not the next multiple of eight
 */
struct epaper_ram {
	__u8 pairing;
	__u8 flags;
	__u8 first_column;
	__u16 first_row;
	__u16 sources;
};

/* Black and white glass whose factory waveform takes the second plane for a third ink. */
#define EPAPER_DRIVE_INK_PLANES		0x01
/* After power off, BUSY may stay active until the next reset. */
#define EPAPER_DRIVE_BUSY_STAYS		0x02

/**
 * struct epaper_drive - what panels that are driven alike share
 * @start: begins the script of every method, or NULL
 * @full: drives every pixel to its ink
 * @quick: the same in less time, under a false temperature
 * @fast: flash-free
 * @grey: four greys
 * @ending: goes with each power off, or NULL
 * @vendor_init: follows each reset if the owner asks for it, or NULL
 * @ram: how the glass is wired
 * @old_plane: enum epaper_old_plane, for @full and @quick
 * @flags: EPAPER_DRIVE_*
 */
struct epaper_drive {
	const struct epaper_step *start;
	struct epaper_method full, quick, fast, grey;
	const struct epaper_step *ending;
	const struct epaper_step *vendor_init;
	struct epaper_ram ram;
	__u8 old_plane;
	__u8 flags;
};

#endif
