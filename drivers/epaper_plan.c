// SPDX-License-Identifier: GPL-2.0-only

#include <linux/kernel.h>

#include "chips/script.h"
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

/*
 * The method under which a register waveform plays where @own was not made for one. Solomon's
 * chips then get the factory's voltages. The others need a script that sets some, if there is one.
 */
static const struct epaper_method *epaper_method_for_tables(const struct epaper_panel *panel,
							    const struct epaper_method *own)
{
	const struct epaper_drive *drive = panel->drive;
	bool solomon = epaper_models[panel->chip].family == EPAPER_FAMILY_SOLOMON;

	if (own->flags & EPAPER_METHOD_TABLES)
		return own;
	if (solomon || drive->full.flags & EPAPER_METHOD_TABLES)
		return &drive->full;
	if (drive->fast.flags & EPAPER_METHOD_TABLES)
		return &drive->fast;

	return drive->grey.flags & EPAPER_METHOD_TABLES ? &drive->grey : &drive->full;
}

/* Whether a register waveform that sets no VCOM gets one from the owner or the panel's row. */
bool epaper_has_vcom(const struct epaper_board *board)
{
	const struct epaper_panel *panel = board->panel;
	const struct epaper_drive *drive = panel->drive;

	return board->vcom_mv ||
	       epaper_script_sends(drive, epaper_method_for_tables(panel, &drive->full),
				   epaper_chip_family(panel->chip)->vcom_command);
}

bool epaper_has_border(const struct epaper_board *board, enum epaper_chip_id chip, unsigned int ink)
{
	return ink == EPAPER_INK_WHITE ||
	       (ink < board->panel->palette->count &&
		epaper_chip_family(chip)->has_border(board->panel, &epaper_models[chip]));
}

enum epaper_fast_needs epaper_fast_needs(const struct epaper_board *board, enum epaper_chip_id chip,
					 const struct epaper_waveform_set *custom)
{
	const struct epaper_panel *panel = board->panel;
	const struct epaper_lut_chip *tables = epaper_lut_find(panel->chip);

	if (panel->drive->fast.script ||
	    epaper_nearest_waveform(custom, EPAPER_WAVEFORM_FAST, false, EPAPER_NO_TEMPERATURE))
		return EPAPER_NEEDS_NOTHING;
	if (!(panel->flags & EPAPER_PANEL_FAST_OPTION) || !tables || !tables->fast)
		return EPAPER_NEEDS_IMPOSSIBLE;
	if (!board->fast)
		return EPAPER_NEEDS_OPTION;
	if (chip == EPAPER_CHIP_UNKNOWN)
		return EPAPER_NEEDS_CONTROLLER;
	if (!tables->solomon && !epaper_has_vcom(board))
		return EPAPER_NEEDS_VCOM;

	return EPAPER_NEEDS_NOTHING;
}

/*
 * Takes the user's waveform of @kind, or else what the row's @method plays. A fast one is taken
 * at any temperature, as the policy has the last word on that.
 */
static void epaper_choose_waveform(struct epaper_plan *plan, const struct epaper_situation *now,
				   enum epaper_waveform_kind kind,
				   const struct epaper_method *method)
{
	const struct epaper_panel *panel = now->board->panel;
	bool accent = now->accent && panel->palette->count > 2;
	const struct epaper_waveform *waveform;

	waveform = epaper_nearest_waveform(now->custom, kind, accent, now->temperature);
	if (waveform && kind != EPAPER_WAVEFORM_FAST && now->temperature != EPAPER_NO_TEMPERATURE &&
	    epaper_degrees_outside(waveform, now->temperature))
		waveform = NULL;

	plan->users = waveform;
	if (!waveform && (!method->script || method->flags & EPAPER_METHOD_TABLES))
		waveform = epaper_nearest_waveform(now->builtin, kind, accent, now->temperature);

	plan->waveform = waveform;
	plan->method = waveform ? epaper_method_for_tables(panel, method) : method;
	plan->foreign = plan->users || plan->method != method;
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
	const struct epaper_panel *panel = now->board->panel;

	if (panel->coding)
		return EPAPER_LAYOUT_INKS;
	if (waveform)
		return waveform->entry.inks == 3 ? EPAPER_LAYOUT_INKS : EPAPER_LAYOUT_OLD_NEW;
	if (now->board->tricolour_otp || panel->drive->flags & EPAPER_DRIVE_INK_PLANES)
		return EPAPER_LAYOUT_INKS;

	return panel->palette->count > 2 ? EPAPER_LAYOUT_INKS : EPAPER_LAYOUT_OLD_NEW;
}

