// SPDX-License-Identifier: GPL-2.0-only
/* Reads each chip's table layout, to learn what a waveform would do. */
#include <linux/bits.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/types.h>

#include "epaper_waveform_tables.h"

#define MAX_TABLES	5
#define VCOM_TABLE	0	/* on UC chips */
#define UC_TABLE_SIZE	42	/* with two inks */

enum level {
	LEVEL_GROUND,
	LEVEL_POSITIVE,
	LEVEL_NEGATIVE,
	LEVEL_ACCENT,
	/* The rest are the UC8159c's. */
	LEVEL_NEGATIVE_ACCENT,
	LEVEL_EXTERNAL_A,
	LEVEL_EXTERNAL_B,
	LEVEL_FLOATING,
};

#define ACCENT_LEVELS	(BIT(LEVEL_ACCENT) | BIT(LEVEL_NEGATIVE_ACCENT))
#define DRIVING_LEVELS	(BIT(LEVEL_POSITIVE) | BIT(LEVEL_NEGATIVE) | ACCENT_LEVELS)

/* What one group, or one table, of a UC chip does. */
struct drive {
	u32 frames;
	unsigned int levels;
	bool ambiguous;
};

static bool all_zero(const u8 *bytes, size_t size)
{
	while (size--)
		if (bytes[size])
			return false;
	return true;
}

/* The length of a frame, or 0 if @code is not a frame rate. */
static unsigned int frame_us(enum epaper_chip_id chip, unsigned int code)
{
	unsigned int m = code >> 3, n = code & 7;

	switch (chip) {
	case EPAPER_CHIP_SSD1681:
		/* The datasheet gives only 25 to 200 Hz; these are the SSD1683's steps. */
		if (code > 7)
			return 0;
		return code ? 40000 / code : 80000;
	case EPAPER_CHIP_UC8159C:
	case EPAPER_CHIP_JD79651:
		return m && m <= 7 ? 35000 * n / m : 0;
	case EPAPER_CHIP_UC8171C:
		if (code > 0x0f)
			return 0;
		return code == 0x0f ? 5000 : 100000 / (code + 1);
	default:
		if (code > 0x1f)
			return 0;
		return code <= 0x17 ? 200000 / (code + 1) : 100000 / (code - 11);
	}
}

/* Level number @phase of a row of @bits-bit fields, the first in the top bits. */
static unsigned int level_at(const u8 *row, unsigned int phase, unsigned int bits)
{
	unsigned int offset = phase * bits;

	return row[offset / 8] >> (8 - bits - offset % 8) & (BIT(bits) - 1);
}

static void note_source_levels(struct epaper_survey *survey, unsigned int levels)
{
	survey->levels |= levels;
	if (levels & ACCENT_LEVELS)
		survey->uses_accent = true;
	if (!(levels & DRIVING_LEVELS))
		survey->has_idle_table = true;
}

/*
 * 5 x 12 level bytes: four source rows, then VCOM
 * 12 x 7 timing bytes: frames A, B, repeat AB, frames C, D, repeat CD, repeat all
 * 12 rate nibbles, then 3 bytes of all-gates-on bits. A repeat of n runs n + 1 times.
 */
static const char *survey_ssd1681(struct epaper_survey *survey, const u8 *table)
{
	static const u8 frames_at[] = { 0, 1, 3, 4 };
	unsigned int levels[MAX_TABLES] = { 0 };
	unsigned int group, row, phase;

	for (group = 0; group < 12; group++) {
		const u8 *t = table + 60 + 7 * group;
		u32 frames = (t[0] + t[1]) * (t[2] + 1) + (t[3] + t[4]) * (t[5] + 1);
		unsigned int us = frame_us(EPAPER_CHIP_SSD1681, level_at(table + 144, group, 4));

		if (!us)
			return "a frame rate is not one of the chip's";
		survey->duration_us += (u64)frames * (t[6] + 1) * us;
		for (row = 0; row < MAX_TABLES; row++)
			for (phase = 0; phase < 4; phase++)
				if (t[frames_at[phase]])
					levels[row] |= BIT(level_at(&table[12 * row + group],
								    phase, 2));
	}
	if (levels[4] & BIT(LEVEL_ACCENT))
		return "the VCOM table uses a level that the chip forbids";
	if (!all_zero(table + 150, 3))
		return "a table turns all gates on at once";
	for (row = 0; row < 4; row++)
		note_source_levels(survey, levels[row]);
	return NULL;
}

/* count, 1A, 1B, 2A, 2B, count 1, count 2; a phase is 2 bits of level and 6 of frames */
static struct drive read_paired_group(const u8 *group)
{
	struct drive drive = { 0 };
	unsigned int phase;

