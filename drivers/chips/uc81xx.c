// SPDX-License-Identifier: GPL-2.0-only
/* The UC-style chips with two planes of one bit: JD79651, UC8252C, UC8253 and UC8171c. */

#include <linux/kernel.h>

#include "uc.h"

#define UC_RAM_SECOND		0x13
#define UC_LUT_WHITE_TO_WHITE	0x21
#define UC_LUT_LAST		0x24
#define UC_CHECK_GLASS		0x44
#define UC_CASCADE		0xe0
#define UC_FORCE_TEMPERATURE	0xe5

#define UC_CASCADE_FIXED_TEMPERATURE	0x02
/* An OTP that has a flash-free mode keeps it under this impossible temperature. */
#define UC_FACTORY_FAST_CELSIUS		110
/* The second byte of UC_PANEL_SETTING that such glass is known to work with. */
#define UC_FACTORY_FAST_SETTING		0x0d

#define UC_TWO_INK_LUT_SIZE	42
#define UC_BORDER_FLOATING	3

/**
 * struct uc_variant - what sets one chip apart
 * @preset: size preset, in case the chip puts it before UC_RESOLUTION
 * @supplies: first byte of UC_POWER_SETTING, for rails that the chip makes itself
 * @vcom_step_mv: code 0 is -0.1 V
 * @three_ink_lut_size: of each table
 * @revision_size: bytes that UC_GET_REVISION returns
 * @takes_temperature: has UC_FORCE_TEMPERATURE
 */
struct uc_variant {
	u8 preset;
	u8 supplies;
	u8 vcom_step_mv;
	u8 three_ink_lut_size;
	u8 revision_size;
	bool takes_temperature;
};

static const struct uc_variant uc_variants[] = {
	/* UC8253 or UC8171c. They read voltage codes differently, so this gets none. */
	[EPAPER_CHIP_UNKNOWN] = {
		.revision_size = 5,
		.takes_temperature = true,
	},
	[EPAPER_CHIP_JD79651] = {
		.preset = UC_PRESET(2),
		.supplies = 0x03,
		.vcom_step_mv = 50,
		.three_ink_lut_size = 56,
		.revision_size = 3,
	},
	[EPAPER_CHIP_UC8252C] = {
		.preset = UC_PRESET(3),
		.supplies = 0x03,
		.vcom_step_mv = 100,
		.three_ink_lut_size = 56,
		.revision_size = 5,
	},
	[EPAPER_CHIP_UC8253] = {
		.supplies = 0x03,
		.vcom_step_mv = 100,
		.three_ink_lut_size = 56,
		.revision_size = 5,
		.takes_temperature = true,
	},
	[EPAPER_CHIP_UC8171C] = {
		.supplies = 0x07,
		.vcom_step_mv = 50,
		.three_ink_lut_size = 60,
		.revision_size = 2,
		.takes_temperature = true,
	},
};

/* No datasheet explains these, but drivers for sibling glass write them after each reset. */
static const u8 jd79651_vendor_registers[][2] = {
	{ 0x4d, 0xaa }, { 0x87, 0x28 }, { 0x84, 0x00 }, { 0x83, 0x05 }, { 0xa8, 0xdf },
	{ 0xa9, 0x05 }, { 0xb1, 0xe8 }, { 0xab, 0xa1 }, { 0xb9, 0x10 }, { 0x88, 0x80 },
	{ 0x90, 0x02 }, { 0x86, 0x15 }, { 0x91, 0x8d }, { 0xaa, 0x0f },
};

static void uc_start(struct epaper_chip *chip)
{
	unsigned int i;

	if (!chip->board->has_reset)
		epaper_uc_soft_reset(chip);
	if (!chip->board->vendor_init)
		return;

	for (i = 0; i < ARRAY_SIZE(jd79651_vendor_registers); i++)
		epaper_chip_command(chip, jd79651_vendor_registers[i][0],
				    jd79651_vendor_registers[i][1]);
}

