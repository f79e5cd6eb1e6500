/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The shorthand in which rows are written. epaper_drive.h explains each step and flag. */
#ifndef EPAPER_PANELS_NOTATION_H
#define EPAPER_PANELS_NOTATION_H

#include "../epaper_drive.h"

#define STEPS(...)	((const struct epaper_step[]){ __VA_ARGS__, { EPAPER_STEP_END } })
#define NO_STEPS	((const struct epaper_step[]){ { EPAPER_STEP_END } })

#define CMD(...)	{ EPAPER_STEP_COMMAND, sizeof((__u8[]){ __VA_ARGS__ }), { __VA_ARGS__ } }
#define WAIT		{ EPAPER_STEP_WAIT }
#define DELAY(ms)	{ EPAPER_STEP_DELAY, 1, { (ms) / 10 } }
#define SELECT(chips)	{ EPAPER_STEP_SELECT, 1, { EPAPER_SELECT_##chips } }
#define SIZE		{ EPAPER_STEP_SIZE }
#define SEQUENCE(steps)	{ EPAPER_STEP_SEQUENCE, 1, { steps } }
#define POWER_ON	{ EPAPER_STEP_POWER_ON }
#define PICTURE		{ EPAPER_STEP_PICTURE }
#define POWER_OFF	{ EPAPER_STEP_POWER_OFF }

#define TABLES		EPAPER_METHOD_TABLES
#define HOLDS_RAILS	EPAPER_METHOD_HOLDS_RAILS
#define IN_WINDOW	EPAPER_METHOD_IN_WINDOW
#define RESTARTS	EPAPER_METHOD_RESTARTS
#define BARE_TRIGGER	EPAPER_METHOD_BARE_TRIGGER

/* Many drivers do this before the rails fall. Each refresh sets the register afresh. */
#define FLOAT_BORDER	CMD(0x50, 0xf7)

#define VERSION_ON_LABEL \
	"A V2, V3 or V4 label on the panel's back or its board gives the version; a V1 has none."
#define VERSION_IN_EEPROM "epaper setup --inky reads the version from the board's EEPROM."

#endif
