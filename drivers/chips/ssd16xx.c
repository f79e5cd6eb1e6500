// SPDX-License-Identifier: GPL-2.0-only
/* The Solomon SSD1681. */

#include <linux/bits.h>
#include <linux/kernel.h>

#include "../epaper_chip.h"

#define SSD_DRIVER_OUTPUT	0x01
#define SSD_GATE_VOLTAGE	0x03
#define SSD_SOURCE_VOLTAGE	0x04
#define SSD_DEEP_SLEEP		0x10
#define SSD_DATA_ENTRY		0x11
#define SSD_SOFT_RESET		0x12
#define SSD_DETECT_SUPPLY	0x15
#define SSD_SELECT_SENSOR	0x18
#define SSD_SET_TEMPERATURE	0x1a
#define SSD_GET_TEMPERATURE	0x1b
#define SSD_ACTIVATE		0x20
#define SSD_SEQUENCE		0x22
#define SSD_RAM_WHITE		0x24
#define SSD_RAM_SECOND		0x26	/* the accent, or the old picture */
#define SSD_VCOM		0x2c
#define SSD_GET_OPTIONS		0x2d
#define SSD_GET_USER_ID		0x2e
#define SSD_GET_STATUS		0x2f
#define SSD_LUT			0x32
#define SSD_BORDER		0x3c
#define SSD_END_OPTION		0x3f
#define SSD_X_RANGE		0x44
#define SSD_Y_RANGE		0x45
#define SSD_X_COUNTER		0x4e
#define SSD_Y_COUNTER		0x4f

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
#define SSD_SUPPLY_2V3		0x04
#define SSD_BORDER_FOLLOW_LUT	0x04
#define SSD_BORDER_AT_VCOM	0x80
#define SSD_LUT_SIZE		153
#define SSD_VCOM_STEP_MV	25

#define SSD_STATUS_SUPPLY_LOW	BIT(4)
#define SSD_STATUS_CHIP_ID	GENMASK(1, 0)
#define SSD_CHIP_ID		1

static void ssd_run(struct epaper_chip *chip, u8 steps)
{
	epaper_chip_command(chip, SSD_SEQUENCE, SSD_CLOCK_ON | steps);
	epaper_chip_run(chip, SSD_ACTIVATE);
}

static void ssd_start(struct epaper_chip *chip)
{
	unsigned int last_gate = chip->board->panel->height - 1;

	epaper_chip_run(chip, SSD_SOFT_RESET);
	epaper_chip_delay(chip, 10);
	epaper_chip_command(chip, SSD_DRIVER_OUTPUT, last_gate, last_gate >> 8, 0);
	epaper_chip_command(chip, SSD_DATA_ENTRY, SSD_ENTRY_RIGHT_DOWN);
	/* The default is an external sensor, without which the chip would not refresh. */
	epaper_chip_command(chip, SSD_SELECT_SENSOR, SSD_SENSOR_INTERNAL);
}

static void ssd_power_on(struct epaper_chip *chip)
{
	epaper_chip_command(chip, SSD_SEQUENCE, SSD_CLOCK_ON | SSD_RAILS_ON);
	epaper_chip_run_seen(chip, SSD_ACTIVATE);
}

static void ssd_power_off(struct epaper_chip *chip)
{
	ssd_run(chip, SSD_RAILS_OFF | SSD_CLOCK_OFF);
}

static void ssd_sleep(struct epaper_chip *chip)
{
	epaper_chip_command(chip, SSD_DEEP_SLEEP, SSD_SLEEP_KEEP_RAM);
}

static void ssd_set_window(struct epaper_chip *chip, const struct epaper_rect *window)
{
	unsigned int top = window->y1, bottom = window->y2 - 1;

	epaper_chip_command(chip, SSD_X_RANGE, window->x1, window->x2 - 1);
	epaper_chip_command(chip, SSD_Y_RANGE, top, top >> 8, bottom, bottom >> 8);
}

