// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include "../epaper_panel.h"

static const char * const epaper_chip_names[] = {
	[EPAPER_CHIP_UNKNOWN] = "unknown",
	[EPAPER_CHIP_UC8159C] = "uc8159c",
	[EPAPER_CHIP_SSD1681] = "ssd1681",
	[EPAPER_CHIP_JD79651] = "jd79651",
	[EPAPER_CHIP_UC8252C] = "uc8252c",
	[EPAPER_CHIP_UC8253] = "uc8253",
	[EPAPER_CHIP_UC8171C] = "uc8171c",
	[EPAPER_CHIP_UC8151] = "uc8151",
	[EPAPER_CHIP_SSD1608] = "ssd1608",
	[EPAPER_CHIP_IL3895] = "il3895",
	[EPAPER_CHIP_SSD1675A] = "ssd1675a",
	[EPAPER_CHIP_SSD1675B] = "ssd1675b",
	[EPAPER_CHIP_SSD1619] = "ssd1619",
	[EPAPER_CHIP_SSD1677] = "ssd1677",
	[EPAPER_CHIP_SSD1680] = "ssd1680",
	[EPAPER_CHIP_SSD1683] = "ssd1683",
	[EPAPER_CHIP_SSD1685] = "ssd1685",
	[EPAPER_CHIP_UC8151C] = "uc8151c",
	[EPAPER_CHIP_UC8175] = "uc8175",
	[EPAPER_CHIP_UC8176] = "uc8176",
	[EPAPER_CHIP_UC8179] = "uc8179",
	[EPAPER_CHIP_UC8276] = "uc8276",
	[EPAPER_CHIP_IL91874] = "il91874",
	[EPAPER_CHIP_IL0376F] = "il0376f",
	[EPAPER_CHIP_JD79653] = "jd79653",
	[EPAPER_CHIP_JD79686] = "jd79686",
	[EPAPER_CHIP_JD7966X] = "jd7966x",
	[EPAPER_CHIP_HX8717] = "hx8717",
	[EPAPER_CHIP_SSD2677] = "ssd2677",
	[EPAPER_CHIP_SPD1657] = "spd1657",
	[EPAPER_CHIP_EL133UF1] = "el133uf1",
};

const char *epaper_chip_name(enum epaper_chip_id id)
{
	return epaper_chip_names[id];
}
