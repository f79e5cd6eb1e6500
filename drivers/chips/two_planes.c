// SPDX-License-Identifier: GPL-2.0-only
/* The UC-style chips with two planes: the UC81xx, the UC82xx and their kin. */

#include <linux/kernel.h>

#include "script.h"
#include "uc.h"

#define UC_RAM_SECOND		0x13
#define UC_CASCADE		0xe0
#define UC_FORCE_TEMPERATURE	0xe5

#define UC_CASCADE_FIXED_TEMPERATURE	0x02
#define UC_BORDER_FLOATING		3

static bool uc_has_border(const struct epaper_panel *panel, const struct epaper_model *model)
{
	return model->interval == EPAPER_INTERVAL_ONE_BYTE ||
	       model->interval == EPAPER_INTERVAL_TWO_BYTES;
}

static void uc_step(struct epaper_chip *chip, const struct epaper_step *step,
		    const struct epaper_refresh *refresh)
{
	struct epaper_step amended = *step;

	if (step->kind == EPAPER_STEP_COMMAND && step->bytes[0] == UC_PANEL_SETTING && refresh &&
	    (refresh->foreign || chip->board->tricolour_otp) &&
	    !epaper_chip_is(chip, EPAPER_MODEL_TWO_INKS_ONLY)) {
		amended.bytes[1] &= ~UC_TWO_INKS;
		if (refresh->layout != EPAPER_LAYOUT_INKS)
			amended.bytes[1] |= UC_TWO_INKS;
	}
	epaper_uc_step(chip, &amended, refresh);
}

/* Also sets the polarity, 1 for white and for accent, which OTP may have changed. */
static void uc_set_border(struct epaper_chip *chip, const struct epaper_refresh *refresh)
{
	const struct epaper_model *model = epaper_chip_model(chip);
	/* The tables that a border can follow draw the two greys. */
	bool floating = refresh->keep_border || refresh->layout == EPAPER_LAYOUT_GREYS;
	/* Three inks count from black; two count from "white to black", which is 1. */
	u8 table = refresh->border + (refresh->layout != EPAPER_LAYOUT_INKS);

	switch (model->interval) {
	case EPAPER_INTERVAL_ONE_BYTE:
		epaper_chip_command(chip, UC_DATA_INTERVAL,
				    (floating ? UC_BORDER_FLOATING : table) << 6 | 0x17);
		break;
	case EPAPER_INTERVAL_TWO_BYTES:
		epaper_chip_command(chip, UC_DATA_INTERVAL,
				    floating << 7 | table << 4 | 0x01, 0x07);
		break;
	case EPAPER_INTERVAL_EITHER:
		epaper_chip_command(chip, UC_DATA_INTERVAL, floating ? 0xd5 : 0x55, 0x07);
		break;
	case EPAPER_INTERVAL_FIXED:
		epaper_chip_command(chip, UC_DATA_INTERVAL, model->intervals[refresh->fast]);
		break;
	}
}

static void uc_set_temperature(struct epaper_chip *chip, const struct epaper_refresh *refresh)
{
	if (refresh->waveform || !epaper_chip_is(chip, EPAPER_MODEL_TAKES_TEMPERATURE) ||
	    epaper_script_sends(chip->board->panel->drive, refresh->method, UC_FORCE_TEMPERATURE))
		return;

	if (refresh->temperature != EPAPER_NO_TEMPERATURE) {
		epaper_chip_command(chip, UC_CASCADE, UC_CASCADE_FIXED_TEMPERATURE);
		epaper_chip_command(chip, UC_FORCE_TEMPERATURE, refresh->temperature / 1000);
	} else if (refresh->warm) {
		epaper_chip_command(chip, UC_CASCADE, 0);
	}
}

/*
 * Writes the planes that have a frame: all of them, or their part in @changed.
 * Returns whether the chip is left in window mode, as @stay asks.
 */
