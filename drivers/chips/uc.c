// SPDX-License-Identifier: GPL-2.0-only

#include <linux/kernel.h>

#include "script.h"
#include "uc.h"

#define UC_SLEEP_KEY		0xa5
#define UC_TEST_PASSED		BIT(0)
#define UC_WINDOW_ALL_GATES	0x01
/* Published drivers give power off this long where BUSY may never end. */
#define UC_POWER_OFF_MS		200

void epaper_uc_soft_reset(struct epaper_chip *chip)
{
	epaper_chip_lower_rails(chip);
	epaper_chip_command(chip, UC_PANEL_SETTING, UC_NORMAL & ~UC_RUN);
	epaper_chip_wait(chip, EPAPER_RESET_TIMEOUT_MS);
	chip->method = NULL;
	chip->loaded = NULL;
}

void epaper_uc_start(struct epaper_chip *chip)
{
	if (!chip->board->has_reset)
		epaper_uc_soft_reset(chip);
	if (chip->board->vendor_init)
		epaper_script_run(chip, chip->board->panel->drive->vendor_init, NULL);
}

static void uc_raise_rails(struct epaper_chip *chip)
{
	if (chip->rails_up)
		return;

	epaper_chip_run(chip, UC_POWER_ON);
	epaper_chip_delay(chip, chip->board->panel->pauses.power_on);
	chip->rails_up = true;
}

void epaper_uc_power_on(struct epaper_chip *chip)
{
	epaper_script_prepare(chip);
	epaper_chip_run_seen(chip, UC_POWER_ON);
}

/* The bytes that refresh and power off take. */
static size_t uc_trigger_size(const struct epaper_chip *chip)
{
	return epaper_chip_is(chip, EPAPER_MODEL_TRIGGER_BYTES) ? 1 : 0;
}

void epaper_uc_power_off(struct epaper_chip *chip)
{
	const struct epaper_drive *drive = chip->board->panel->drive;
	const struct epaper_step *rest;
	const u8 parameter = 0;

	epaper_chip_select(chip, EPAPER_SELECT_BOTH);
	rest = epaper_script_end(chip, drive->ending);
	epaper_chip_write(chip, UC_POWER_OFF, &parameter, uc_trigger_size(chip));
	chip->rails_up = false;
	if (drive->flags & EPAPER_DRIVE_BUSY_STAYS)
		epaper_chip_wait_or_give_up(chip, UC_POWER_OFF_MS);
	else
		epaper_chip_wait(chip, EPAPER_POWER_TIMEOUT_MS);
	epaper_script_end(chip, rest);
}

void epaper_uc_sleep(struct epaper_chip *chip)
{
	epaper_chip_command(chip, UC_DEEP_SLEEP, UC_SLEEP_KEY);
}

/* The high byte goes first. Returns the end. */
static u8 *uc_put(u8 *out, unsigned int value, unsigned int bytes)
{
	if (bytes == 2)
		*out++ = value >> 8;
	*out++ = value;

	return out;
}

static void uc_set_size(struct epaper_chip *chip)
{
	const struct epaper_panel *panel = chip->board->panel;
	const struct epaper_model *model = epaper_chip_model(chip);
	u8 size[4], *end;

	end = uc_put(size, epaper_ram_sources(panel), model->source_bytes);
	end = uc_put(end, panel->height, model->gate_bytes);
	epaper_chip_write(chip, UC_RESOLUTION, size, end - size);
}

void epaper_uc_enter_window(struct epaper_chip *chip, const struct epaper_rect *window)
{
	const struct epaper_model *model = epaper_chip_model(chip);
	u8 bounds[9], *end;

	end = uc_put(bounds, 8 * window->x1, model->source_bytes);
	end = uc_put(end, 8 * window->x2 - 1, model->source_bytes);
	end = uc_put(end, window->y1, model->gate_bytes);
	end = uc_put(end, window->y2 - 1, model->gate_bytes);
	*end++ = UC_WINDOW_ALL_GATES;
	epaper_chip_write(chip, UC_WINDOW_ENTER, NULL, 0);
	epaper_chip_write(chip, UC_WINDOW, bounds, end - bounds);
}

