// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Walks through a waveform's tables, to learn what they would do. */
#include "tables.h"

#define ACCENT_LEVELS	(BIT(EPAPER_LEVEL_ACCENT) | BIT(EPAPER_LEVEL_NEGATIVE_ACCENT))
#define DRIVING_LEVELS	(BIT(EPAPER_LEVEL_POSITIVE) | BIT(EPAPER_LEVEL_NEGATIVE) | ACCENT_LEVELS)

/* What one row does. */
struct row_survey {
	__u64 duration_us;
	unsigned int levels;
};

static bool all_zero(const __u8 *bytes, size_t size)
{
	while (size--)
		if (bytes[size])
			return false;
	return true;
}

/* The length of a frame in group number @index, or 0 if its code is not a frame rate. */
static unsigned int frame_us(const struct epaper_waveform *waveform, unsigned int index,
			     unsigned int panel_hertz)
{
	unsigned int code = waveform->entry.rate, millihertz;

	if (waveform->layout->rate.bits)
		code = epaper_lut_read_rate(waveform->tables, waveform->layout, index);
	millihertz = epaper_scale_value(waveform->chip->rate, code);
	/* Such a file only claims a rate. */
	if (waveform->chip->line_us && panel_hertz && millihertz > 1000 * panel_hertz)
		millihertz = 1000 * panel_hertz;

	return millihertz ? 1000000000 / millihertz : 0;
}

/* Returns the frames of @group, and adds the levels that they play to @levels. */
static __u32 read_group(const struct epaper_lut_group *group, const struct epaper_lut_row *row,
			unsigned int *levels, bool *has_uncounted)
{
	unsigned int phase;
	__u32 total = 0;

	for (phase = 0; phase < row->format->phases; phase++) {
		__u32 times = group->pair_repeats[phase / 2] * group->repeat;
		__u32 frames = group->frames[phase] * times;

		if (frames)
			*levels |= BIT(row->levels[group->codes[phase]]);
		else if (group->frames[phase])
			*has_uncounted = true;
		total += frames;
	}
	return total;
}

static const char *read_row(struct row_survey *survey, const struct epaper_waveform *waveform,
			    const struct epaper_lut_row *row, unsigned int panel_hertz)
{
	unsigned int index, groups = waveform->layout->groups;

	for (index = 0; index < groups; index++) {
		unsigned int us = frame_us(waveform, index, panel_hertz);
		unsigned int size = row->format->level.per_group / 8;
		struct epaper_lut_group group;
		bool ambiguous = false;
		__u32 frames;

		if (!us)
			return "a frame rate is not one of the chip's";
		epaper_lut_read(&group, waveform->tables, row, index);
		frames = read_group(&group, row, &survey->levels, &ambiguous);
		survey->duration_us += (__u64)frames * us;
		if (!row->format->ends_at_empty)
			continue;

		/* Sources differ on whether a count of 0 ends the table or is skipped. */
		if (!frames)
			ambiguous = !all_zero(waveform->tables + row->at / 8 + index * size,
					      (groups - index) * size);
		if (ambiguous)
			return "a table has a count of 0 or data past its end; export it again";
	}
	if (survey->levels & BIT(EPAPER_LEVEL_ALL_GATES))
		return "a table turns all gates on at once";
	if (survey->levels & BIT(EPAPER_LEVEL_FORBIDDEN))
		return "a table uses a level that the chip forbids";
	return NULL;
}

static bool is_zero(const struct epaper_waveform *waveform, const struct epaper_lut_span *span)
{
	return all_zero(waveform->tables + span->at, span->size);
}

static const char *check_other_bytes(const struct epaper_waveform *waveform)
{
	const struct epaper_lut_layout *layout = waveform->layout;
	__u8 ending = waveform->entry.rate;

	if (epaper_lut_has_code(waveform->chip, EPAPER_CODE_ENDING) ?
	    ending != EPAPER_ENDING_NORMAL && ending != EPAPER_ENDING_HOLD &&
	    ending != EPAPER_ENDING_POWER_ON : layout->rate.bits && ending)
		return "the end option is not one of the chip's";
	if (!is_zero(waveform, &layout->gates))
		return "a table turns all gates on at once";
	if (!is_zero(waveform, &layout->unused[0]) || !is_zero(waveform, &layout->unused[1]))
		return "a table has data past its end; export it again";
	return NULL;
}

const char *epaper_survey_tables(struct epaper_survey *survey,
				 const struct epaper_waveform *waveform, unsigned int panel_hertz)
{
	const struct epaper_lut_row *row;
	__u64 longest_us[2] = { 0 };

	*survey = (struct epaper_survey){ 0 };
	for (row = waveform->layout->rows; row->format; row++) {
		bool second = epaper_role_is_second(row->role);
		struct row_survey each = { 0 };
		const char *reason = read_row(&each, waveform, row, panel_hertz);

		if (reason)
			return reason;
		if (each.duration_us > longest_us[second])
			longest_us[second] = each.duration_us;
		survey->uses_accent |= !!(each.levels & ACCENT_LEVELS);
		if (row->role < EPAPER_ROLE_VCOM || row->role == EPAPER_ROLE_THEN_ACCENT) {
			survey->levels |= each.levels;
			if (!(each.levels & DRIVING_LEVELS) && !survey->idle_row)
				survey->idle_row = row;
		}
	}
	survey->duration_us = longest_us[0] + longest_us[1];

	return check_other_bytes(waveform);
}
