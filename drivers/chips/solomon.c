// SPDX-License-Identifier: GPL-2.0-only
/* Solomon's chips: the SSD16xx and their kin. */

#include <linux/bits.h>
#include <linux/kernel.h>

#include "script.h"

#define SSD_DRIVER_OUTPUT	0x01
#define SSD_DEEP_SLEEP		0x10
#define SSD_DATA_ENTRY		0x11
#define SSD_SOFT_RESET		0x12
#define SSD_DETECT_SUPPLY	0x15
#define SSD_SELECT_SENSOR	0x18
#define SSD_SET_TEMPERATURE	0x1a
#define SSD_GET_TEMPERATURE	0x1b
#define SSD_ACTIVATE		0x20
#define SSD_RAM_OPTIONS		0x21
#define SSD_SEQUENCE		0x22
#define SSD_RAM_WHITE		0x24
#define SSD_RAM_SECOND		0x26	/* the accent, or the old picture */
#define SSD_VCOM		0x2c
#define SSD_GET_OPTIONS		0x2d
#define SSD_GET_USER_ID		0x2e
#define SSD_GET_STATUS		0x2f
#define SSD_BORDER		0x3c
#define SSD_X_RANGE		0x44
#define SSD_Y_RANGE		0x45
#define SSD_X_COUNTER		0x4e
#define SSD_Y_COUNTER		0x4f
/* On an opcode, for the second chip of a pair. */
#define SSD_SECOND_CHIP		BIT(7)

/* The steps of SSD_SEQUENCE, in the order in which they run. */
#define SSD_CLOCK_ON		BIT(7)
#define SSD_RAILS_ON		BIT(6)
#define SSD_SENSE		BIT(5)
#define SSD_LOAD_OTP		BIT(4)
#define SSD_MODE_2		BIT(3)
#define SSD_DISPLAY		BIT(2)
#define SSD_RAILS_OFF		BIT(1)
#define SSD_CLOCK_OFF		BIT(0)

#define SSD_ENTRY_RIGHT_DOWN	0x03
#define SSD_SENSOR_INTERNAL	0x80
#define SSD_SLEEP_KEEP_RAM	0x01
#define SSD_SLEEP_LOSE_RAM	0x03
#define SSD_SUPPLY_2V3		0x04
#define SSD_BORDER_FOLLOW_LUT	0x04
#define SSD_BORDER_AT_VCOM	0x80
#define SSD_VCOM_STEP_MV	25
#define SSD_SOFT_RESET_MS	10

#define SSD_STATUS_SUPPLY_LOW	BIT(4)
#define SSD_STATUS_CHIP_ID	GENMASK(1, 0)
#define SSD_CHIP_ID		1

static void ssd_set_sequence(struct epaper_chip *chip, u8 steps)
{
	epaper_chip_command(chip, SSD_SEQUENCE, SSD_CLOCK_ON | steps);
	chip->sequence_written = true;
}

static void ssd_run(struct epaper_chip *chip, u8 steps)
{
	ssd_set_sequence(chip, steps);
	epaper_chip_run(chip, SSD_ACTIVATE);
}

static size_t ssd_temperature_size(const struct epaper_chip *chip)
{
	return epaper_chip_model(chip)->fraction_bits ? 2 : 1;
}

/* Returns @steps without the sensing, if a temperature from outside takes its place. */
static u8 ssd_give_temperature(struct epaper_chip *chip, const struct epaper_refresh *refresh,
			       u8 steps)
{
	u8 celsius[2] = { 0 };

	if (!(steps & SSD_SENSE) || !refresh || refresh->temperature == EPAPER_NO_TEMPERATURE)
		return steps;

	celsius[0] = refresh->temperature / 1000;
	epaper_chip_write(chip, SSD_SET_TEMPERATURE, celsius, ssd_temperature_size(chip));

	return steps & ~SSD_SENSE;
}

static void ssd_start(struct epaper_chip *chip)
{
	unsigned int part;

	epaper_chip_run(chip, SSD_SOFT_RESET);
	epaper_chip_delay(chip, chip->board->panel->pauses.soft_reset ?: SSD_SOFT_RESET_MS);
	chip->sequence_written = false;
	for (part = 0; part < epaper_ram_chips(chip->board->panel); part++)
		epaper_chip_command(chip, SSD_DATA_ENTRY | part * SSD_SECOND_CHIP,
				    SSD_ENTRY_RIGHT_DOWN);
	/* The default is an external sensor, without which the chip would not refresh. */
	if (epaper_chip_model(chip)->reads & EPAPER_READS_TEMPERATURE)
		epaper_chip_command(chip, SSD_SELECT_SENSOR, SSD_SENSOR_INTERNAL);
}