static void uc_set_geometry(struct epaper_chip *chip, const struct epaper_refresh *refresh)
{
	const struct epaper_panel *panel = chip->board->panel;
	u8 setting = uc_variants[chip->id].preset | UC_NORMAL;
	u8 sources = 8 * refresh->to->columns;

	if (refresh->waveform)
		setting |= UC_REGISTER_LUT;
	if (refresh->layout == EPAPER_LAYOUT_OLD_NEW)
		setting |= UC_TWO_INKS;

	if (panel->flags & EPAPER_PANEL_FACTORY_FAST)
		epaper_chip_command(chip, UC_PANEL_SETTING, setting, UC_FACTORY_FAST_SETTING);
	else
		epaper_chip_command(chip, UC_PANEL_SETTING, setting);

	/*
	 * The UC8252C may take the height in one byte or in two, of whose first
	 * only bit 0 counts. Sending an even height twice is right either way.
	 */
	if (chip->id == EPAPER_CHIP_UC8252C)
		epaper_chip_command(chip, UC_RESOLUTION, sources, panel->height, panel->height);
	else
		epaper_chip_command(chip, UC_RESOLUTION, sources,
				    panel->height >> 8, panel->height);
}

/* Also sets the polarity, 1 for white and for accent, which OTP may have changed. */
static void uc_set_border(struct epaper_chip *chip, const struct epaper_refresh *refresh)
{
	bool floating = refresh->keep_border;
	/* Three inks count from black; two count from "white to black", which is 1. */
	u8 table = refresh->border + (refresh->layout == EPAPER_LAYOUT_OLD_NEW);

	switch (chip->id) {
	case EPAPER_CHIP_UNKNOWN:
		/* No other border means the same to both chips. */
		epaper_chip_command(chip, UC_DATA_INTERVAL, floating ? 0xd5 : 0x55, 0x07);
		break;
	case EPAPER_CHIP_UC8171C:
		epaper_chip_command(chip, UC_DATA_INTERVAL,
				    floating << 7 | table << 4 | 0x01, 0x07);
		break;
	default:
		epaper_chip_command(chip, UC_DATA_INTERVAL,
				    (floating ? UC_BORDER_FLOATING : table) << 6 | 0x17);
	}
}

static void uc_load_tables(struct epaper_chip *chip, const struct epaper_waveform *waveform)
{
	const struct epaper_waveform_entry *entry = &waveform->entry;
	const struct uc_variant *variant = &uc_variants[chip->id];
	size_t size = entry->inks == 2 ? UC_TWO_INK_LUT_SIZE : variant->three_ink_lut_size;
	const u8 *table = waveform->tables;
	u8 command;

	epaper_chip_command(chip, UC_POWER_SETTING, variant->supplies, entry->gate, entry->vsh,
			    entry->vsl, entry->accent);
	epaper_chip_command(chip, UC_FRAME_RATE, entry->rate);
	if (entry->flags & EPAPER_WAVEFORM_HAS_VCOM && !chip->board->vcom_mv)
		epaper_chip_command(chip, UC_VCOM, entry->vcom);

	for (command = UC_LUT_VCOM; command <= UC_LUT_LAST; command++) {
		if (command == UC_LUT_WHITE_TO_WHITE && entry->inks != 2)
			continue;
		epaper_chip_write(chip, command, table, size);
		table += size;
	}
}

static void uc_select_waveform(struct epaper_chip *chip, const struct epaper_refresh *refresh)
{
	const struct uc_variant *variant = &uc_variants[chip->id];
	unsigned int vcom_mv = chip->board->vcom_mv;
	int temperature = refresh->temperature;

	if (vcom_mv && variant->vcom_step_mv)
		epaper_chip_command(chip, UC_VCOM,
				    DIV_ROUND_CLOSEST(vcom_mv - 100, variant->vcom_step_mv));

	if (refresh->waveform) {
		if (!refresh->warm)
			uc_load_tables(chip, refresh->waveform);
		return;
	}
	if (!variant->takes_temperature)
		return;

	if (refresh->fast)
		temperature = UC_FACTORY_FAST_CELSIUS * 1000;

	if (temperature != EPAPER_NO_TEMPERATURE) {
		epaper_chip_command(chip, UC_CASCADE, UC_CASCADE_FIXED_TEMPERATURE);
		epaper_chip_command(chip, UC_FORCE_TEMPERATURE, temperature / 1000);
	} else if (refresh->warm) {
		epaper_chip_command(chip, UC_CASCADE, 0);
	}
}

static void uc_enter_window(struct epaper_chip *chip, const struct epaper_rect *window)
{
	unsigned int top = window->y1, bottom = window->y2 - 1;

	epaper_chip_write(chip, UC_WINDOW_ENTER, NULL, 0);
	epaper_chip_command(chip, UC_WINDOW, 8 * window->x1, 8 * window->x2 - 1,
			    top >> 8, top, bottom >> 8, bottom, UC_WINDOW_ALL_GATES);
}

