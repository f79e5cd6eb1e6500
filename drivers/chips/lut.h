/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * How each chip stores a waveform: its table layouts, and what its codes mean in volts and
 * hertz. The driver and the tools compile the same files, so these use nothing of the kernel's.
 *
 * A waveform has a row for each kind of pixel. A row is a list of groups, and a group is a few
 * phases, each of a level and a number of frames, with a repeat count.
 */
#ifndef EPAPER_CHIPS_LUT_H
#define EPAPER_CHIPS_LUT_H

#include <linux/types.h>
#ifndef __KERNEL__
#include <stdbool.h>
#include <stddef.h>
#endif

#define EPAPER_LUT_MAX_ROWS	8
#define EPAPER_LUT_MAX_PHASES	8
#define EPAPER_LUT_MAX_SETTINGS	6
#define EPAPER_LUT_MAX_RANGES	8

/* We never drive harder than this, whatever a chip can do. */
#define EPAPER_MAX_SOURCE_MV	15000
#define EPAPER_MAX_GATE_MV	20000
#define EPAPER_MAX_VCOM_MV	3000

enum epaper_level {
	EPAPER_LEVEL_GROUND,
	EPAPER_LEVEL_POSITIVE,
	EPAPER_LEVEL_NEGATIVE,
	EPAPER_LEVEL_ACCENT,
	EPAPER_LEVEL_NEGATIVE_ACCENT,
	EPAPER_LEVEL_FLOATING,
	/* No table may use these. */
	EPAPER_LEVEL_FORBIDDEN,
	EPAPER_LEVEL_ALL_GATES,
};

/* Whom a row drives. The first four are numbered by their bits in the old and new planes. */
enum epaper_role {
	EPAPER_ROLE_BLACK_TO_BLACK,
	EPAPER_ROLE_BLACK_TO_WHITE,
	EPAPER_ROLE_WHITE_TO_BLACK,
	EPAPER_ROLE_WHITE_TO_WHITE,
	EPAPER_ROLE_TO_BLACK,
	EPAPER_ROLE_TO_DARK,
	EPAPER_ROLE_TO_LIGHT,
	EPAPER_ROLE_TO_WHITE,
	EPAPER_ROLE_TO_ACCENT,
	EPAPER_ROLE_TO_ACCENT_ON_WHITE,
	EPAPER_ROLE_VCOM,
	/* These are played when all others have ended. */
	EPAPER_ROLE_THEN_ACCENT,
	EPAPER_ROLE_THEN_OTHERS,
	EPAPER_ROLE_THEN_VCOM,
	/* A row that only has to keep time. */
	EPAPER_ROLE_IDLE,
};

static inline bool epaper_role_is_second(unsigned int role)
{
	return role >= EPAPER_ROLE_THEN_ACCENT && role <= EPAPER_ROLE_THEN_VCOM;
}

/* What a byte of a register can stand for. The rails come first. */
enum epaper_code {
	EPAPER_CODE_POSITIVE,
	EPAPER_CODE_NEGATIVE,
	EPAPER_CODE_ACCENT,
	EPAPER_CODE_GATE,
	EPAPER_CODE_VCOM,
	EPAPER_CODE_RATE,
	EPAPER_CODE_ENDING,
	/* Vendors keep it with their tables, but it is set by the panel's start-up alone. */
	EPAPER_CODE_PANELS,
};

#define EPAPER_RAILS		EPAPER_CODE_RATE

#define EPAPER_ENDING_NORMAL	0x22
#define EPAPER_ENDING_HOLD	0x07
#define EPAPER_ENDING_POWER_ON	0x02

/* Codes from @first to @last, @skip apart. The first gives @value, and each later @step more. */
struct epaper_range {
	__u8 first, last;
	__s32 value, step;
	__u8 skip;
};

/**
 * struct epaper_scale - the size of what each code gives, in millivolts or millihertz
 * @mask: the bits that the chip heeds
 * @usual: the code after a reset
 * @ranges: they may run past our limits, so that an import can show the excess
 * @divided: if not 0, other codes are M in bits 5:3 and N in 2:0, and give @divided x M / 7 N
 * @estimated: the datasheet does not give these
 */
struct epaper_scale {
	__u8 mask, usual;
	struct epaper_range ranges[EPAPER_LUT_MAX_RANGES];
	__u32 divided;
	bool estimated;
};

/* Where a number is, in bits from the top of the first byte. It has none if @bits is 0. */
struct epaper_lut_field {
	__u8 bits;
	__s16 at, per_group, per_pair, per_phase;
};

/**
 * struct epaper_lut_format - how the groups of a row are stored
 * @phases: in a group
 * @bias: a count of n runs n + @bias times
 * @shared: all rows have one timing, whose fields count from the start of the tables
 * @ends_at_empty: a group without frames ends the row, and is not just skipped
 * @level: of each phase
 * @frames: of each phase
 * @pair_repeat: of each two phases
 * @repeat: of the group
 * @repeat_high: its upper bits, where they are kept apart
 */