static void ssd_step(struct epaper_chip *chip, const struct epaper_step *step,
		     const struct epaper_refresh *refresh)
{
	unsigned int last_gate = chip->board->panel->height - 1;
	struct epaper_step amended = *step;

	if (step->kind == EPAPER_STEP_SIZE) {
		epaper_chip_command(chip, SSD_DRIVER_OUTPUT, last_gate, last_gate >> 8, 0);
	} else if (step->kind == EPAPER_STEP_SEQUENCE) {
		ssd_run(chip, ssd_give_temperature(chip, refresh, step->bytes[0]));
	} else {
		/* Some scripts hide the old plane from the factory's full waveform. */
		if (step->bytes[0] == SSD_RAM_OPTIONS && refresh && refresh->foreign)
			amended.bytes[1] = 0;
		epaper_chip_write(chip, amended.bytes[0], amended.bytes + 1, amended.size - 1);
	}
}

static void ssd_power_on(struct epaper_chip *chip)
{
	epaper_script_prepare(chip);
	ssd_set_sequence(chip, SSD_RAILS_ON);
	epaper_chip_run_seen(chip, SSD_ACTIVATE);
}

static void ssd_power_off(struct epaper_chip *chip)
{
	ssd_run(chip, SSD_RAILS_OFF | SSD_CLOCK_OFF);
	chip->rails_up = false;
}

static void ssd_sleep(struct epaper_chip *chip)
{
	bool deepest = epaper_chip_is(chip, EPAPER_MODEL_SLEEPS_DEEPEST);

	epaper_chip_command(chip, SSD_DEEP_SLEEP,
			    deepest ? SSD_SLEEP_LOSE_RAM : SSD_SLEEP_KEEP_RAM);
}

/* Sets the window in which the counters wrap, or puts them at its start. Low bytes go first. */
static void ssd_address(struct epaper_chip *chip, unsigned int part,
			const struct epaper_rect *window, bool counters)
{
	const struct epaper_ram *ram = &chip->board->panel->drive->ram;
	unsigned int left = ram->first_column + window->x1, right = ram->first_column + window->x2;
	unsigned int top = ram->first_row + window->y1, bottom = ram->first_row + window->y2 - 1;
	const u8 pixels[] = { 8 * left, 8 * left >> 8, 8 * right - 1, (8 * right - 1) >> 8 };
	const u8 columns[] = { left, right - 1 };
	const u8 rows[] = { top, top >> 8, bottom, bottom >> 8 };
	unsigned int x_bytes = epaper_chip_model(chip)->source_bytes, ends = counters ? 1 : 2;
	u8 second = part * SSD_SECOND_CHIP;

	epaper_chip_write(chip, second | (counters ? SSD_X_COUNTER : SSD_X_RANGE),
			  x_bytes == 2 ? pixels : columns, ends * x_bytes);
	epaper_chip_write(chip, second | (counters ? SSD_Y_COUNTER : SSD_Y_RANGE), rows, ends * 2);
}

static void ssd_write_plane(struct epaper_chip *chip, u8 command, unsigned int part,
			    const struct epaper_plane *plane, const struct epaper_rect *window)
{
	if (!plane->frame)
		return;

	ssd_address(chip, part, window, true);
	epaper_chip_write_plane(chip, command | part * SSD_SECOND_CHIP, part, plane, window);
}

/* Writes the planes that have a frame: all of them, or their part in @changed. */
static void ssd_write_ram(struct epaper_chip *chip, const struct epaper_plane *white,
			  const struct epaper_plane *second, const struct epaper_rect *changed)
{
	const struct epaper_panel *panel = chip->board->panel;
	struct epaper_rect window;
	unsigned int part;

	for (part = 0; part < epaper_ram_chips(panel); part++) {
		if (!epaper_ram_window(panel, part, changed, &window))
			continue;

		ssd_address(chip, part, &window, false);
		ssd_write_plane(chip, SSD_RAM_WHITE, part, white, &window);
		if (!epaper_chip_is(chip, EPAPER_MODEL_HIDDEN_OLD_PLANE))
			ssd_write_plane(chip, SSD_RAM_SECOND, part, second, &window);
		if (changed && epaper_ram_window(panel, part, NULL, &window))
			ssd_address(chip, part, &window, false);
	}
}

