// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A chip whose datasheet is not known gets its nearest sibling's limits, and no reads. */

#include "models.h"

#define MHZ	1000000

/* The second chip of a pair takes these with the top bit set. */
static const __u8 solomon_banned[] = {
	0x08, 0x09, 0x16, 0x17, 0x2a, 0x30, 0x36, 0x38, 0x39,
	0x88, 0x89, 0x96, 0x97, 0xaa, 0xb0, 0xb6, 0xb8, 0xb9,
};

/* On the older ones, 37 selects the spare OTP area. */
static const __u8 old_solomon_banned[] = {
	0x08, 0x09, 0x16, 0x17, 0x2a, 0x30, 0x36, 0x37, 0x38, 0x39,
};

static const __u8 ultrachip_banned[] = { 0xa0, 0xa1 };
static const __u8 fitipower_banned[] = { 0x68, 0xa0, 0xa1, 0xe1 };
/* The first two are the window commands of the black and white chips. */
static const __u8 colour_banned[] = { 0x90, 0x91, 0xa2 };
/* On a pair of HX8717s, a2 chooses between the two. */
static const __u8 colour_pair_banned[] = { 0x90, 0x91 };

/* Two bits for each black or white pixel, and 0 for red. */
static const struct epaper_coding il0376f_planes[] = { { 2, { 0, 3, 3 } }, { 1, { 1, 1, 0 } } };

#define BANNED(opcodes)	{ opcodes, sizeof(opcodes) }

#define MODEL(text, set, opcodes, hz, across, down, ...)				\
	{ .name = text, .family = EPAPER_FAMILY_##set, .banned = BANNED(opcodes),	\
	  .max_write_hz = hz, .source_bytes = across, .gate_bytes = down, __VA_ARGS__ }

#define SENSING		(EPAPER_READS_TEMPERATURE | EPAPER_READS_SUPPLY)
#define SOLOMON_READS	(SENSING | EPAPER_READS_USER_ID)
#define ULTRACHIP_READS	(SENSING | EPAPER_READS_GLASS)