struct epaper_lut_format {
	__u8 phases, bias;
	bool shared, ends_at_empty;
	struct epaper_lut_field level, frames, pair_repeat, repeat, repeat_high;
};

/* @at is in bits. @levels gives the enum epaper_level of each code. */
struct epaper_lut_row {
	__u8 role;
	__u16 at;
	const struct epaper_lut_format *format;
	const __u8 *levels;
};

struct epaper_lut_register {
	__u8 command;
	__u16 size;
};

struct epaper_lut_span {
	__u8 at, size;
};

/**
 * struct epaper_lut_layout - the tables of one kind of waveform, end to end
 * @groups: in each row
 * @registers: they take the bytes in turn; a size of 0 ends the list
 * @rows: one without a format ends the list
 * @rate: the frame rate, where the tables hold it
 * @gates: bytes that would turn all gates on, and stay zero
 * @unused: bytes that stay zero too
 */
struct epaper_lut_layout {
	__u8 groups;
	struct epaper_lut_register registers[EPAPER_LUT_MAX_ROWS + 1];
	struct epaper_lut_row rows[EPAPER_LUT_MAX_ROWS + 1];
	struct epaper_lut_field rate;
	struct epaper_lut_span gates, unused[2];
};

/* Marks a byte of a setting as an enum epaper_code. Without it, the byte is sent as it is. */
#define EPAPER_LUT_CODE		0x100

/* A register beside the tables. It has @short_size bytes, if not 0, while no accent is set. */
struct epaper_lut_setting {
	const char *name;
	__u8 command, size;
	__u16 bytes[5];
	__u8 short_size;
};

/**
 * struct epaper_lut_chip - all that waveforms need to know of a chip
 * @full: layout for two inks, or NULL if it cannot play such a waveform
 * @fast: likewise
 * @grey: likewise. Its rows are those of the transitions, by EPAPER_GREY_OLD() and _NEW().
 * @three_inks: likewise
 * @rails: by enum epaper_code; NULL for one that a waveform cannot set
 * @rate: frame rates
 * @settings: one without a name ends the list
 * @line_us: where the start-up sets the rate, a line's length for each code of register 3B
 * @doubt: what an owner should know before trying a waveform, or NULL
 * @last_table: the highest command that takes a table, whether or not we use it
 * @solomon: voltages that a waveform leaves out stay the factory's. The others reset to the
 *	chip's own, which for VCOM is -0.1 V and suits no glass.
 * @needs_accent: not even a sibling tells what the accent rail should be
 */
struct epaper_lut_chip {
	const struct epaper_lut_layout *full, *fast, *grey, *three_inks;
	const struct epaper_scale *rails[EPAPER_RAILS], *rate;
	struct epaper_lut_setting settings[EPAPER_LUT_MAX_SETTINGS + 1];
	const __u8 *line_us;
	const char *doubt;
	__u8 last_table;
	bool solomon, needs_accent;
};

/* One group of one row. Counts are the times played; @codes index &epaper_lut_row.levels. */
struct epaper_lut_group {
	__u16 repeat, pair_repeats[EPAPER_LUT_MAX_PHASES / 2];
	__u8 codes[EPAPER_LUT_MAX_PHASES], frames[EPAPER_LUT_MAX_PHASES];
};

/* Takes an enum epaper_chip_id. Returns NULL for a chip that plays no table of ours. */
const struct epaper_lut_chip *epaper_lut_find(unsigned int id);

/* Takes an enum epaper_waveform_kind. Returns NULL if the chip cannot play such a waveform. */
const struct epaper_lut_layout *epaper_lut_select(const struct epaper_lut_chip *chip,
						  unsigned int kind, bool three_inks);
unsigned int epaper_lut_size(const struct epaper_lut_layout *layout);
bool epaper_lut_has_code(const struct epaper_lut_chip *chip, enum epaper_code code);

/* Returns 0 if @code is not on the scale, or has bits that we would not write. */
unsigned int epaper_scale_value(const struct epaper_scale *scale, unsigned int code);
unsigned int epaper_scale_nearest(const struct epaper_scale *scale, unsigned int value);

/* One place in the tables: the row's first bit, a group and a phase. */
struct epaper_lut_place {
	int base, group, phase;
};

/* Where @field starts at @place. No field crosses from one byte to the next. */
static inline int epaper_lut_bit(const struct epaper_lut_field *field,
				 struct epaper_lut_place place)
{
	return place.base + field->at + place.group * field->per_group +
	       place.phase / 2 * field->per_pair + place.phase % 2 * field->per_phase;
}

void epaper_lut_read(struct epaper_lut_group *group, const __u8 *tables,
		     const struct epaper_lut_row *row, unsigned int index);
unsigned int epaper_lut_read_rate(const __u8 *tables, const struct epaper_lut_layout *layout,
				  unsigned int index);

#endif