/* The oldest chips have another border register, which their drivers leave alone. */
static bool ssd_has_border(const struct epaper_panel *panel, const struct epaper_model *model)
{
	return !(model->flags & EPAPER_MODEL_HIDDEN_OLD_PLANE);
}

static void ssd_set_border(struct epaper_chip *chip, const struct epaper_refresh *refresh,
			   const struct epaper_plane *planes)
{
	/* It follows a row of the tables, and the first three are in the order of the inks. */
	u8 control = refresh->border;

	/* Accent pixels get the second of two rows, and a vendor's table may fill only that. */
	if (refresh->layout == EPAPER_LAYOUT_INKS && refresh->waveform)
		control += control == EPAPER_INK_ACCENT;
	else if (refresh->layout == EPAPER_LAYOUT_GREYS)
		control = 2 * planes[0].coding->codes[control] + planes[1].coding->codes[control];
	if (epaper_chip_is(chip, EPAPER_MODEL_BORDER_FOLLOWS))
		control |= SSD_BORDER_FOLLOW_LUT;
	if (ssd_has_border(chip->board->panel, epaper_chip_model(chip)))
		epaper_chip_command(chip, SSD_BORDER,
				    refresh->keep_border ? SSD_BORDER_AT_VCOM : control);
}

/* What is to run beside raising the rails, before any of it is done apart. */
static u8 ssd_steps(struct epaper_chip *chip, const struct epaper_refresh *refresh)
{
	u8 steps = SSD_DISPLAY | SSD_RAILS_OFF | SSD_CLOCK_OFF;

	if (!refresh->foreign)
		return refresh->method->trigger;

	if (refresh->fast || (refresh->layout != EPAPER_LAYOUT_INKS &&
			      epaper_chip_is(chip, EPAPER_MODEL_TABLES_IN_MODE_2)))
		steps |= SSD_MODE_2;

	return epaper_chip_is(chip, EPAPER_MODEL_HIDDEN_OLD_PLANE) ? steps & ~SSD_MODE_2 : steps;
}

/* Without VCOM in its script, a method's own tables play at the voltages of a reset. */
static bool ssd_has_voltages(const struct epaper_chip *chip, const struct epaper_refresh *refresh)
{
	return refresh->method->flags & EPAPER_METHOD_TABLES &&
	       (!refresh->foreign ||
		epaper_script_sends(chip->board->panel->drive, refresh->method, SSD_VCOM));
}

/* Plays @rest of the script too. Returns the steps that are left to the refresh itself. */
static u8 ssd_select_waveform(struct epaper_chip *chip, const struct epaper_refresh *refresh,
			      const struct epaper_step *rest)
{
	const struct epaper_waveform *waveform = refresh->waveform;
	u8 steps = ssd_steps(chip, refresh);
	u8 load = steps & (SSD_SENSE | SSD_LOAD_OTP | SSD_MODE_2);

	if (waveform && waveform == chip->loaded)
		return ssd_give_temperature(chip, refresh, steps);

	/* Not every OTP has tables for mode 2. */
	if (waveform)
		load = SSD_SENSE | SSD_LOAD_OTP;

	/* OTP brings the factory's voltages, so it goes first and ours go on top. */
	if (load & SSD_LOAD_OTP && !ssd_has_voltages(chip, refresh) &&
	    (waveform || chip->board->vcom_mv)) {
		epaper_chip_lower_rails(chip);
		ssd_run(chip, ssd_give_temperature(chip, refresh, load) | SSD_CLOCK_OFF);
		steps &= ~(SSD_SENSE | SSD_LOAD_OTP);
	}
	epaper_chip_load_waveform(chip, refresh);
	if (!refresh->foreign)
		epaper_script_run(chip, rest, refresh);
	epaper_chip_set_vcom(chip);

	return ssd_give_temperature(chip, refresh, steps);
}

static void ssd_display(struct epaper_chip *chip, const struct epaper_refresh *refresh, u8 steps)
{
	const struct epaper_method *method = refresh->method;

	if (!(method->flags & EPAPER_METHOD_BARE_TRIGGER) || steps != method->trigger ||
	    chip->sequence_written)
		ssd_set_sequence(chip, SSD_RAILS_ON | steps);
	epaper_chip_drive(chip, SSD_ACTIVATE, NULL, 0);
	chip->rails_up = !(steps & SSD_RAILS_OFF);
	if (!refresh->hold_rails)
		epaper_chip_lower_rails(chip);
}

