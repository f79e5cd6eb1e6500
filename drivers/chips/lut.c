// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Reads and writes tables and codes by their descriptions. Nothing here knows a chip. */

#include "../epaper_waveform_format.h"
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

int epaper_lut_level_code(const struct epaper_lut_row *row, enum epaper_level level)
{
	int code;

	for (code = 0; code < 1 << row->format->level.bits; code++)
		if (row->levels[code] == level)
			return code;

	return -1;
}

static unsigned int field_max(const struct epaper_lut_field *field)
{
	return (1U << field->bits) - 1;
}

unsigned int epaper_lut_max_frames(const struct epaper_lut_format *format)
{
	return field_max(&format->frames);
}

unsigned int epaper_lut_max_repeat(const struct epaper_lut_format *format)
{
	return (1U << (format->repeat.bits + format->repeat_high.bits)) - 1 + format->bias;
}

/* One place in the tables: the row's first bit, a group and a phase. */
struct place {
	int base, group, phase;
};

static int bit_of(const struct epaper_lut_field *field, struct place place)
{
	return place.base + field->at + place.group * field->per_group +
	       place.phase / 2 * field->per_pair + place.phase % 2 * field->per_phase;
}

/* No field crosses from one byte to the next. */
static unsigned int get(const __u8 *tables, const struct epaper_lut_field *field,
			struct place place)
{
	int bit = bit_of(field, place);

	return tables[bit / 8] >> (8 - bit % 8 - field->bits) & field_max(field);
}

static void put(__u8 *tables, const struct epaper_lut_field *field, struct place place,
		unsigned int value)
{
	int bit = bit_of(field, place), shift = 8 - bit % 8 - field->bits;

	tables[bit / 8] &= ~(field_max(field) << shift);
	tables[bit / 8] |= (value & field_max(field)) << shift;
}

void epaper_lut_read(struct epaper_lut_group *group, const __u8 *tables,
		     const struct epaper_lut_row *row, unsigned int index)
{
	const struct epaper_lut_format *format = row->format;
	struct place level = { row->at, index }, time = { format->shared ? 0 : row->at, index };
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

void epaper_lut_write(const struct epaper_lut_group *group, __u8 *tables,
		      const struct epaper_lut_row *row, unsigned int index)
{
	const struct epaper_lut_format *format = row->format;
	struct place level = { row->at, index }, time = { format->shared ? 0 : row->at, index };
	unsigned int i, repeat = group->repeat - format->bias;

	put(tables, &format->repeat, time, repeat);
	put(tables, &format->repeat_high, time, repeat >> format->repeat.bits);
	for (i = 0; i < format->phases; i++, level.phase++, time.phase++) {
		put(tables, &format->level, level, group->codes[i]);
		put(tables, &format->frames, time, group->frames[i]);
		put(tables, &format->pair_repeat, time, group->pair_repeats[i / 2] - format->bias);
	}
}

unsigned int epaper_lut_read_rate(const __u8 *tables, const struct epaper_lut_layout *layout,
				  unsigned int index)
{
	return get(tables, &layout->rate, (struct place){ .group = index });
}

void epaper_lut_write_rate(unsigned int code, __u8 *tables, const struct epaper_lut_layout *layout,
			   unsigned int index)
{
	put(tables, &layout->rate, (struct place){ .group = index }, code);
}