static void ssd_write_ram(struct epaper_chip *chip, u8 ram, const struct epaper_frame *frame,
			  const struct epaper_coding *coding, const struct epaper_rect *window)
{
	epaper_chip_command(chip, SSD_X_COUNTER, window->x1);
	epaper_chip_command(chip, SSD_Y_COUNTER, window->y1, window->y1 >> 8);
	epaper_chip_write_plane(chip, ram, frame, coding, window);
}

static u8 ssd_border(const struct epaper_refresh *refresh)
{
	if (refresh->keep_border)
		return SSD_BORDER_AT_VCOM;

	/* The first three rows are in the order of the inks. */
	return SSD_BORDER_FOLLOW_LUT | refresh->border;
}

static void ssd_load_tables(struct epaper_chip *chip, const struct epaper_waveform *waveform)
{
	const struct epaper_waveform_entry *entry = &waveform->entry;

	epaper_chip_write(chip, SSD_LUT, waveform->tables, SSD_LUT_SIZE);
	epaper_chip_command(chip, SSD_END_OPTION, entry->rate);
	if (entry->flags & EPAPER_WAVEFORM_HAS_GATE)
		epaper_chip_command(chip, SSD_GATE_VOLTAGE, entry->gate);
	if (entry->flags & EPAPER_WAVEFORM_HAS_SOURCE)
		epaper_chip_command(chip, SSD_SOURCE_VOLTAGE,
				    entry->vsh, entry->accent, entry->vsl);
	if (entry->flags & EPAPER_WAVEFORM_HAS_VCOM && !chip->board->vcom_mv)
		epaper_chip_command(chip, SSD_VCOM, entry->vcom);
}

/* Returns the steps of loading the waveform that are left to the refresh itself. */
static u8 ssd_select_waveform(struct epaper_chip *chip, const struct epaper_refresh *refresh)
{
	const struct epaper_waveform *waveform = refresh->waveform;
	u8 mode = refresh->fast ? SSD_MODE_2 : 0;
	u8 load = SSD_SENSE | SSD_LOAD_OTP;
	unsigned int vcom_mv = chip->board->vcom_mv;

	if (waveform && waveform == chip->loaded)
		return mode;

	chip->loaded = waveform;
	if (refresh->temperature != EPAPER_NO_TEMPERATURE) {
		epaper_chip_command(chip, SSD_SET_TEMPERATURE, refresh->temperature / 1000, 0);
		load &= ~SSD_SENSE;
	}
	if (!waveform && !vcom_mv)
		return load | mode;

	/*
	 * OTP brings the factory's voltages, so it goes first and ours go on top.
	 * Not every OTP has tables for mode 2.
	 */
	ssd_run(chip, load | (waveform ? 0 : mode) | SSD_CLOCK_OFF);
	if (waveform)
		ssd_load_tables(chip, waveform);
	if (vcom_mv)
		epaper_chip_command(chip, SSD_VCOM,
				    DIV_ROUND_CLOSEST(vcom_mv, 100) * 100 / SSD_VCOM_STEP_MV);

	return mode;
}

static void ssd_display(struct epaper_chip *chip, const struct epaper_refresh *refresh)
{
	u8 steps = SSD_CLOCK_ON | SSD_RAILS_ON | ssd_select_waveform(chip, refresh) | SSD_DISPLAY;
	/* The factory's fast mode is known to work only with a separate power-off. */
	bool powers_off = refresh->waveform || !refresh->fast;

	if (powers_off)
		steps |= SSD_RAILS_OFF | SSD_CLOCK_OFF;

	epaper_chip_command(chip, SSD_BORDER, ssd_border(refresh));
	epaper_chip_command(chip, SSD_SEQUENCE, steps);
	epaper_chip_drive(chip, SSD_ACTIVATE);
	chip->rails_up = !powers_off && refresh->hold_rails;
	if (!powers_off && !chip->rails_up)
		ssd_power_off(chip);
}