static void ssd_refresh(struct epaper_chip *chip, const struct epaper_refresh *refresh)
{
	const struct epaper_rect *changed = refresh->warm ? &refresh->changed : NULL;
	const struct epaper_plane shown = { refresh->to, &epaper_white_coding };
	bool inks = refresh->layout == EPAPER_LAYOUT_INKS;
	const struct epaper_step *rest;
	struct epaper_plane planes[2];

	rest = epaper_script_enter(chip, refresh);
	epaper_chip_planes(chip, refresh, planes);
	ssd_write_ram(chip, &planes[!inks], &planes[inks], changed);
	ssd_set_border(chip, refresh, planes);
	ssd_display(chip, refresh, ssd_select_waveform(chip, refresh, rest));

	/* The chip may have kept, copied or swapped its planes. Writing both is always right. */
	if (epaper_chip_is(chip, EPAPER_MODEL_HIDDEN_OLD_PLANE))
		ssd_write_ram(chip, &shown, &shown, changed);
	else if (refresh->layout == EPAPER_LAYOUT_OLD_NEW && refresh->from != refresh->to)
		ssd_write_ram(chip, &shown, &shown, &refresh->changed);
	chip->layout = refresh->from_coding ? EPAPER_LAYOUT_NONE : refresh->layout;
}

/* Tells a true 0 degrees from a data line that nothing drives. */
static bool ssd_read_status(struct epaper_chip *chip, u8 *status)
{
	epaper_chip_query(chip, SSD_GET_STATUS, status, 1);

	return (*status & SSD_STATUS_CHIP_ID) == SSD_CHIP_ID;
}

static int ssd_read_temperature(struct epaper_chip *chip)
{
	u8 status, reading[2] = { 0 };

	if (!ssd_read_status(chip, &status))
		return EPAPER_NO_TEMPERATURE;

	ssd_run(chip, SSD_SENSE | SSD_LOAD_OTP | SSD_CLOCK_OFF);
	chip->method = NULL;
	chip->loaded = NULL;
	epaper_chip_query(chip, SSD_GET_TEMPERATURE, reading, ssd_temperature_size(chip));

	return epaper_chip_millidegrees(chip, reading);
}

static void ssd_read_health(struct epaper_chip *chip)
{
	struct epaper_health *health = &chip->health;
	struct epaper_answer options;
	u8 status;

	if (!ssd_read_status(chip, &status))
		return;

	health->revision = (struct epaper_answer){ { status & SSD_STATUS_CHIP_ID }, 1 };
	if (epaper_chip_model(chip)->reads & EPAPER_READS_USER_ID)
		epaper_chip_query_id(chip, SSD_GET_USER_ID, &health->user_id, 10);
	epaper_chip_query_id(chip, SSD_GET_OPTIONS, &options, 2);
	if (options.size)
		health->vcom_mv = options.bytes[1] * SSD_VCOM_STEP_MV;

	if (!(epaper_chip_model(chip)->reads & EPAPER_READS_SUPPLY))
		return;

	/* The detector works only with the rails up. */
	epaper_script_prepare(chip);
	ssd_run(chip, SSD_RAILS_ON);
	epaper_chip_command(chip, SSD_DETECT_SUPPLY, SSD_SUPPLY_2V3);
	epaper_chip_wait(chip, EPAPER_POWER_TIMEOUT_MS);
	if (ssd_read_status(chip, &status))
		health->supply = status & SSD_STATUS_SUPPLY_LOW ? EPAPER_VERDICT_BAD :
								  EPAPER_VERDICT_GOOD;
	ssd_power_off(chip);
}

const struct epaper_chip_ops epaper_solomon_ops = {
	.busy_level = true,
	.stays_selected = true,
	.vcom_command = SSD_VCOM,
	.has_border = ssd_has_border,
	.start = ssd_start,
	.step = ssd_step,
	.refresh = ssd_refresh,
	.power_on = ssd_power_on,
	.power_off = ssd_power_off,
	.sleep = ssd_sleep,
	.read_temperature = ssd_read_temperature,
	.read_health = ssd_read_health,
};
