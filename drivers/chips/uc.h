/* SPDX-License-Identifier: GPL-2.0-only */
/* The commands that UltraChip's controllers and their kin have in common. */
#ifndef EPAPER_UC_H
#define EPAPER_UC_H

#include <linux/bits.h>

#include "../epaper_chip.h"

#define UC_PANEL_SETTING	0x00
#define UC_POWER_OFF		0x02
#define UC_POWER_ON		0x04
#define UC_DEEP_SLEEP		0x07
#define UC_RAM_FIRST		0x10
#define UC_REFRESH		0x12
#define UC_GET_TEMPERATURE	0x40
#define UC_CHECK_GLASS		0x44
#define UC_DATA_INTERVAL	0x50
#define UC_DETECT_SUPPLY	0x51
#define UC_RESOLUTION		0x61
#define UC_GET_REVISION		0x70
#define UC_GET_STATUS		0x71
#define UC_VCOM			0x82
#define UC_WINDOW		0x90
#define UC_WINDOW_ENTER		0x91
#define UC_WINDOW_LEAVE		0x92

/* The first byte of UC_PANEL_SETTING. */
#define UC_REGISTER_LUT		BIT(5)
#define UC_TWO_INKS		BIT(4)
#define UC_SCAN_UP		BIT(3)
#define UC_SHIFT_RIGHT		BIT(2)
#define UC_BOOSTER		BIT(1)
#define UC_RUN			BIT(0)
#define UC_NORMAL		(UC_SCAN_UP | UC_SHIFT_RIGHT | UC_BOOSTER | UC_RUN)

void epaper_uc_soft_reset(struct epaper_chip *chip);
void epaper_uc_enter_window(struct epaper_chip *chip, const struct epaper_rect *window);
void epaper_uc_leave_window(struct epaper_chip *chip);
void epaper_uc_display(struct epaper_chip *chip, const struct epaper_refresh *refresh,
		       const struct epaper_step *rest);

/* For struct epaper_chip_ops. */
void epaper_uc_start(struct epaper_chip *chip);
void epaper_uc_step(struct epaper_chip *chip, const struct epaper_step *step,
		    const struct epaper_refresh *refresh);
void epaper_uc_power_on(struct epaper_chip *chip);
void epaper_uc_power_off(struct epaper_chip *chip);
void epaper_uc_sleep(struct epaper_chip *chip);
int epaper_uc_read_temperature(struct epaper_chip *chip);
void epaper_uc_read_health(struct epaper_chip *chip);

#endif