void epaper_uc_leave_window(struct epaper_chip *chip)
{
	epaper_chip_write(chip, UC_WINDOW_LEAVE, NULL, 0);
}

/* A script that is meant for the factory's waveform can play the user's too. */
void epaper_uc_step(struct epaper_chip *chip, const struct epaper_step *step,
		    const struct epaper_refresh *refresh)
{
	struct epaper_step amended = *step;

	if (step->kind == EPAPER_STEP_SIZE) {
		uc_set_size(chip);
	} else if (step->kind == EPAPER_STEP_POWER_ON) {
		uc_raise_rails(chip);
	} else {
		if (step->bytes[0] == UC_PANEL_SETTING && refresh && refresh->foreign)
			amended.bytes[1] |= UC_REGISTER_LUT;
		epaper_chip_write(chip, amended.bytes[0], amended.bytes + 1, amended.size - 1);
	}
}

/*
 * Follows the picture with @rest of the script, and draws. No "data stop" (11)
 * goes before this: it can start a refresh by itself.
 */
void epaper_uc_display(struct epaper_chip *chip, const struct epaper_refresh *refresh,
		       const struct epaper_step *rest)
{
	epaper_script_run(chip, rest, refresh);
	uc_raise_rails(chip);
	epaper_chip_drive(chip, UC_REFRESH, &refresh->method->trigger, uc_trigger_size(chip));
	epaper_chip_delay(chip, chip->board->panel->pauses.refresh);
	if (!refresh->hold_rails)
		epaper_uc_power_off(chip);
}

/*
 * An idle chip's status is never all zeros or all ones, which tells a true
 * 0 degrees or a failed test from a data line that nothing drives.
 */
static bool uc_begin_sensing(struct epaper_chip *chip)
{
	struct epaper_answer status;

	epaper_chip_query_id(chip, UC_GET_STATUS, &status, 1);
	if (status.size && epaper_chip_is(chip, EPAPER_MODEL_SENSES_POWERED)) {
		epaper_script_prepare(chip);
		uc_raise_rails(chip);
	}

	return status.size;
}

int epaper_uc_read_temperature(struct epaper_chip *chip)
{
	u8 reading[2];

	if (!uc_begin_sensing(chip))
		return EPAPER_NO_TEMPERATURE;

	epaper_chip_measure(chip, UC_GET_TEMPERATURE, reading, sizeof(reading));
	epaper_chip_lower_rails(chip);

	return epaper_chip_millidegrees(chip, reading);
}

static enum epaper_verdict uc_test(struct epaper_chip *chip, u8 command)
{
	u8 result;

	epaper_chip_measure(chip, command, &result, 1);
	if (chip->fault)
		return EPAPER_VERDICT_UNKNOWN;

	return result & UC_TEST_PASSED ? EPAPER_VERDICT_GOOD : EPAPER_VERDICT_BAD;
}

static enum epaper_chip_id uc_identify(const struct epaper_answer *revision)
{
	if (revision->bytes[1] == 0x09)
		return EPAPER_CHIP_UC8253;
	if ((revision->bytes[1] & 0x0f) == 0x0c)
		return EPAPER_CHIP_UC8171C;

	return EPAPER_CHIP_UNKNOWN;
}

void epaper_uc_read_health(struct epaper_chip *chip)
{
	struct epaper_health *health = &chip->health;

	if (!uc_begin_sensing(chip))
		return;

	epaper_chip_query_id(chip, UC_GET_REVISION, &health->revision,
			     epaper_chip_model(chip)->revision_size);
	if (chip->id == EPAPER_CHIP_UNKNOWN && health->revision.size) {
		chip->id = uc_identify(&health->revision);
		health->revision.size = epaper_chip_model(chip)->revision_size;
	}
	health->supply = uc_test(chip, UC_DETECT_SUPPLY);
	if (epaper_chip_model(chip)->reads & EPAPER_READS_GLASS)
		health->glass = uc_test(chip, UC_CHECK_GLASS);
	epaper_chip_lower_rails(chip);
}
