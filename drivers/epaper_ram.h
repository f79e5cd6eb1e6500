/* SPDX-License-Identifier: GPL-2.0-only */
/* From a frame to the bytes of a chip's RAM, as the glass is wired. Chips count from 0. */
#ifndef EPAPER_RAM_H
#define EPAPER_RAM_H

#include <linux/types.h>

#include "epaper_drive.h"
#include "epaper_frame.h"

/* One plane of a picture. */
struct epaper_plane {
	const struct epaper_frame *frame;
	const struct epaper_coding *coding;
};

unsigned int epaper_ram_chips(const struct epaper_panel *panel);
unsigned int epaper_ram_sources(const struct epaper_panel *panel);
bool epaper_ram_window(const struct epaper_panel *panel, unsigned int chip,
		       const struct epaper_rect *changed, struct epaper_rect *window);
size_t epaper_ram_pack(u8 *out, const struct epaper_panel *panel, unsigned int chip,
		       const struct epaper_plane *plane, const struct epaper_rect *window);

#endif
