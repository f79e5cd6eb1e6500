// SPDX-License-Identifier: GPL-2.0-only
/*
 * The UltraChip UC8159c: one plane of four bits a pixel, and waveforms in an SPI
 * flash. Its waveforms come without voltages, so this chip alone needs ours.
 */

#include <linux/kernel.h>

#include "uc.h"

#define UC8159_BOOSTER		0x06
#define UC8159_LUT_BLACK	0x21
#define UC8159_LUT_WHITE	0x22
#define UC8159_LUT_GATES	0x29
#define UC8159_SELECT_SENSOR	0x41
#define UC8159_TCON		0x60
#define UC8159_FLASH_BYPASS	0x65	/* 01 would put our bytes into the waveform flash */
#define UC8159_FLASH_MODE	0xe5	/* in no datasheet, but every working driver sends it */

#define UC8159_INTERNAL_RAILS	0x37
#define UC8159_GATES_20V	0x00
#define UC8159_RATE_50HZ	0x3c
#define UC8159_VCOM_STEP_MV	50
#define UC8159_DEFAULT_VCOM_MV	1500

/* Pixel and border codes. The others select tables that the flash may not have. */
#define UC8159_BLACK		0
#define UC8159_WHITE		3
#define UC8159_FLOATING		7

#define UC8159_VCOM_LUT_SIZE	220
#define UC8159_INK_LUT_SIZE	260
#define UC8159_GATE_LUT_SIZE	200

static void uc8159_start(struct epaper_chip *chip)
{
	if (!chip->board->has_reset)
		epaper_uc_soft_reset(chip);
}

static u8 uc8159_vcom(struct epaper_chip *chip, const struct epaper_waveform *waveform)
{
	unsigned int mv = chip->board->vcom_mv;

	if (!mv && waveform && waveform->entry.flags & EPAPER_WAVEFORM_HAS_VCOM)
		return waveform->entry.vcom;

	return DIV_ROUND_CLOSEST(mv ?: UC8159_DEFAULT_VCOM_MV, UC8159_VCOM_STEP_MV);
}

static void uc8159_load_tables(struct epaper_chip *chip, const u8 *tables)
{
	epaper_chip_write(chip, UC_LUT_VCOM, tables, UC8159_VCOM_LUT_SIZE);
	tables += UC8159_VCOM_LUT_SIZE;
	epaper_chip_write(chip, UC8159_LUT_BLACK, tables, UC8159_INK_LUT_SIZE);
	tables += UC8159_INK_LUT_SIZE;
	epaper_chip_write(chip, UC8159_LUT_WHITE, tables, UC8159_INK_LUT_SIZE);
	tables += UC8159_INK_LUT_SIZE;
	epaper_chip_write(chip, UC8159_LUT_GATES, tables, UC8159_GATE_LUT_SIZE);
}

static void uc8159_configure(struct epaper_chip *chip, const struct epaper_waveform *waveform)
{
	const struct epaper_panel *panel = chip->board->panel;
	u8 setting = UC_PRESET(3) | UC_NORMAL;
	u8 gates = UC8159_GATES_20V;
	u8 rate = UC8159_RATE_50HZ;

	if (waveform) {
		setting |= UC_REGISTER_LUT;
		rate = waveform->entry.rate;
		gates = waveform->entry.gate;
	}

	if (waveform && waveform->entry.flags & EPAPER_WAVEFORM_HAS_ACCENT)
		epaper_chip_command(chip, UC_POWER_SETTING, UC8159_INTERNAL_RAILS, gates,
				    waveform->entry.accent, waveform->entry.accent);
	else
		epaper_chip_command(chip, UC_POWER_SETTING, UC8159_INTERNAL_RAILS, gates);
	epaper_chip_command(chip, UC_PANEL_SETTING, setting, 0x08);
	epaper_chip_command(chip, UC8159_BOOSTER, 0xc7, 0xcc, 0x28);
	epaper_chip_command(chip, UC_FRAME_RATE, rate);
	epaper_chip_command(chip, UC8159_SELECT_SENSOR, 0x00);
	epaper_chip_command(chip, UC8159_TCON, 0x22);
	epaper_chip_command(chip, UC_RESOLUTION, panel->width >> 8, panel->width,
			    panel->height >> 8, panel->height);
	epaper_chip_command(chip, UC8159_FLASH_BYPASS, 0x00);
	epaper_chip_command(chip, UC_VCOM, uc8159_vcom(chip, waveform));
	if (waveform)
		uc8159_load_tables(chip, waveform->tables);
	else
		epaper_chip_command(chip, UC8159_FLASH_MODE, 0x03);
}