static bool uc_write_ram(struct epaper_chip *chip, const struct epaper_plane *planes,
			 const struct epaper_rect *changed, bool stay)
{
	const struct epaper_panel *panel = chip->board->panel;
	struct epaper_rect window;
	bool in_window = false;
	unsigned int part;

	for (part = 0; part < epaper_ram_chips(panel); part++) {
		if (!epaper_ram_window(panel, part, changed, &window))
			continue;

		epaper_chip_select(chip, EPAPER_SELECT_FIRST + part);
		if (changed)
			epaper_uc_enter_window(chip, &window);
		epaper_chip_write_plane(chip, UC_RAM_FIRST, part, &planes[0], &window);
		epaper_chip_write_plane(chip, UC_RAM_SECOND, part, &planes[1], &window);
		in_window = changed && stay;
		if (changed && !stay)
			epaper_uc_leave_window(chip);
	}
	epaper_chip_select(chip, EPAPER_SELECT_BOTH);

	return in_window;
}

/* Brings the picture into both planes, whether the chip has kept, copied or swapped them. */
static void uc_prepare_next_fast(struct epaper_chip *chip, const struct epaper_refresh *refresh)
{
	const struct epaper_drive *drive = chip->board->panel->drive;
	struct epaper_plane planes[] = {
		{ refresh->to, &epaper_white_coding }, { refresh->to, &epaper_white_coding },
	};

	/* A soft reset gives the planes their roles back, and keeps RAM. */
	if (epaper_chip_is(chip, EPAPER_MODEL_CROSSES_PLANES)) {
		epaper_uc_soft_reset(chip);
		epaper_script_run(chip, drive->start, refresh);
		planes[1].frame = NULL;
	}
	if (refresh->from == refresh->to)
		return;

	/* An ending may have changed the polarity. */
	if (drive->ending && !chip->rails_up)
		uc_set_border(chip, refresh);
	uc_write_ram(chip, planes, &refresh->changed, false);
}

static void uc_refresh(struct epaper_chip *chip, const struct epaper_refresh *refresh)
{
	const struct epaper_panel *panel = chip->board->panel;
	unsigned int flags = refresh->method->flags;
	const struct epaper_step *rest;
	struct epaper_plane planes[2];
	bool in_window;

	rest = epaper_script_enter(chip, refresh);
	uc_set_border(chip, refresh);
	uc_set_temperature(chip, refresh);
	if (!refresh->warm || chip->loaded != refresh->waveform) {
		epaper_chip_load_waveform(chip, refresh);
		epaper_chip_set_vcom(chip);
	}

	epaper_chip_planes(chip, refresh, planes);
	in_window = uc_write_ram(chip, planes, refresh->warm ? &refresh->changed : NULL,
				 flags & EPAPER_METHOD_IN_WINDOW);
	epaper_uc_display(chip, refresh, rest);
	if (in_window)
		epaper_uc_leave_window(chip);

	if (epaper_chip_is(chip, EPAPER_MODEL_NO_WINDOW))
		return;

	if (refresh->layout == EPAPER_LAYOUT_INKS) {
		chip->layout = EPAPER_LAYOUT_INKS;
	} else if (refresh->layout == EPAPER_LAYOUT_OLD_NEW && !refresh->foreign &&
		   !refresh->from_coding && panel->drive->fast.script &&
		   panel->flags & EPAPER_PANEL_WINDOW) {
		uc_prepare_next_fast(chip, refresh);
		chip->layout = EPAPER_LAYOUT_OLD_NEW;
	}
}

const struct epaper_chip_ops epaper_two_plane_ops = {
	.busy_level = false,
	.vcom_command = UC_VCOM,
	.has_border = uc_has_border,
	.start = epaper_uc_start,
	.step = uc_step,
	.refresh = uc_refresh,
	.power_on = epaper_uc_power_on,
	.power_off = epaper_uc_power_off,
	.sleep = epaper_uc_sleep,
	.read_temperature = epaper_uc_read_temperature,
	.read_health = epaper_uc_read_health,
};
