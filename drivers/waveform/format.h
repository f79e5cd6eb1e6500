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
	/* Drives every pixel to one of four greys. */
	EPAPER_WAVEFORM_GREY,
};

/* Which codes an entry sets. The rest are zero, and mean the panel's or the chip's value. */
#define EPAPER_WAVEFORM_HAS_GATE	0x01
#define EPAPER_WAVEFORM_HAS_SOURCE	0x02	/* vsh and vsl */
#define EPAPER_WAVEFORM_HAS_ACCENT	0x04
#define EPAPER_WAVEFORM_HAS_VCOM	0x08

/*
 * The bits that a grey waveform expects in the old and the new plane, on every chip. Inks 0 to 3
 * are black, white, dark and light, and have the bits 00, 11, 01 and 10.
 */
#define EPAPER_GREY_OLD(ink)	(0xa >> (ink) & 1)
#define EPAPER_GREY_NEW(ink)	(0x6 >> (ink) & 1)

/**
 * struct epaper_waveform_entry - one waveform; codes are the chip's own
 * @kind: enum epaper_waveform_kind
 * @inks: 2; 3 for a full waveform that drives the accent too; 4 for a grey one
 * @min_celsius: inclusive; entries of one kind must not overlap
 * @max_celsius: inclusive
 * @flags: EPAPER_WAVEFORM_HAS_*
 * @rate: frame rate. Where the tables hold that, the end option if the chip has one, or 0.
 * @gate: gate voltage; on UC chips, the whole second byte of the power setting
 * @vsh: positive source rail, which drives to black
 * @vsl: negative source rail, which drives to white
 * @accent: low positive rail (VSH2, VSHR, VDHR); on the UC8159c, both low rails
 * @vcom: common electrode
 * @reserved: zero
 * @table_size: bytes that follow, which are the registers of a layout in chips/lut_layouts.h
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