static void uc_write_ram(struct epaper_chip *chip, const struct epaper_refresh *refresh,
			 const struct epaper_rect *window)
{
	if (refresh->layout == EPAPER_LAYOUT_INKS) {
		epaper_chip_write_plane(chip, UC_RAM_FIRST, refresh->to, &epaper_white_plane, window);
		epaper_chip_write_plane(chip, UC_RAM_SECOND, refresh->to, &epaper_accent_plane, window);
		return;
	}

	if (!refresh->warm)
		epaper_chip_write_plane(chip, UC_RAM_FIRST, refresh->from, &epaper_white_plane, window);
	epaper_chip_write_plane(chip, UC_RAM_SECOND, refresh->to, &epaper_white_plane, window);
}

/*
 * The old and new planes may swap roles after a refresh. A soft reset undoes
 * that, and the forced temperature, but keeps RAM.
 */
static void uc_prepare_next_fast(struct epaper_chip *chip, const struct epaper_refresh *refresh)
{
	epaper_uc_soft_reset(chip);
	uc_set_geometry(chip, refresh);
	if (refresh->from == refresh->to)
		return;

	uc_enter_window(chip, &refresh->changed);
	epaper_chip_write_plane(chip, UC_RAM_FIRST, refresh->to, &epaper_white_plane, &refresh->changed);
	epaper_chip_write(chip, UC_WINDOW_LEAVE, NULL, 0);
}

static void uc_refresh(struct epaper_chip *chip, const struct epaper_refresh *refresh)
{
	const struct epaper_rect whole = epaper_frame_window(refresh->to);

	if (!refresh->warm)
		uc_set_geometry(chip, refresh);
	uc_set_border(chip, refresh);
	uc_select_waveform(chip, refresh);

	if (refresh->warm)
		uc_enter_window(chip, &refresh->changed);
	uc_write_ram(chip, refresh, refresh->warm ? &refresh->changed : &whole);
	epaper_uc_display(chip);
	if (refresh->warm)
		epaper_chip_write(chip, UC_WINDOW_LEAVE, NULL, 0);

	if (refresh->layout == EPAPER_LAYOUT_INKS) {
		/* The UC8252C's window may take five bytes or seven, so it is never used. */
		if (chip->id != EPAPER_CHIP_UC8252C)
			chip->layout = EPAPER_LAYOUT_INKS;
	} else if (!refresh->waveform && chip->board->panel->flags & EPAPER_PANEL_FACTORY_FAST) {
		uc_prepare_next_fast(chip, refresh);
		chip->layout = EPAPER_LAYOUT_OLD_NEW;
	}
}

static void uc_power_on(struct epaper_chip *chip)
{
	epaper_chip_run_seen(chip, UC_POWER_ON);
}

static int uc_read_temperature(struct epaper_chip *chip)
{
	u8 reading[2];

	if (!epaper_uc_answers(chip))
		return EPAPER_NO_TEMPERATURE;

	epaper_chip_measure(chip, UC_GET_TEMPERATURE, reading, sizeof(reading));
	if (chip->id == EPAPER_CHIP_JD79651)
		return (s8)reading[0] * 1000 + (reading[1] >> 6) * 250;

	return (s8)reading[0] * 1000;
}

static enum epaper_chip_id uc_identify(const struct epaper_answer *revision)
{
	if (revision->bytes[1] == 0x09)
		return EPAPER_CHIP_UC8253;
	if ((revision->bytes[1] & 0x0f) == 0x0c)
		return EPAPER_CHIP_UC8171C;

	return EPAPER_CHIP_UNKNOWN;
}

static void uc_read_health(struct epaper_chip *chip)
{
	struct epaper_health *health = &chip->health;

	if (!epaper_uc_answers(chip))
		return;

	epaper_chip_query_id(chip, UC_GET_REVISION, &health->revision,
			     uc_variants[chip->id].revision_size);
	if (chip->id == EPAPER_CHIP_UNKNOWN && health->revision.size) {
		chip->id = uc_identify(&health->revision);
		health->revision.size = uc_variants[chip->id].revision_size;
	}
	health->supply = epaper_uc_test(chip, UC_DETECT_SUPPLY);
	health->glass = epaper_uc_test(chip, UC_CHECK_GLASS);
}

const struct epaper_chip_ops epaper_uc81xx_ops = {
	.busy_level = false,
	.start = uc_start,
	.refresh = uc_refresh,
	.power_on = uc_power_on,
	.power_off = epaper_uc_power_off,
	.sleep = epaper_uc_sleep,
	.read_temperature = uc_read_temperature,
	.read_health = uc_read_health,
};
