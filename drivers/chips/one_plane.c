// SPDX-License-Identifier: GPL-2.0-only
/* The UC-style chips with one plane of pixel codes: the UC8159c, and those of colour glass. */

#include <linux/kernel.h>

#include "script.h"
#include "uc.h"

/* In no datasheet, but the UC8159c's drivers send it to play the waveform in its flash. */
#define UC_FLASH_MODE		0xe5

/* The top bits of UC_DATA_INTERVAL give the border a pixel code. */
#define UC_BORDER_SHIFT		5
#define UC_BORDER_FLOATING	0xf7

static const struct epaper_step *uc_find_interval(const struct epaper_step *step)
{
	for (; step && step->kind != EPAPER_STEP_END; step++)
		if (step->kind == EPAPER_STEP_COMMAND && step->bytes[0] == UC_DATA_INTERVAL)
			return step;

	return NULL;
}

/* Where a script does not draw the border white, what its bits mean is not known. */
static bool uc_has_border(const struct epaper_panel *panel, const struct epaper_model *model)
{
	const struct epaper_step *interval = uc_find_interval(panel->drive->start) ?:
					     uc_find_interval(panel->drive->full.script);

	return interval &&
	       interval->bytes[1] >> UC_BORDER_SHIFT == panel->coding->codes[EPAPER_INK_WHITE];
}

static void uc_step(struct epaper_chip *chip, const struct epaper_step *step,
		    const struct epaper_refresh *refresh)
{
	const struct epaper_coding *coding = chip->board->panel->coding;
	struct epaper_step amended = *step;

	if (refresh && step->kind == EPAPER_STEP_COMMAND) {
		if (step->bytes[0] == UC_FLASH_MODE && refresh->waveform)
			return;
		if (step->bytes[0] == UC_DATA_INTERVAL && refresh->border != EPAPER_INK_WHITE)
			amended.bytes[1] = coding->codes[refresh->border] << UC_BORDER_SHIFT |
					   (step->bytes[1] & (BIT(UC_BORDER_SHIFT) - 1));
	}
	epaper_uc_step(chip, &amended, refresh);
}

static void uc_refresh(struct epaper_chip *chip, const struct epaper_refresh *refresh)
{
	const struct epaper_panel *panel = chip->board->panel;
	const struct epaper_plane plane = { refresh->to, panel->coding };
	const struct epaper_step *rest = epaper_script_enter(chip, refresh);
	struct epaper_rect window;
	bool in_window = false;
	unsigned int part;

	if (refresh->warm) {
		epaper_chip_command(chip, UC_DATA_INTERVAL, UC_BORDER_FLOATING);
	} else {
		epaper_chip_load_waveform(chip, refresh);
		epaper_chip_set_vcom(chip);
	}

	for (part = 0; part < epaper_ram_chips(panel); part++) {
		in_window = refresh->warm &&
			    epaper_ram_window(panel, part, &refresh->changed, &window);
		if (in_window)
			epaper_uc_enter_window(chip, &window);
		else
			epaper_ram_window(panel, part, NULL, &window);
		epaper_chip_select(chip, EPAPER_SELECT_FIRST + part);
		epaper_chip_write_plane(chip, UC_RAM_FIRST, part, &plane, &window);
	}
	epaper_chip_select(chip, EPAPER_SELECT_BOTH);

	epaper_uc_display(chip, refresh, rest);
	if (in_window)
		epaper_uc_leave_window(chip);
	if (!epaper_chip_is(chip, EPAPER_MODEL_NO_WINDOW))
		chip->layout = refresh->layout;
}

const struct epaper_chip_ops epaper_one_plane_ops = {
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