static void uc8159_set_border(struct epaper_chip *chip, u8 code)
{
	/* The low bits keep the default polarity and interval. */
	epaper_chip_command(chip, UC_DATA_INTERVAL, code << 5 | 0x17);
}

static void uc8159_enter_window(struct epaper_chip *chip, const struct epaper_rect *window)
{
	unsigned int left = 8 * window->x1, right = 8 * window->x2 - 1;
	unsigned int top = window->y1, bottom = window->y2 - 1;

	epaper_chip_write(chip, UC_WINDOW_ENTER, NULL, 0);
	epaper_chip_command(chip, UC_WINDOW, left >> 8, left, right >> 8, right,
			    top >> 8, top, bottom >> 8, bottom, UC_WINDOW_ALL_GATES);
}

static void uc8159_write_ram(struct epaper_chip *chip, const struct epaper_frame *frame,
			     const struct epaper_rect *window)
{
	epaper_chip_write_plane(chip, UC_RAM_FIRST, frame, chip->board->panel->coding, window);
}

static void uc8159_refresh(struct epaper_chip *chip, const struct epaper_refresh *refresh)
{
	const struct epaper_rect whole = epaper_frame_window(refresh->to);

	if (refresh->warm) {
		uc8159_set_border(chip, UC8159_FLOATING);
		uc8159_enter_window(chip, &refresh->changed);
		uc8159_write_ram(chip, refresh->to, &refresh->changed);
		epaper_uc_display(chip);
		epaper_chip_write(chip, UC_WINDOW_LEAVE, NULL, 0);
		return;
	}

	uc8159_configure(chip, refresh->waveform);
	uc8159_set_border(chip, refresh->border == EPAPER_INK_BLACK ? UC8159_BLACK : UC8159_WHITE);
	uc8159_write_ram(chip, refresh->to, &whole);
	epaper_uc_display(chip);
	chip->layout = refresh->layout;
}

static void uc8159_power_on(struct epaper_chip *chip)
{
	/* The booster's default is a reserved strength. */
	uc8159_configure(chip, NULL);
	epaper_chip_run_seen(chip, UC_POWER_ON);
}

static int uc8159_read_temperature(struct epaper_chip *chip)
{
	u8 reading[2];

	if (!epaper_uc_answers(chip))
		return EPAPER_NO_TEMPERATURE;

	epaper_chip_measure(chip, UC_GET_TEMPERATURE, reading, sizeof(reading));

	/* Half degrees, whose last bit is in the second byte. */
	return (s8)(reading[0] << 1 | reading[1] >> 7) * 500;
}

static void uc8159_read_health(struct epaper_chip *chip)
{
	if (!epaper_uc_answers(chip))
		return;

	epaper_chip_query_id(chip, UC_GET_REVISION, &chip->health.revision, 2);
	chip->health.supply = epaper_uc_test(chip, UC_DETECT_SUPPLY);
}

const struct epaper_chip_ops epaper_uc8159_ops = {
	.busy_level = false,
	.start = uc8159_start,
	.refresh = uc8159_refresh,
	.power_on = uc8159_power_on,
	.power_off = epaper_uc_power_off,
	.sleep = epaper_uc_sleep,
	.read_temperature = uc8159_read_temperature,
	.read_health = uc8159_read_health,
};
