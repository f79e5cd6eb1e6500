// SPDX-License-Identifier: GPL-2.0-only

#include "uc.h"

#define UC_SLEEP_KEY	0xa5
#define UC_TEST_PASSED	BIT(0)

void epaper_uc_soft_reset(struct epaper_chip *chip)
{
	epaper_chip_command(chip, UC_PANEL_SETTING, UC_NORMAL & ~UC_RUN);
	epaper_chip_wait(chip, EPAPER_RESET_TIMEOUT_MS);
}

/* No "data stop" (11) goes before this: it can start a refresh by itself. */
void epaper_uc_display(struct epaper_chip *chip)
{
	epaper_chip_run(chip, UC_POWER_ON);
	epaper_chip_drive(chip, UC_REFRESH);
	epaper_uc_power_off(chip);
}

void epaper_uc_power_off(struct epaper_chip *chip)
{
	epaper_chip_run(chip, UC_POWER_OFF);
}

void epaper_uc_sleep(struct epaper_chip *chip)
{
	epaper_chip_command(chip, UC_DEEP_SLEEP, UC_SLEEP_KEY);
}

/*
 * An idle chip's status is never all zeros or all ones, which tells a true
 * 0 degrees or a failed test from a data line that nothing drives.
 */
bool epaper_uc_answers(struct epaper_chip *chip)
{
	struct epaper_answer status;

	epaper_chip_query_id(chip, UC_GET_STATUS, &status, 1);

	return status.size;
}

/* Runs the supply test or the glass test. */
enum epaper_verdict epaper_uc_test(struct epaper_chip *chip, u8 command)
{
	u8 result;

	epaper_chip_measure(chip, command, &result, 1);
	if (chip->fault)
		return EPAPER_VERDICT_UNKNOWN;

	return result & UC_TEST_PASSED ? EPAPER_VERDICT_GOOD : EPAPER_VERDICT_BAD;
}
