/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The columns of the rows in panels/. The driver and the tools share both. */
#ifndef EPAPER_PANEL_H
#define EPAPER_PANEL_H

#include <linux/types.h>

/* Compiled waveforms store these numbers, so they never change. */
enum epaper_chip_id {
	/* On a panel that is sold with either of two chips, until it is identified. */
	EPAPER_CHIP_UNKNOWN = 0,
	EPAPER_CHIP_UC8159C = 1,
	EPAPER_CHIP_SSD1681 = 2,
	EPAPER_CHIP_JD79651 = 3,
	EPAPER_CHIP_UC8252C = 4,
	EPAPER_CHIP_UC8253 = 5,
	EPAPER_CHIP_UC8171C = 6,
	/* The UC8151D. */
	EPAPER_CHIP_UC8151 = 7,
	EPAPER_CHIP_SSD1608 = 8,
	EPAPER_CHIP_IL3895 = 9,
	EPAPER_CHIP_SSD1675A = 10,
	EPAPER_CHIP_SSD1675B = 11,
	EPAPER_CHIP_SSD1619 = 12,
	EPAPER_CHIP_SSD1677 = 13,
	EPAPER_CHIP_SSD1680 = 14,
	EPAPER_CHIP_SSD1683 = 15,
	EPAPER_CHIP_SSD1685 = 16,
	EPAPER_CHIP_UC8151C = 17,
	EPAPER_CHIP_UC8175 = 18,
	EPAPER_CHIP_UC8176 = 19,
	EPAPER_CHIP_UC8179 = 20,
	EPAPER_CHIP_UC8276 = 21,
	EPAPER_CHIP_IL91874 = 22,
	EPAPER_CHIP_IL0376F = 23,
	EPAPER_CHIP_JD79653 = 24,
	EPAPER_CHIP_JD79686 = 25,
	/* The JD79660 to JD79668, and the unnamed chips that take their commands. */
	EPAPER_CHIP_JD7966X = 26,
	EPAPER_CHIP_HX8717 = 27,
	EPAPER_CHIP_SSD2677 = 28,
	/* With the unnamed chips that take its commands. */
	EPAPER_CHIP_SPD1657 = 29,
	/* The unnamed pair on that glass. */
	EPAPER_CHIP_EL133UF1 = 30,
	EPAPER_CHIP_COUNT
};

enum epaper_pigment {
	EPAPER_PIGMENT_BLACK,
	EPAPER_PIGMENT_WHITE,
	EPAPER_PIGMENT_RED,
	EPAPER_PIGMENT_YELLOW,
	EPAPER_PIGMENT_GREEN,
	EPAPER_PIGMENT_BLUE,
	EPAPER_PIGMENT_ORANGE,
	EPAPER_PIGMENT_DARK_GREY,
	EPAPER_PIGMENT_LIGHT_GREY,
};

#define EPAPER_MAX_INKS		7

/* A colour in CIELAB, in tenths. */
struct epaper_lab {
	__s16 l, a, b;
};

/**
 * struct epaper_palette - a list of inks. A picture holds indices into it.
 * @name: of this kind of glass, such as "bwr"
 * @count: of inks
 * @pigments: enum epaper_pigment; black and white come first
 * @colours: as measured; all zero if not known
 * @dot_gain: dark dots are known to spread into light ones
 */
struct epaper_palette {
	const char *name;
	__u8 count;
	__u8 pigments[EPAPER_MAX_INKS];
	struct epaper_lab colours[EPAPER_MAX_INKS];
	__u8 dot_gain;
};

/**
 * struct epaper_coding - how inks are written into one plane, leftmost pixel on top
 * @bits: for each pixel: 1, 2 or 4
 * @codes: for each ink
 */
struct epaper_coding {
	__u8 bits;
	__u8 codes[EPAPER_MAX_INKS];
};

/* How sure we are of a panel. None means that it was tried on glass. */
enum epaper_grade {
	EPAPER_GRADE_SENDS_WHAT_IS_KNOWN,
	EPAPER_GRADE_DATASHEETS_ONLY,
	EPAPER_GRADE_OWN_WAVEFORM,
};

/* The Raspberry Pi board that a name implies. */
enum epaper_wiring {
	EPAPER_WIRING_NONE,
	EPAPER_WIRING_WAVESHARE,
	EPAPER_WIRING_INKY,
};

