/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What sets each chip apart from others with the same commands. lut.h has their waveforms. */
#ifndef EPAPER_CHIPS_MODELS_H
#define EPAPER_CHIPS_MODELS_H

#include "../epaper_panel.h"

enum epaper_family {
	EPAPER_FAMILY_TWO_PLANES,
	EPAPER_FAMILY_ONE_PLANE,
	EPAPER_FAMILY_SOLOMON,
};

/* The layout of the register with border and polarity, on the chips with two planes. */
enum epaper_interval {
	EPAPER_INTERVAL_ONE_BYTE,
	EPAPER_INTERVAL_TWO_BYTES,
	/* Only what means the same in both of those. */
	EPAPER_INTERVAL_EITHER,
	/* Not known, so only &epaper_model.intervals are sent. */
	EPAPER_INTERVAL_FIXED,
};

/* What a board that can read may ask. */
#define EPAPER_READS_TEMPERATURE	0x01
#define EPAPER_READS_SUPPLY		0x02
#define EPAPER_READS_GLASS		0x04
#define EPAPER_READS_USER_ID		0x08

/* It takes a temperature in place of its sensor's. */
#define EPAPER_MODEL_TAKES_TEMPERATURE	0x0001
#define EPAPER_MODEL_SENSES_POWERED	0x0002
/* Chip select has to rise after every byte. */
#define EPAPER_MODEL_BYTEWISE		0x0004
/* No form of window is known to work on it. */
#define EPAPER_MODEL_NO_WINDOW		0x0008
/* Its planes may swap roles after a refresh, until a soft reset. */
#define EPAPER_MODEL_CROSSES_PLANES	0x0010
/* It has only the black and white mode, and no bit to choose it. */
#define EPAPER_MODEL_TWO_INKS_ONLY	0x0020
/* Refresh and power off take a parameter. */
#define EPAPER_MODEL_TRIGGER_BYTES	0x0040
/* One command writes two RAMs by turns, so the old picture cannot be sent. */
#define EPAPER_MODEL_HIDDEN_OLD_PLANE	0x0080
/* Its border can follow the tables of a third ink only if told to. */
#define EPAPER_MODEL_BORDER_FOLLOWS	0x0100
/* Tables for two inks or greys play only in display mode 2. */
#define EPAPER_MODEL_TABLES_IN_MODE_2	0x0200
/* The only deep sleep is the one that loses RAM. */
#define EPAPER_MODEL_SLEEPS_DEEPEST	0x0400

struct epaper_opcodes {
	const __u8 *list;
	__u8 count;
};

/**
 * struct epaper_model - one chip
 * @name: lower case
 * @family: its command set
 * @banned: opcodes that program OTP, prepare for that, or open the waveform flash
 * @banned_in_pair: the same for a pair that shares its chip select, if that is known
 * @max_write_hz: clock
 * @source_bytes: of an X address or a width; on Solomon's chips, two of them count pixels
 * @gate_bytes: of a Y address or a height
 * @interval: the layout of that register
 * @intervals: for EPAPER_INTERVAL_FIXED: its value in a full refresh, and in a flash-free one
 * @planes: the white plane and the accent's, where they are not plain bits
 * @reads: EPAPER_READS_*; 0 if nothing is known to be readable
 * @revision_size: bytes of its revision
 * @fraction_bits: of a degree, in the second byte of a temperature
 * @flags: EPAPER_MODEL_*
 */
struct epaper_model {
	const char *name;
	enum epaper_family family;
	struct epaper_opcodes banned, banned_in_pair;
	__u32 max_write_hz;
	__u8 source_bytes, gate_bytes;
	enum epaper_interval interval;
	__u8 intervals[2];
	const struct epaper_coding *planes;
	__u8 reads;
	__u8 revision_size;
	__u8 fraction_bits;
	__u16 flags;
};

/* By enum epaper_chip_id. */
extern const struct epaper_model epaper_models[];

#endif
