// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include "../epaper_panel.h"
#include "notation.h"

/* In the order of each palette. The codes that these leave out are no ink. */
static const struct epaper_coding uc8159_coding = { 4, { 0, 3, 4 } };
static const struct epaper_coding ssd2677_coding = { 2, { 0, 3 } };
static const struct epaper_coding four_ink_coding = { 2, { 0, 1, 3, 2 } };
static const struct epaper_coding spectra6_coding = { 4, { 0, 1, 3, 2, 6, 5 } };
static const struct epaper_coding acep_coding = { 4, { 0, 1, 4, 5, 2, 3, 6 } };

/* The factory's greys: the bits of black, white, dark and light in the old plane and the new. */
static const struct epaper_coding solomon_greys[] = {
	{ 1, { 1, 0, 1, 0 } }, { 1, { 1, 0, 0, 1 } },
};

static const struct epaper_coding ultrachip_greys[] = {
	{ 1, { 0, 1, 1, 0 } }, { 1, { 0, 1, 0, 1 } },
};

#define EPAPER_WAVEFORMS(id, source, ...)					\
	static const __u8 id##_file[] = { __VA_ARGS__ };			\
	static const struct epaper_compiled id##_waveforms = {			\
		source, id##_file, sizeof(id##_file)				\
	};
#include "waveforms.def"

#define EPAPER_SHARED(type, name, ...) static const struct epaper_##type name = { __VA_ARGS__ };
#define EPAPER_PANEL(maker, model, ...)
#include "all.def"

const struct epaper_panel epaper_panels[] = {
#define EPAPER_PANEL(maker, model, ...) { .vendor = maker, .name = model, __VA_ARGS__ },
#include "all.def"
};

const unsigned int epaper_panel_count = sizeof(epaper_panels) / sizeof(*epaper_panels);
