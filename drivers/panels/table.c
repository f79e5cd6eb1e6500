// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include "../epaper_panel.h"
#include "../epaper_recipe.h"

static const struct epaper_coding uc8159_coding = { 4, { 0, 3, 4 } };

#define EPAPER_SHARED(type, name, ...) static const struct epaper_##type name = { __VA_ARGS__ };
#define EPAPER_PANEL(maker, model, ...)
#include "all.def"

const struct epaper_panel epaper_panels[] = {
#define EPAPER_PANEL(maker, model, ...) { .vendor = maker, .name = model, __VA_ARGS__ },
#include "all.def"
};

const unsigned int epaper_panel_count = sizeof(epaper_panels) / sizeof(*epaper_panels);
