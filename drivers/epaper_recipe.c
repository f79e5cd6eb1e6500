// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Every waveform of ours has the same stages, of which some may be empty:
 *
 *	advance		cancels all that follows, so that no charge builds up
 *	shake		loosens the ink
 *	drive		to black or white; then greys go part of the way back
 *	accent		raises the third ink from white
 *
 * A fast one has no advance, since each change cancels its opposite.
 */

#include "epaper_recipe.h"
#include "epaper_waveform_format.h"

/* What published flash-free tables take. */
#define PUSH_FRAMES		15
#define THREE_INK_PUSH_FRAMES	31

static const struct epaper_recipe recipes[] = {
#define EPAPER_RECIPE(name, ...) \
	[EPAPER_##name] = { __VA_ARGS__ },
#include "panels/recipes.def"
#undef EPAPER_RECIPE
};

const struct epaper_recipe *epaper_recipe_for(const struct epaper_recipe_ids *ids,
					      unsigned int kind)
{
	unsigned int id = kind == EPAPER_WAVEFORM_FAST ? ids->fast :
			  kind == EPAPER_WAVEFORM_GREY ? ids->grey : ids->full;

	return id ? &recipes[id] : NULL;
}

unsigned int epaper_recipe_push(const struct epaper_lut_chip *chip, bool three_ink_glass)
{
	unsigned int frames = three_ink_glass ? THREE_INK_PUSH_FRAMES : PUSH_FRAMES;

	return chip->push_frames > frames ? chip->push_frames : frames;
}

enum epaper_level epaper_recipe_level(const struct epaper_recipe_step *step, enum epaper_role role)
{
	switch (role) {
	case EPAPER_ROLE_BLACK_TO_BLACK ... EPAPER_ROLE_TO_WHITE:
		return step->levels[role % EPAPER_TRACKS];
	case EPAPER_ROLE_TO_ACCENT:
	case EPAPER_ROLE_TO_ACCENT_ON_WHITE:
	case EPAPER_ROLE_THEN_ACCENT:
		return step->levels[1];
	default:
		return EPAPER_LEVEL_GROUND;
	}
}

static int size_of(int value)
{
	return value < 0 ? -value : value;
}

static int rounded(int dividend, int divisor)
{
	return (dividend + divisor / 2) / divisor;
}

static struct epaper_recipe_stage *add_stage(struct epaper_recipe_program *program,
					     unsigned int repeat, bool second)
{
	struct epaper_recipe_stage *stage = &program->stages[program->count++];

	*stage = (struct epaper_recipe_stage){ .repeat = repeat, .second = second };

	return stage;
}

/* Pulses that start together: positive @frames go towards black, negative towards white. */
static void add_pulses(struct epaper_recipe_stage *stage, const int frames[EPAPER_TRACKS])
{
	int done, next, track;

	for (done = 0;; done = next) {
		struct epaper_recipe_step step = { 0 };

		next = 0;
		for (track = 0; track < EPAPER_TRACKS; track++) {
			int length = size_of(frames[track]);

			if (length <= done)
				continue;
			step.levels[track] = frames[track] > 0 ? EPAPER_LEVEL_POSITIVE :
								 EPAPER_LEVEL_NEGATIVE;
			if (!next || length < next)
				next = length;
		}
		if (!next)
			return;
		step.frames = next - done;
		stage->steps[stage->count++] = step;
	}
}

static void add_pulse(struct epaper_recipe_stage *stage, const int signs[EPAPER_TRACKS], int frames)
{
	int lengths[EPAPER_TRACKS], track;

	for (track = 0; track < EPAPER_TRACKS; track++)
		lengths[track] = signs[track] * frames;
	add_pulses(stage, lengths);
}

static int level_mv(const struct epaper_recipe *recipe, enum epaper_level level)
{
	switch (level) {
	case EPAPER_LEVEL_POSITIVE:
		return recipe->positive_mv;
	case EPAPER_LEVEL_NEGATIVE:
		return -recipe->negative_mv;
	case EPAPER_LEVEL_ACCENT:
		return recipe->accent_mv;
	default:
		return 0;
	}
}

/* Millivolt-frames. */
static int stage_net(const struct epaper_recipe_stage *stage, const struct epaper_recipe *recipe,
		     int track)
{
	int i, net = 0;

	for (i = 0; i < stage->count; i++)
		net += level_mv(recipe, stage->steps[i].levels[track]) *
		       (int)stage->steps[i].frames;

	return net * stage->repeat;
}

/* Fills @advance so that it and the stages after it net zero, or @carry for a changed pixel. */
static void balance(struct epaper_recipe_program *program, struct epaper_recipe_stage *advance,
		    const struct epaper_recipe *recipe)
{
	int owed[EPAPER_TRACKS] = {
		[EPAPER_ROLE_BLACK_TO_WHITE] = -recipe->carry * recipe->negative_mv,
		[EPAPER_ROLE_WHITE_TO_BLACK] = recipe->carry * recipe->positive_mv,
	};
	const struct epaper_recipe_stage *stage;
	int track;

	for (track = 0; track < EPAPER_TRACKS; track++) {
		for (stage = advance + 1; stage < program->stages + program->count; stage++)
			owed[track] -= stage_net(stage, recipe, track);
		owed[track] = owed[track] > 0 ? rounded(owed[track], recipe->positive_mv) :
						-rounded(-owed[track], recipe->negative_mv);
	}
	add_pulses(advance, owed);
}

static void add_accent(struct epaper_recipe_program *program, const struct epaper_recipe *recipe,
		       bool second)
{
	struct epaper_recipe_stage *stage = add_stage(program, recipe->accent_cycles, second);

	add_pulse(stage, (const int []){ 0, -1, -1, 0 }, recipe->accent_clear);
	stage->steps[stage->count++] = (struct epaper_recipe_step){
		{ EPAPER_LEVEL_GROUND, EPAPER_LEVEL_ACCENT, EPAPER_LEVEL_ACCENT }, recipe->accent
	};
}

static bool has_second_part(const struct epaper_lut_layout *layout)
{
	const struct epaper_lut_row *row;

	for (row = layout->rows; row->format; row++)
		if (row->role == EPAPER_ROLE_THEN_ACCENT)
			return true;

	return false;
}

/* Which way each track is driven: 1 to black, -1 to white, or 0. */
static void choose_signs(int signs[EPAPER_TRACKS], const struct epaper_recipe *recipe,
			 unsigned int kind)
{
	signs[0] = kind == EPAPER_WAVEFORM_FAST ? 0 : 1;
	signs[3] = -signs[0];
	if (kind == EPAPER_WAVEFORM_GREY) {
		signs[1] = recipe->dark < 0 ? 1 : -1;
		signs[2] = recipe->light < 0 ? 1 : -1;
	} else {
		signs[1] = -1;
		signs[2] = recipe->accent ? -1 : 1;
	}
}

void epaper_recipe_expand(struct epaper_recipe_program *program, const struct epaper_recipe *recipe,
			  unsigned int kind, const struct epaper_lut_layout *layout)
{
	int signs[EPAPER_TRACKS], drives[EPAPER_TRACKS], track;
	int settle = recipe->settle ?: recipe->drive;
	bool second = has_second_part(layout);
	struct epaper_recipe_stage *advance, *stage;

	choose_signs(signs, recipe, kind);
	program->count = 0;
	advance = add_stage(program, 1, false);

	if (recipe->shakes) {
		stage = add_stage(program, recipe->shakes, false);
		add_pulse(stage, signs, recipe->shake);
		add_pulse(stage, signs, -recipe->shake);
	}

	stage = add_stage(program, 1, false);
	for (track = 0; track < EPAPER_TRACKS; track++)
		drives[track] = signs[track] * (track == 1 || track == 2 ? settle : recipe->drive);
	add_pulses(stage, drives);
	add_pulses(stage, (const int []){ 0, recipe->dark, recipe->light, 0 });

	if (second) {
		balance(program, advance, recipe);
		advance = add_stage(program, 1, true);
	}
	if (recipe->accent) {
		add_accent(program, recipe, second);
		stage = add_stage(program, 1, second);
	}
	/* The last frame leaves every pixel at ground. */
	stage->steps[stage->count++] = (struct epaper_recipe_step){ .frames = 1 };

	if (kind != EPAPER_WAVEFORM_FAST)
		balance(program, advance, recipe);
}
