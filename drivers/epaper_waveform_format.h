/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The compiled waveform file, shared by the driver and the tools.
 *
 *	header | entry | its tables | entry | its tables | ...
 *
 * An entry is one waveform for one range of temperatures. It holds table bytes
 * and register codes but no opcode: the driver alone decides what is sent.
 */
#ifndef EPAPER_WAVEFORM_FORMAT_H
#define EPAPER_WAVEFORM_FORMAT_H

#include <linux/types.h>

#define EPAPER_WAVEFORM_MAGIC		"EPWF"
#define EPAPER_WAVEFORM_VERSION		1
#define EPAPER_WAVEFORM_MAX_ENTRIES	32
#define EPAPER_WAVEFORM_MAX_SIZE	131072
#define EPAPER_WAVEFORM_MIN_CELSIUS	(-40)
#define EPAPER_WAVEFORM_MAX_CELSIUS	85

/**
 * struct epaper_waveform_header - start of the file
 * @magic: EPAPER_WAVEFORM_MAGIC, without its NUL
 * @crc: CRC-32 (as in zlib) of everything after this field
 * @version: EPAPER_WAVEFORM_VERSION
 * @chip: enum epaper_chip_id
 * @entries: 1 to EPAPER_WAVEFORM_MAX_ENTRIES
 * @size: of the whole file
 */
struct epaper_waveform_header {
	__u8 magic[4];
	__le32 crc;
	__le16 version;
	__u8 chip;
	__u8 entries;
	__le32 size;
};

enum epaper_waveform_kind {
	/* Drives every pixel to its ink, whatever the glass showed. */
	EPAPER_WAVEFORM_FULL,
	/* Flash-free, black and white; relies on the old picture. */
	EPAPER_WAVEFORM_FAST,
};

/* Which codes an entry sets. The rest are zero, and mean the factory's or the chip's value. */
#define EPAPER_WAVEFORM_HAS_GATE	0x01
#define EPAPER_WAVEFORM_HAS_SOURCE	0x02	/* vsh and vsl */
#define EPAPER_WAVEFORM_HAS_ACCENT	0x04
#define EPAPER_WAVEFORM_HAS_VCOM	0x08

/*
 * The tables that follow an entry, each padded to its full size:
 *
 * SSD1681		153 bytes: register 32
 * UC8159c		220 + 2 x 260 + 200: VCOM, black, white, gates
 * others, two inks	5 x 42: VCOM, white to white, black to white,
 *			white to black, black to black
 * others, three inks	4 x 56 (UC8171c: 4 x 60): VCOM, accent, white, black
 *
 * The SSD1681's four source rows are black to black, black to white, white to
 * black and white to white; with three inks, black, white, accent and accent.
 */

/**
 * struct epaper_waveform_entry - one waveform; codes are the chip's own
 * @kind: enum epaper_waveform_kind
 * @inks: 2, or 3 for a full waveform that drives the accent too
 * @min_celsius: inclusive; entries of one kind must not overlap
 * @max_celsius: inclusive
 * @flags: EPAPER_WAVEFORM_HAS_*
 * @rate: frame rate; the SSD1681, whose table holds rates, takes its end option here
 * @gate: gate voltage; on UC chips, the whole second byte of the power setting
 * @vsh: positive source rail, which drives to black
 * @vsl: negative source rail, which drives to white
 * @accent: low positive rail (VSH2, VSHR, VDHR); on the UC8159c, both low rails
 * @vcom: common electrode
 * @reserved: zero
 * @table_size: bytes that follow
 */
struct epaper_waveform_entry {
	__u8 kind;
	__u8 inks;
	__s8 min_celsius, max_celsius;
	__u8 flags;
	__u8 rate;
	__u8 gate, vsh, vsl, accent, vcom;
	__u8 reserved[3];
	__le16 table_size;
};

#endif