/* The numbers after the banned opcodes: the write clock, and the bytes of an X and of a Y. */
const struct epaper_model epaper_models[EPAPER_CHIP_COUNT] = {
	[EPAPER_CHIP_SSD1608] =
		MODEL("ssd1608", SOLOMON, old_solomon_banned, 4 * MHZ, 1, 2,
		      .flags = EPAPER_MODEL_HIDDEN_OLD_PLANE),
	[EPAPER_CHIP_IL3895] =
		MODEL("il3895", SOLOMON, old_solomon_banned, 4 * MHZ, 1, 2,
		      .flags = EPAPER_MODEL_HIDDEN_OLD_PLANE),
	[EPAPER_CHIP_SSD1675A] =
		MODEL("ssd1675a", SOLOMON, old_solomon_banned, 20 * MHZ, 1, 2,
		      .reads = EPAPER_READS_SUPPLY),
	[EPAPER_CHIP_SSD1619] =
		MODEL("ssd1619", SOLOMON, old_solomon_banned, 20 * MHZ, 1, 2,
		      .reads = SOLOMON_READS, .fraction_bits = 4),
	[EPAPER_CHIP_SSD1675B] =
		MODEL("ssd1675b", SOLOMON, solomon_banned, 20 * MHZ, 1, 2,
		      .reads = SOLOMON_READS, .fraction_bits = 4),
	[EPAPER_CHIP_SSD1677] =
		MODEL("ssd1677", SOLOMON, solomon_banned, 20 * MHZ, 2, 2,
		      .reads = SOLOMON_READS, .fraction_bits = 4,
		      .flags = EPAPER_MODEL_SLEEPS_DEEPEST),
	[EPAPER_CHIP_SSD1680] =
		MODEL("ssd1680", SOLOMON, solomon_banned, 20 * MHZ, 1, 2,
		      .reads = SOLOMON_READS, .fraction_bits = 4,
		      .flags = EPAPER_MODEL_BORDER_FOLLOWS),
	[EPAPER_CHIP_SSD1681] =
		MODEL("ssd1681", SOLOMON, solomon_banned, 20 * MHZ, 1, 2,
		      .reads = SOLOMON_READS, .fraction_bits = 4,
		      .flags = EPAPER_MODEL_BORDER_FOLLOWS),
	[EPAPER_CHIP_SSD1683] =
		MODEL("ssd1683", SOLOMON, solomon_banned, 20 * MHZ, 1, 2,
		      .reads = SOLOMON_READS, .flags = EPAPER_MODEL_TABLES_IN_MODE_2),
	/* Its driver sets the sensor up as its siblings' do. */
	[EPAPER_CHIP_SSD1685] =
		MODEL("ssd1685", SOLOMON, solomon_banned, 20 * MHZ, 1, 2,
		      .reads = EPAPER_READS_TEMPERATURE),

	/* UC8253 or UC8171c. They read voltage codes differently, so this gets none. */
	[EPAPER_CHIP_UNKNOWN] =
		MODEL("unknown", TWO_PLANES, ultrachip_banned, 5800000, 1, 2,
		      .interval = EPAPER_INTERVAL_EITHER,
		      .reads = ULTRACHIP_READS, .revision_size = 5,
		      .flags = EPAPER_MODEL_TAKES_TEMPERATURE),
	[EPAPER_CHIP_UC8151C] =
		MODEL("uc8151c", TWO_PLANES, ultrachip_banned, 10 * MHZ, 1, 2,
		      .reads = SENSING, .revision_size = 1,
		      .flags = EPAPER_MODEL_TAKES_TEMPERATURE),
	[EPAPER_CHIP_UC8151] =
		MODEL("uc8151", TWO_PLANES, ultrachip_banned, 10 * MHZ, 1, 2,
		      .reads = ULTRACHIP_READS, .revision_size = 2,
		      .flags = EPAPER_MODEL_TAKES_TEMPERATURE),
	[EPAPER_CHIP_UC8171C] =
		MODEL("uc8171c", TWO_PLANES, ultrachip_banned, 10 * MHZ, 1, 2,
		      .interval = EPAPER_INTERVAL_TWO_BYTES,
		      .reads = ULTRACHIP_READS, .revision_size = 2,
		      .flags = EPAPER_MODEL_TAKES_TEMPERATURE),
	[EPAPER_CHIP_UC8175] =
		MODEL("uc8175", TWO_PLANES, ultrachip_banned, 10 * MHZ, 1, 1,
		      .interval = EPAPER_INTERVAL_FIXED, .intervals = { 0x57, 0xf2 },
		      .flags = EPAPER_MODEL_TWO_INKS_ONLY),
	[EPAPER_CHIP_UC8176] =
		MODEL("uc8176", TWO_PLANES, ultrachip_banned, 10 * MHZ, 2, 2,
		      .reads = SENSING, .revision_size = 1,
		      .flags = EPAPER_MODEL_TAKES_TEMPERATURE),
	[EPAPER_CHIP_UC8179] =
		MODEL("uc8179", TWO_PLANES, ultrachip_banned, 10 * MHZ, 2, 2,
		      .interval = EPAPER_INTERVAL_TWO_BYTES,
		      .reads = ULTRACHIP_READS, .revision_size = 7,
		      .flags = EPAPER_MODEL_TAKES_TEMPERATURE),
	/* Its window may take five bytes or seven. */
	[EPAPER_CHIP_UC8252C] =
		MODEL("uc8252c", TWO_PLANES, ultrachip_banned, 10 * MHZ, 1, 2,
		      .reads = ULTRACHIP_READS, .revision_size = 5,
		      .flags = EPAPER_MODEL_NO_WINDOW | EPAPER_MODEL_CROSSES_PLANES),
	[EPAPER_CHIP_UC8253] =
		MODEL("uc8253", TWO_PLANES, ultrachip_banned, 5800000, 1, 2,
		      .reads = ULTRACHIP_READS, .revision_size = 5,
		      .flags = EPAPER_MODEL_TAKES_TEMPERATURE | EPAPER_MODEL_CROSSES_PLANES),
	[EPAPER_CHIP_UC8276] =
		MODEL("uc8276", TWO_PLANES, ultrachip_banned, 10 * MHZ, 2, 2,
		      .reads = ULTRACHIP_READS, .revision_size = 5,
		      .flags = EPAPER_MODEL_TAKES_TEMPERATURE),
	[EPAPER_CHIP_IL0376F] =
		MODEL("il0376f", TWO_PLANES, ultrachip_banned, 10 * MHZ, 1, 2,
		      .interval = EPAPER_INTERVAL_FIXED, .intervals = { 0x17, 0x17 },
		      .planes = il0376f_planes, .flags = EPAPER_MODEL_NO_WINDOW),
	[EPAPER_CHIP_IL91874] =
		MODEL("il91874", TWO_PLANES, ultrachip_banned, 10 * MHZ, 2, 2,
		      .reads = SENSING, .revision_size = 1,
		      .flags = EPAPER_MODEL_NO_WINDOW | EPAPER_MODEL_BYTEWISE |
			       EPAPER_MODEL_SENSES_POWERED),
	[EPAPER_CHIP_JD79651] =
		MODEL("jd79651", TWO_PLANES, fitipower_banned, 10 * MHZ, 1, 2,
		      .reads = ULTRACHIP_READS, .revision_size = 3, .fraction_bits = 2,
		      .flags = EPAPER_MODEL_SENSES_POWERED),
	[EPAPER_CHIP_JD79653] =
		MODEL("jd79653", TWO_PLANES, fitipower_banned, 10 * MHZ, 1, 2,
		      .reads = ULTRACHIP_READS, .revision_size = 3, .fraction_bits = 2,
		      .flags = EPAPER_MODEL_SENSES_POWERED | EPAPER_MODEL_CROSSES_PLANES),
	[EPAPER_CHIP_JD79686] = MODEL("jd79686", TWO_PLANES, fitipower_banned, 10 * MHZ, 2, 2),

	/* Its danger is a parameter: 65 01 puts the bus through to the waveform flash. */
	[EPAPER_CHIP_UC8159C] =
		MODEL("uc8159c", ONE_PLANE, ultrachip_banned, 10 * MHZ, 2, 2,
		      .reads = SENSING, .revision_size = 2, .fraction_bits = 1),
	[EPAPER_CHIP_JD7966X] =
		MODEL("jd7966x", ONE_PLANE, colour_banned, 10 * MHZ, 2, 2,
		      .flags = EPAPER_MODEL_NO_WINDOW | EPAPER_MODEL_TRIGGER_BYTES),
	[EPAPER_CHIP_HX8717] =
		MODEL("hx8717", ONE_PLANE, colour_banned, 10 * MHZ, 2, 2,
		      .banned_in_pair = BANNED(colour_pair_banned),
		      .flags = EPAPER_MODEL_NO_WINDOW | EPAPER_MODEL_TRIGGER_BYTES),
	[EPAPER_CHIP_SSD2677] =
		MODEL("ssd2677", ONE_PLANE, colour_banned, 10 * MHZ, 2, 2,
		      .flags = EPAPER_MODEL_NO_WINDOW | EPAPER_MODEL_TRIGGER_BYTES),
	[EPAPER_CHIP_SPD1657] =
		MODEL("spd1657", ONE_PLANE, colour_banned, 10 * MHZ, 2, 2,
		      .flags = EPAPER_MODEL_NO_WINDOW | EPAPER_MODEL_TRIGGER_BYTES),
	[EPAPER_CHIP_EL133UF1] =
		MODEL("el133uf1", ONE_PLANE, colour_banned, 10 * MHZ, 2, 2,
		      .flags = EPAPER_MODEL_NO_WINDOW | EPAPER_MODEL_TRIGGER_BYTES),
};

const char *epaper_chip_name(enum epaper_chip_id id)
{
	return epaper_models[id].name;
}