static bool epaper_can_send_window(const struct epaper_situation *now,
				   const struct epaper_plan *plan)
{
	const struct epaper_board *board = now->board;
	unsigned int flags = board->panel->flags;

	/* The vendor's registers reuse the window's opcodes. */
	if (board->vendor_init || now->layout != plan->layout ||
	    !(flags & EPAPER_PANEL_WINDOW || (board->fast && flags & EPAPER_PANEL_FAST_OPTION)))
		return false;

	if (plan->method->flags & EPAPER_METHOD_RESTARTS && plan->method != now->method)
		return false;

	/*
	 * A row's fast script may follow its full one, unless a user's voltages could linger. Any
	 * other change starts from reset.
	 */
	return now->last_waveform == plan->waveform ||
	       (plan->method == &board->panel->drive->fast &&
		(!now->custom || epaper_models[now->chip].flags & EPAPER_MODEL_HIDDEN_OLD_PLANE));
}

static bool epaper_plan_fast(struct epaper_plan *plan, const struct epaper_situation *now,
			     const struct epaper_policy *policy)
{
	if (now->accent || epaper_fast_needs(now->board, now->chip, now->custom))
		return false;

	plan->kind = EPAPER_KIND_FAST;
	plan->layout = EPAPER_LAYOUT_OLD_NEW;
	epaper_choose_waveform(plan, now, EPAPER_WAVEFORM_FAST, &now->board->panel->drive->fast);
	plan->warm = epaper_can_send_window(now, plan);
	if (!plan->method->script ||
	    (!plan->warm && epaper_models[now->chip].flags & EPAPER_MODEL_HIDDEN_OLD_PLANE))
		return false;

	return policy->mode == EPAPER_MODE_FAST ||
	       epaper_suits_temperature(plan->waveform, now->temperature, policy);
}

struct epaper_plan epaper_plan_refresh(const struct epaper_situation *now,
				       const struct epaper_policy *policy)
{
	const struct epaper_drive *drive = now->board->panel->drive;
	bool full_due = epaper_full_is_due(now, policy);
	struct epaper_plan plan = { 0 };

	if (!full_due && epaper_plan_fast(&plan, now, policy))
		return plan;

	plan = (struct epaper_plan){ .kind = EPAPER_KIND_FULL };
	if (now->greys) {
		epaper_choose_waveform(&plan, now, EPAPER_WAVEFORM_GREY, &drive->grey);
		plan.layout = EPAPER_LAYOUT_GREYS;
		return plan;
	}

	epaper_choose_waveform(&plan, now, EPAPER_WAVEFORM_FULL, &drive->full);
	plan.layout = epaper_layout_for(now, plan.waveform);
	/* Its false temperature is as wrong in the cold as that of a fast refresh. */
	if (policy->quick_full && !plan.waveform && drive->quick.script &&
	    epaper_suits_temperature(NULL, now->temperature, policy))
		plan.method = &drive->quick;
	if (!full_due && plan.layout == EPAPER_LAYOUT_INKS && epaper_can_send_window(now, &plan)) {
		plan.kind = EPAPER_KIND_WINDOW;
		plan.warm = true;
	}

	return plan;
}
