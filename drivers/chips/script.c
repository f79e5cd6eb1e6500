// SPDX-License-Identifier: GPL-2.0-only

#include "script.h"

static void epaper_script_step(struct epaper_chip *chip, const struct epaper_step *step,
			       const struct epaper_refresh *refresh)
{
	if (step->kind == EPAPER_STEP_WAIT)
		epaper_chip_wait(chip, EPAPER_POWER_TIMEOUT_MS);
	else if (step->kind == EPAPER_STEP_DELAY)
		epaper_chip_delay(chip, 10 * step->bytes[0]);
	else if (step->kind == EPAPER_STEP_SELECT)
		epaper_chip_select(chip, step->bytes[0]);
	else
		chip->ops->step(chip, step, refresh);
}

/**
 * epaper_script_run - play steps up to the place of the picture
 * @chip: the controller
 * @step: the first, or NULL
 * @refresh: what they prepare for. Without one, they have no pauses and end at power on.
 *
 * Return: the steps after that place, or NULL.
 */
const struct epaper_step *epaper_script_run(struct epaper_chip *chip,
					    const struct epaper_step *step,
					    const struct epaper_refresh *refresh)
{
	for (; step && step->kind != EPAPER_STEP_END; step++) {
		if (step->kind == EPAPER_STEP_PICTURE ||
		    (step->kind == EPAPER_STEP_POWER_ON && !refresh))
			return step + 1;

		if (step->kind != EPAPER_STEP_DELAY || refresh)
			epaper_script_step(chip, step, refresh);
	}

	return NULL;
}

/* Plays an ending up to the place of power off. Returns the steps after that, or NULL. */
const struct epaper_step *epaper_script_end(struct epaper_chip *chip,
					    const struct epaper_step *step)
{
	for (; step && step->kind != EPAPER_STEP_END; step++) {
		if (step->kind == EPAPER_STEP_POWER_OFF)
			return step + 1;

		epaper_script_step(chip, step, NULL);
	}

	return NULL;
}

/* Sets the chip up for @refresh, unless it is already. Returns as epaper_script_run() does. */
const struct epaper_step *epaper_script_enter(struct epaper_chip *chip,
					      const struct epaper_refresh *refresh)
{
	if (chip->method == refresh->method)
		return NULL;

	chip->method = refresh->method;
	epaper_script_run(chip, chip->board->panel->drive->start, refresh);

	return epaper_script_run(chip, refresh->method->script, refresh);
}

/* Sets up what the rails need: on some chips, the booster's default is a reserved strength. */
void epaper_script_prepare(struct epaper_chip *chip)
{
	const struct epaper_drive *drive = chip->board->panel->drive;

	chip->method = NULL;
	if (!epaper_script_run(chip, drive->start, NULL))
		epaper_script_run(chip, drive->full.script, NULL);
}

static bool epaper_steps_send(const struct epaper_step *step, u8 command)
{
	for (; step && step->kind != EPAPER_STEP_END; step++)
		if (step->kind == EPAPER_STEP_COMMAND && step->bytes[0] == command)
			return true;

	return false;
}

bool epaper_script_sends(const struct epaper_drive *drive, const struct epaper_method *method,
			 u8 command)
{
	return epaper_steps_send(drive->start, command) ||
	       epaper_steps_send(method->script, command);
}