static void ssd_refresh(struct epaper_chip *chip, const struct epaper_refresh *refresh)
{
	const struct epaper_rect whole = epaper_frame_window(refresh->to);
	const struct epaper_rect *window = refresh->warm ? &refresh->changed : &whole;
	const struct epaper_frame *to = refresh->to;

	ssd_set_window(chip, window);
	ssd_write_ram(chip, SSD_RAM_WHITE, to, &epaper_white_plane, window);
	if (refresh->layout == EPAPER_LAYOUT_INKS)
		ssd_write_ram(chip, SSD_RAM_SECOND, to, &epaper_accent_plane, window);
	else if (!refresh->warm)
		ssd_write_ram(chip, SSD_RAM_SECOND, refresh->from, &epaper_white_plane, window);
	if (refresh->warm)
		ssd_set_window(chip, &whole);

	ssd_display(chip, refresh);

	/* The chip may have swapped its planes. Writing both is right either way. */
	if (refresh->layout == EPAPER_LAYOUT_OLD_NEW && refresh->from != to) {
		ssd_set_window(chip, &refresh->changed);
		ssd_write_ram(chip, SSD_RAM_SECOND, to, &epaper_white_plane, &refresh->changed);
		ssd_write_ram(chip, SSD_RAM_WHITE, to, &epaper_white_plane, &refresh->changed);
	}
	chip->layout = refresh->layout;
}

/* Tells a true 0 degrees from a data line that nothing drives. */
static bool ssd_read_status(struct epaper_chip *chip, u8 *status)
{
	epaper_chip_query(chip, SSD_GET_STATUS, status, 1);

	return (*status & SSD_STATUS_CHIP_ID) == SSD_CHIP_ID;
}

static int ssd_read_temperature(struct epaper_chip *chip)
{
	u8 status, reading[2];

	if (!ssd_read_status(chip, &status))
		return EPAPER_NO_TEMPERATURE;

	ssd_run(chip, SSD_SENSE | SSD_LOAD_OTP | SSD_CLOCK_OFF);
	chip->loaded = NULL;
	epaper_chip_query(chip, SSD_GET_TEMPERATURE, reading, sizeof(reading));

	/* Twelve bits, left-aligned, in sixteenths of a degree. */
	return (s8)reading[0] * 1000 + (reading[1] >> 4) * 1000 / 16;
}

static void ssd_read_health(struct epaper_chip *chip)
{
	struct epaper_health *health = &chip->health;
	struct epaper_answer options;
	u8 status;

	if (!ssd_read_status(chip, &status))
		return;

	health->revision = (struct epaper_answer){ { status & SSD_STATUS_CHIP_ID }, 1 };
	epaper_chip_query_id(chip, SSD_GET_USER_ID, &health->user_id, 10);
	epaper_chip_query_id(chip, SSD_GET_OPTIONS, &options, 2);
	if (options.size)
		health->vcom_mv = options.bytes[1] * SSD_VCOM_STEP_MV;

	/* The detector works only with the rails up. */
	ssd_run(chip, SSD_RAILS_ON);
	epaper_chip_command(chip, SSD_DETECT_SUPPLY, SSD_SUPPLY_2V3);
	epaper_chip_wait(chip, EPAPER_POWER_TIMEOUT_MS);
	if (ssd_read_status(chip, &status))
		health->supply = status & SSD_STATUS_SUPPLY_LOW ? EPAPER_VERDICT_BAD :
								  EPAPER_VERDICT_GOOD;
	ssd_power_off(chip);
}

const struct epaper_chip_ops epaper_ssd1681_ops = {
	.busy_level = true,
	.start = ssd_start,
	.refresh = ssd_refresh,
	.power_on = ssd_power_on,
	.power_off = ssd_power_off,
	.sleep = ssd_sleep,
	.read_temperature = ssd_read_temperature,
	.read_health = ssd_read_health,
};