	for (phase = 0; phase < 4; phase++) {
		unsigned int frames = group[1 + phase] & 0x3f, count = group[5 + phase / 2];

		if (!frames)
			continue;
		drive.ambiguous |= !count;
		drive.frames += group[0] * count * frames;
		drive.levels |= BIT(group[1 + phase] >> 6);
	}
	return drive;
}

static struct drive read_plain_group(unsigned int count, const u8 *levels, unsigned int level_bits,
				     const u8 *frames, unsigned int phases)
{
	struct drive drive = { 0 };
	unsigned int phase;

	for (phase = 0; phase < phases; phase++) {
		if (!frames[phase])
			continue;
		drive.frames += count * frames[phase];
		drive.levels |= BIT(level_at(levels, phase, level_bits));
	}
	return drive;
}

/* The size of a group tells its layout. */
static struct drive read_group(const u8 *group, unsigned int size)
{
	if (size == 7)
		return read_paired_group(group);
	/* UC8171c: levels, 4 x frames, count */
	if (size == 6)
		return read_plain_group(group[5], group, 2, group + 1, 4);
	/* UC8159c: count, 1, 2 or 4 bytes of levels, 8 x frames */
	return read_plain_group(group[0], group + 1, size - 9, group + size - 8, 8);
}

static struct drive read_table(const u8 *table, unsigned int size, unsigned int group_size)
{
	struct drive total = { 0 };
	unsigned int at;

	for (at = 0; at < size; at += group_size) {
		struct drive group = read_group(table + at, group_size);

		/* Sources differ on whether an empty group ends the table or is skipped. */
		if (!group.frames) {
			total.ambiguous |= !all_zero(table + at, size - at);
			break;
		}
		total.frames += group.frames;
		total.levels |= group.levels;
		total.ambiguous |= group.ambiguous;
	}
	return total;
}

/* Gives the size of table number @index and of its groups, or 0 past the last table. */
static unsigned int uc_table_size(enum epaper_chip_id chip, unsigned int inks, unsigned int index,
				  unsigned int *group_size)
{
	static const u8 uc8159_groups[] = { 11, 13, 13, 10, 0, 0 };

	if (chip == EPAPER_CHIP_UC8159C) {
		*group_size = uc8159_groups[index];
		return 20 * *group_size;
	}
	*group_size = chip == EPAPER_CHIP_UC8171C ? 6 : 7;
	if (inks == 2)
		return index < 5 ? UC_TABLE_SIZE : 0;
	if (index >= 4)
		return 0;
	return chip == EPAPER_CHIP_UC8171C ? 60 : 56;
}

unsigned int epaper_tables_size(enum epaper_chip_id chip, unsigned int inks)
{
	unsigned int index, group_size, total = 0;

	if (chip == EPAPER_CHIP_SSD1681)
		return 153;
	for (index = 0; index < MAX_TABLES; index++)
		total += uc_table_size(chip, inks, index, &group_size);
	return total;
}

static const char *survey_uc(struct epaper_survey *survey, const struct epaper_waveform *waveform,
			     enum epaper_chip_id chip)
{
	unsigned int us = frame_us(chip, waveform->entry.rate);
	unsigned int index, size, group_size;
	const u8 *table = waveform->tables;

	if (!us)
		return "a frame rate is not one of the chip's";
	for (index = 0; (size = uc_table_size(chip, waveform->entry.inks, index, &group_size));
	     index++, table += size) {
		struct drive drive = read_table(table, size, group_size);
		bool is_gates = chip == EPAPER_CHIP_UC8159C && index == 3;

		if (drive.ambiguous)
			return "a table has a count of 0 or data past its end; export it again";
		if (is_gates && drive.levels & BIT(0))
			return "a table turns all gates on at once";
		if (!is_gates && index != VCOM_TABLE)
			note_source_levels(survey, drive.levels);
		survey->duration_us = max(survey->duration_us, (u64)drive.frames * us);
	}
	if (survey->levels & ~(DRIVING_LEVELS | BIT(LEVEL_GROUND) | BIT(LEVEL_FLOATING)))
		return "a table uses a level that the chip forbids";
	return NULL;
}

const char *epaper_survey_tables(struct epaper_survey *survey,
				 const struct epaper_waveform *waveform, enum epaper_chip_id chip)
{
	u8 ending = waveform->entry.rate;

	memset(survey, 0, sizeof(*survey));
	if (chip != EPAPER_CHIP_SSD1681)
		return survey_uc(survey, waveform, chip);
	if (ending != 0x22 && ending != 0x07 && ending != 0x02)
		return "the end option is not one of the chip's";
	return survey_ssd1681(survey, waveform->tables);
}
