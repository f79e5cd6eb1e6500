/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Our own waveforms, from a few figures. The driver and the tools compile the same file. */
#ifndef EPAPER_RECIPE_H
#define EPAPER_RECIPE_H

#include "chips/lut.h"
#include "epaper_panel.h"

enum epaper_recipe_id {
	EPAPER_NO_RECIPE,
#define EPAPER_RECIPE(name, ...) EPAPER_##name,
#include "panels/recipes.def"
#undef EPAPER_RECIPE
};

/**
 * struct epaper_recipe - the figures of one waveform; times are in frames
 * @hertz: the frame rate that the panel's start-up gives, rounded
 * @positive_mv: the rail that it gives
 * @negative_mv: likewise, as a size
 * @accent_mv: likewise, for three inks
 * @gate_mv: likewise, where it shares their register and is not the chip's default
 * @drive: takes a pixel to black or white
 * @shake: half of a cycle that loosens the ink first
 * @shakes: how many cycles
 * @carry: of a full waveform, what a changed pixel is to net, to match a fast one's @drive
 * @accent: on the low rail, which raises the third ink from white; 0 for two inks
 * @accent_clear: a pull towards white before each @accent, which keeps the black down
 * @accent_cycles: how many of those pairs
 * @settle: what the greys get in place of @drive, if not 0
 * @dark: takes a pixel from white to dark grey; or, if negative, from black
 * @light: likewise
 */
struct epaper_recipe {
	__u16 hertz;
	__u16 positive_mv, negative_mv, accent_mv, gate_mv;
	__u16 drive, shake, shakes, carry;
	__u16 accent, accent_clear, accent_cycles;
	__u16 settle;
	__s16 dark, light;
};

/* A drive has a track for each pair of plane bits. With three inks, the middle two are accent. */
#define EPAPER_TRACKS		4
#define EPAPER_RECIPE_MAX_STEPS	5
#define EPAPER_RECIPE_MAX_STAGES	6

/* A time in which no track changes its enum epaper_level. */
struct epaper_recipe_step {
	__u8 levels[EPAPER_TRACKS];
	__u32 frames;
};

/* Steps that repeat. @second puts them in the rows that are played after the others. */
struct epaper_recipe_stage {
	__u16 repeat;
	__u8 count;
	bool second;
	struct epaper_recipe_step steps[EPAPER_RECIPE_MAX_STEPS];
};

struct epaper_recipe_program {
	unsigned int count;
	struct epaper_recipe_stage stages[EPAPER_RECIPE_MAX_STAGES];
};

/* Returns the recipe for an enum epaper_waveform_kind, or NULL. */
const struct epaper_recipe *epaper_recipe_for(const struct epaper_recipe_ids *ids,
					      unsigned int kind);

/* Frames of the plain flash-free push, at 50 Hz, for glass without a recipe. */
unsigned int epaper_recipe_push(const struct epaper_lut_chip *chip, bool three_ink_glass);

/* Every cycle of transitions in @program nets zero, to half a frame each way. */
void epaper_recipe_expand(struct epaper_recipe_program *program, const struct epaper_recipe *recipe,
			  unsigned int kind, const struct epaper_lut_layout *layout);

/* What @step gives to the row of @role. */
enum epaper_level epaper_recipe_level(const struct epaper_recipe_step *step, enum epaper_role role);

#endif
