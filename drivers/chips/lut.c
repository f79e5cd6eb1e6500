// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Reads tables and codes by their descriptions. Nothing here knows a chip. */

#include "../waveform/format.h"
#include "lut.h"

const struct epaper_lut_layout *epaper_lut_select(const struct epaper_lut_chip *chip,
						  unsigned int kind, bool three_inks)
{
	if (three_inks)
		return chip->three_inks;
	if (kind == EPAPER_WAVEFORM_GREY)
		return chip->grey;

	return kind == EPAPER_WAVEFORM_FAST ? chip->fast : chip->full;
}

unsigned int epaper_lut_size(const struct epaper_lut_layout *layout)
{
	const struct epaper_lut_register *each;
	unsigned int size = 0;

	for (each = layout->registers; each->size; each++)
		size += each->size;

	return size;
}

bool epaper_lut_has_code(const struct epaper_lut_chip *chip, enum epaper_code code)
{
	const struct epaper_lut_setting *setting;
	unsigned int i;

	for (setting = chip->settings; setting->name; setting++)
		for (i = 0; i < setting->size; i++)
			if (setting->bytes[i] == (EPAPER_LUT_CODE | code))
				return true;

	return false;
}

unsigned int epaper_scale_value(const struct epaper_scale *scale, unsigned int code)
{
	unsigned int i, m = code >> 3, n = code & 7;

	for (i = 0; i < EPAPER_LUT_MAX_RANGES && scale->ranges[i].value; i++) {
		const struct epaper_range *range = &scale->ranges[i];
		int offset = (int)code - range->first, stride = range->skip + 1;

		if (offset >= 0 && code <= range->last && offset % stride == 0)
			return range->value + offset / stride * range->step;
	}

	return m <= 7 && n ? scale->divided * m / (7 * n) : 0;
}

/* Of two codes for one value, the higher is the one that datasheets list. */
unsigned int epaper_scale_nearest(const struct epaper_scale *scale, unsigned int value)
{
	unsigned int code, best = 0, least = ~0U;

	for (code = 0; code <= 0xff; code++) {
		unsigned int each = epaper_scale_value(scale, code);
		unsigned int distance = each > value ? each - value : value - each;

		if (each && distance <= least) {
			least = distance;
			best = code;
		}
	}

	return best;
}

static unsigned int get(const __u8 *tables, const struct epaper_lut_field *field,
			struct epaper_lut_place place)
{
	int bit = epaper_lut_bit(field, place);

	return tables[bit / 8] >> (8 - bit % 8 - field->bits) & ((1U << field->bits) - 1);
}

void epaper_lut_read(struct epaper_lut_group *group, const __u8 *tables,
		     const struct epaper_lut_row *row, unsigned int index)
{
	const struct epaper_lut_format *format = row->format;
	struct epaper_lut_place level = { row->at, index };
	struct epaper_lut_place time = { format->shared ? 0 : row->at, index };
	unsigned int i;

	*group = (struct epaper_lut_group){ 0 };
	group->repeat = format->bias + get(tables, &format->repeat, time) +
			(get(tables, &format->repeat_high, time) << format->repeat.bits);
	for (i = 0; i < format->phases; i++, level.phase++, time.phase++) {
		group->codes[i] = get(tables, &format->level, level);
		group->frames[i] = get(tables, &format->frames, time);
		group->pair_repeats[i / 2] = get(tables, &format->pair_repeat, time) +
					     (format->pair_repeat.bits ? format->bias : 1);
	}
}

unsigned int epaper_lut_read_rate(const __u8 *tables, const struct epaper_lut_layout *layout,
				  unsigned int index)
{
	return get(tables, &layout->rate, (struct epaper_lut_place){ .group = index });
}
