// SPDX-License-Identifier: GPL-2.0-only
/* Packs the drive of a recipe into a chip's tables. The parser's checks then apply to it too. */
#include <linux/bits.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/types.h>

#include "epaper_recipe.h"
#include "epaper_waveform.h"

#define PUSH_HERTZ	50
/* No source gives a range for flash-free updates. The other kinds have nothing to fall back on. */
#define FAST_MIN_CELSIUS	10
#define FAST_MAX_CELSIUS	40

/* Fills one row. @index counts on past the last group, which tells that the drive does not fit. */
struct packer {
	u8 *tables;
	const struct epaper_lut_layout *layout;
	const struct epaper_lut_row *row;
	struct epaper_lut_group group;
	unsigned int index, phases;
};

static void close_group(struct packer *packer, unsigned int repeat)
{
	struct epaper_lut_group *group = &packer->group;
	unsigned int i;

	if (!packer->phases)
		return;

	group->repeat = repeat;
	for (i = 0; i < EPAPER_LUT_MAX_PHASES / 2; i++)
		group->pair_repeats[i] = 1;
	if (packer->index < packer->layout->groups)
		epaper_lut_write(group, packer->tables, packer->row, packer->index);

	memset(group, 0, sizeof(*group));
	packer->phases = 0;
	packer->index++;
}

static void add_step(struct packer *packer, const struct epaper_recipe_step *step)
{
	const struct epaper_lut_row *row = packer->row;
	int code = epaper_lut_level_code(row, epaper_recipe_level(step, row->role));
	unsigned int frames, left;

	for (left = step->frames; left; left -= frames) {
		if (packer->phases == row->format->phases)
			close_group(packer, 1);
		frames = min(left, epaper_lut_max_frames(row->format));
		packer->group.codes[packer->phases] = code;
		packer->group.frames[packer->phases++] = frames;
	}
}

static bool fits_one_group(const struct epaper_recipe_stage *stage,
			   const struct epaper_lut_format *format)
{
	unsigned int i, phases = 0;

	for (i = 0; i < stage->count; i++)
		phases += (stage->steps[i].frames - 1) / epaper_lut_max_frames(format) + 1;

	return phases <= format->phases && stage->repeat <= epaper_lut_max_repeat(format);
}

/* A stage that the chip cannot repeat is written out. */
static void add_stage(struct packer *packer, const struct epaper_recipe_stage *stage)
{
	bool own_group = stage->repeat > 1 && fits_one_group(stage, packer->row->format);
	unsigned int i, rounds = own_group ? 1 : stage->repeat;

	if (own_group)
		close_group(packer, 1);
	while (rounds--)
		for (i = 0; i < stage->count; i++)
			add_step(packer, &stage->steps[i]);
	if (own_group)
		close_group(packer, stage->repeat);
}

static bool pack(u8 *tables, const struct epaper_lut_layout *layout,
		 const struct epaper_recipe_program *program)
{
	const struct epaper_lut_row *row;
	unsigned int i;

	for (row = layout->rows; row->format; row++) {
		struct packer packer = { .tables = tables, .layout = layout, .row = row };

		for (i = 0; i < program->count; i++)
			if (program->stages[i].second == epaper_role_is_second(row->role))
				add_stage(&packer, &program->stages[i]);
		close_group(&packer, 1);
		if (packer.index > layout->groups)
			return false;
	}

	return true;
}

/* Returns what the entry's rate field is to hold. */
static u8 set_rate(u8 *tables, const struct epaper_lut_chip *chip,
		   const struct epaper_lut_layout *layout, unsigned int hertz)
{
	unsigned int i, code = epaper_scale_nearest(chip->rate, 1000 * hertz);

	if (!layout->rate.bits)
		return code;

	for (i = 0; i < layout->groups; i++)
		epaper_lut_write_rate(code, tables, layout, i);

	return epaper_lut_has_code(chip, EPAPER_CODE_ENDING) ? EPAPER_ENDING_NORMAL : 0;
}

/* Returns the waveform, or NULL if the target cannot play it. */
static struct epaper_waveform *add_waveform(struct epaper_builtin *store,
					    const struct epaper_waveform_target *target,
					    const struct epaper_recipe *recipe, unsigned int kind)
{
	const struct epaper_lut_chip *chip = epaper_lut_find(target->chip);
	const struct epaper_lut_layout *layout = epaper_lut_select(chip, kind, recipe->accent);
	struct epaper_waveform *waveform = &store->set.waveforms[store->set.count];
	bool fast = kind == EPAPER_WAVEFORM_FAST;
	u8 *tables = store->tables[kind];
	struct epaper_recipe_program program;

	if (!layout || epaper_lut_size(layout) > sizeof(store->tables[kind]))
		return NULL;

	memset(tables, 0, sizeof(store->tables[kind]));
	epaper_recipe_expand(&program, recipe, kind, layout);
	if (!pack(tables, layout, &program))
		return NULL;

	waveform->tables = tables;
	waveform->entry = (struct epaper_waveform_entry){
		.kind = kind,
		.inks = kind == EPAPER_WAVEFORM_GREY ? 4 : recipe->accent ? 3 : 2,
		.min_celsius = fast ? FAST_MIN_CELSIUS : EPAPER_WAVEFORM_MIN_CELSIUS,
		.max_celsius = fast ? FAST_MAX_CELSIUS : EPAPER_WAVEFORM_MAX_CELSIUS,
		.rate = set_rate(tables, chip, layout, recipe->hertz),
	};
	if (epaper_waveform_check(waveform, epaper_lut_size(layout), target))
		return NULL;

	store->set.count++;

	return waveform;
}

const struct epaper_waveform_set *
epaper_waveform_builtin(struct epaper_builtin *store, const struct epaper_waveform_target *target)
{
	const struct epaper_lut_chip *chip = epaper_lut_find(target->chip);
	unsigned int kind;

	store->set.count = 0;
	if (!chip)
		return NULL;

	for (kind = 0; kind <= EPAPER_WAVEFORM_GREY; kind++) {
		const struct epaper_recipe *recipe = epaper_recipe_for(&target->recipes, kind);
		struct epaper_waveform *waveform;

		if (recipe) {
			waveform = add_waveform(store, target, recipe, kind);
			/* The panel's start-up sets the rate, in its vendor's code. */
			if (waveform)
				waveform->sets &= ~BIT(EPAPER_CODE_RATE);
		} else if (kind == EPAPER_WAVEFORM_FAST) {
			const struct epaper_recipe push = {
				.hertz = PUSH_HERTZ,
				.positive_mv = EPAPER_MAX_SOURCE_MV,
				.negative_mv = EPAPER_MAX_SOURCE_MV,
				.drive = epaper_recipe_push(chip, target->has_accent),
			};

			add_waveform(store, target, &push, kind);
		}
	}

	return store->set.count ? &store->set : NULL;
}