/* Windowed RAM writes are known to work. */
#define EPAPER_PANEL_WINDOW		0x01
/* With the fast option, it gets windows and our plain flash-free waveform, though unproven. */
#define EPAPER_PANEL_FAST_OPTION	0x02
/* The chip may be a UC8171c in place of the UC8253 that the row names. */
#define EPAPER_PANEL_MAYBE_UC8171C	0x04
/* Black and white glass that can also show epaper_grey_palette. */
#define EPAPER_PANEL_GREYS		0x08
/* Its factory waveform may be laid out for three inks, though the glass has two. */
#define EPAPER_PANEL_MAYBE_TRICOLOUR	0x10
/* Its maker's driver switches on the host's pull-up for BUSY, so our overlays do too. */
#define EPAPER_PANEL_BUSY_PULL_UP	0x20

struct epaper_drive;

/* The file waveforms/@name.toml, compiled. */
struct epaper_compiled {
	const char *name;
	const __u8 *file;
	unsigned int size;
};

/**
 * struct epaper_pauses - milliseconds that a panel's vendor lets pass beyond BUSY
 * @pulse: the reset pulse, if longer than usual; the board's reset-assert-us overrules it
 * @more_pulses: after the first
 * @reset: after the last
 * @soft_reset: after Solomon's
 * @power_on: after the rails have risen
 * @refresh: after the waveform
 * @sleep: before deep sleep
 */
struct epaper_pauses {
	__u16 pulse, more_pulses, reset, soft_reset, power_on, refresh, sleep;
};

/**
 * struct epaper_panel - what sets one panel apart from others on the same chip
 * @vendor: prefix of the compatible string
 * @name: rest of the compatible string
 * @product: what it is sold as
 * @ribbon: markings that have been seen on its cable, or NULL
 * @versions: how to tell it from panels that are sold under the same name, or NULL
 * @follows: the driver whose traffic it repeats, as "source/name", or NULL
 * @grade: how sure we are
 * @wiring: the board that it comes on
 * @eeprom_variants: the numbers by which an Inky's ID EEPROM names it; 0 ends them
 * @diagonal: as sold, in hundredths of an inch
 * @chip: the controller
 * @width: sources, in pixels
 * @height: gates, in pixels
 * @width_mm: active area
 * @height_mm: active area
 * @palette: its inks
 * @coding: where the chip has one plane of pixel codes; NULL where it has two of bits
 * @drive: the commands that it gets
 * @refresh_ms: a typical full refresh at room temperature
 * @timeout_ms: the longest that a healthy refresh can take
 * @min_celsius: rated range
 * @max_celsius: rated range
 * @flags: EPAPER_PANEL_*
 * @pauses: where no datasheet shows them to be idle
 * @waveforms: the built-in ones, or NULL; a second file is for the other chip that it may have
 */
struct epaper_panel {
	const char *vendor;
	const char *name;
	const char *product;
	const char *ribbon;
	const char *versions;
	const char *follows;
	enum epaper_grade grade;
	enum epaper_wiring wiring;
	__u8 eeprom_variants[2];
	__u16 diagonal;
	enum epaper_chip_id chip;
	__u16 width, height;
	__u16 width_mm, height_mm;
	const struct epaper_palette *palette;
	const struct epaper_coding *coding;
	const struct epaper_drive *drive;
	__u32 refresh_ms, timeout_ms;
	__s8 min_celsius, max_celsius;
	__u16 flags;
	struct epaper_pauses pauses;
	const struct epaper_compiled *waveforms[2];
};

/* In the order of panels/all.def. */
extern const struct epaper_panel epaper_panels[];
extern const unsigned int epaper_panel_count;

extern const struct epaper_palette epaper_bw_palette, epaper_bwr_palette, epaper_bwy_palette,
	epaper_bwry_palette, epaper_spectra6_palette, epaper_acep_palette, epaper_grey_palette;

/* Of the reset pulse, on a board that does not say. */
static inline unsigned int epaper_usual_reset_us(const struct epaper_panel *panel)
{
	return 1000 * (panel->pauses.pulse ? panel->pauses.pulse : 5);
}

/* Lower case, such as "ssd1681", and "unknown" for EPAPER_CHIP_UNKNOWN. */
const char *epaper_chip_name(enum epaper_chip_id id);

#endif
