// SPDX-License-Identifier: GPL-2.0-only

#include <linux/kernel.h>

#include "epaper_plan.h"

#define EPAPER_ROOM_CELSIUS		20
/* No source gives a range for the factory's fast modes. */
#define EPAPER_FACTORY_FAST_MIN_CELSIUS	10
#define EPAPER_FACTORY_FAST_MAX_CELSIUS	40

/* Rounded down, as the ranges are in whole degrees and leave no gaps. */
static int epaper_celsius(int temperature)
{
	if (temperature == EPAPER_NO_TEMPERATURE)
		return EPAPER_ROOM_CELSIUS;

	return (temperature - EPAPER_MIN_CELSIUS * 1000) / 1000 + EPAPER_MIN_CELSIUS;
}

static int epaper_degrees_outside(const struct epaper_waveform *waveform, int temperature)
{
	int celsius = epaper_celsius(temperature);
	int below = waveform->entry.min_celsius - celsius;
	int above = celsius - waveform->entry.max_celsius;

	return max(max(below, above), 0);
}

static const struct epaper_waveform *epaper_nearest_waveform(const struct epaper_waveform_set *set,
							     enum epaper_waveform_kind kind,
							     bool accent, int temperature)
{
	const struct epaper_waveform *best = NULL;
	unsigned int i;

	for (i = 0; set && i < set->count; i++) {
		const struct epaper_waveform *each = &set->waveforms[i];

		if (each->entry.kind != kind || (accent && each->entry.inks < 3))
			continue;
		if (!best || epaper_degrees_outside(each, temperature) <
			     epaper_degrees_outside(best, temperature))
			best = each;
	}

	return best;
}

enum epaper_fast_needs epaper_fast_needs(const struct epaper_board *board, enum epaper_chip_id chip,
					 const struct epaper_waveform_set *custom)
{
	if (board->panel->flags & EPAPER_PANEL_FACTORY_FAST ||
	    epaper_nearest_waveform(custom, EPAPER_WAVEFORM_FAST, false, EPAPER_NO_TEMPERATURE))
		return EPAPER_NEEDS_NOTHING;
	if (chip == EPAPER_CHIP_UC8159C)
		return EPAPER_NEEDS_IMPOSSIBLE;
	if (!board->fast)
		return EPAPER_NEEDS_OPTION;
	if (chip == EPAPER_CHIP_UNKNOWN)
		return EPAPER_NEEDS_CONTROLLER;
	if (!epaper_lut_find(chip)->solomon && !board->vcom_mv)
		return EPAPER_NEEDS_VCOM;

	return EPAPER_NEEDS_NOTHING;
}

/* Sets @waveform to NULL for the factory's. */
static bool epaper_find_fast(const struct epaper_situation *now,
			     const struct epaper_waveform **waveform)
{
	if (now->accent || epaper_fast_needs(now->board, now->chip, now->custom))
		return false;

	*waveform = epaper_nearest_waveform(now->custom, EPAPER_WAVEFORM_FAST, false,
					    now->temperature);
	if (*waveform || now->board->panel->flags & EPAPER_PANEL_FACTORY_FAST)
		return true;

	*waveform = epaper_nearest_waveform(now->builtin, EPAPER_WAVEFORM_FAST, false,
					    now->temperature);

	return *waveform;
}

static const struct epaper_waveform *epaper_find_full(const struct epaper_situation *now)
{
	const struct epaper_waveform *waveform;

	waveform = epaper_nearest_waveform(now->custom, EPAPER_WAVEFORM_FULL, now->accent,
					   now->temperature);
	if (waveform && now->temperature != EPAPER_NO_TEMPERATURE &&
	    epaper_degrees_outside(waveform, now->temperature))
		return NULL;

	return waveform;
}

static bool epaper_suits_temperature(const struct epaper_waveform *waveform, int temperature,
				     const struct epaper_policy *policy)
{
	int low = waveform ? waveform->entry.min_celsius : EPAPER_FACTORY_FAST_MIN_CELSIUS;
	int high = waveform ? waveform->entry.max_celsius : EPAPER_FACTORY_FAST_MAX_CELSIUS;
	int celsius = epaper_celsius(temperature);

	if (policy->fast_min_celsius != EPAPER_AUTO_CELSIUS)
		low = policy->fast_min_celsius;
	if (policy->fast_max_celsius != EPAPER_AUTO_CELSIUS)
		high = policy->fast_max_celsius;

	return temperature == EPAPER_NO_TEMPERATURE || (celsius >= low && celsius <= high);
}

static bool epaper_full_is_due(const struct epaper_situation *now,
			       const struct epaper_policy *policy)
{
	const struct epaper_panel *panel = now->board->panel;

	if (!now->glass_known || policy->mode == EPAPER_MODE_FULL)
		return true;
	if (policy->mode == EPAPER_MODE_FAST)
		return false;

	return (policy->fast_limit && now->since_full >= policy->fast_limit) ||
	       now->changed_pixels * 100 > policy->full_percent * panel->width * panel->height;
}

static enum epaper_layout epaper_layout_for(const struct epaper_situation *now,
					    const struct epaper_waveform *waveform)
{
	const struct epaper_board *board = now->board;

	if (now->chip == EPAPER_CHIP_UC8159C)
		return EPAPER_LAYOUT_INKS;
	if (waveform)
		return waveform->entry.inks == 3 ? EPAPER_LAYOUT_INKS : EPAPER_LAYOUT_OLD_NEW;

	return board->panel->palette->count > 2 || board->tricolour_otp ? EPAPER_LAYOUT_INKS :
									  EPAPER_LAYOUT_OLD_NEW;
}

static bool epaper_can_send_window(const struct epaper_situation *now,
				   const struct epaper_plan *plan)
{
	const struct epaper_board *board = now->board;

	/* The vendor's registers reuse the window's opcodes. */
	if (board->vendor_init || !(board->fast || board->panel->flags & EPAPER_PANEL_WINDOW))
		return false;

	return now->layout == plan->layout && now->last_waveform == plan->waveform;
}

struct epaper_plan epaper_plan_refresh(const struct epaper_situation *now,
				       const struct epaper_policy *policy)
{
	struct epaper_plan plan = { .kind = EPAPER_KIND_FULL };
	bool full_due = epaper_full_is_due(now, policy);

	if (!full_due && epaper_find_fast(now, &plan.waveform) &&
	    (policy->mode == EPAPER_MODE_FAST ||
	     epaper_suits_temperature(plan.waveform, now->temperature, policy))) {
		plan.kind = EPAPER_KIND_FAST;
		plan.layout = EPAPER_LAYOUT_OLD_NEW;
		plan.warm = epaper_can_send_window(now, &plan);
		return plan;
	}

	plan.waveform = epaper_find_full(now);
	plan.layout = epaper_layout_for(now, plan.waveform);
	if (!full_due && plan.layout == EPAPER_LAYOUT_INKS && epaper_can_send_window(now, &plan)) {
		plan.kind = EPAPER_KIND_WINDOW;
		plan.warm = true;
	}

	return plan;
}
