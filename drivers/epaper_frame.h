/* SPDX-License-Identifier: GPL-2.0-only */
/* Pictures as the glass holds them: conversion from client pixels, and comparison. */
#ifndef EPAPER_FRAME_H
#define EPAPER_FRAME_H

#include <linux/types.h>

#include "epaper_panel.h"

/* The values of the C2 format. */
enum epaper_ink {
	EPAPER_INK_BLACK,
	EPAPER_INK_WHITE,
	EPAPER_INK_ACCENT,
};

/**
 * struct epaper_frame - an unrotated picture; the leftmost pixel is a byte's top bit
 * @width: in pixels
 * @height: in pixels
 * @pitch: bytes in a row of either plane
 * @white: 0 for black, otherwise 1; the spare bits that end a row stay 1
 * @accent: 1 for accent ink
 */
struct epaper_frame {
	unsigned int width, height, pitch;
	u8 *white, *accent;
};

/* The ends are exclusive. */
struct epaper_rect {
	unsigned int x1, y1, x2, y2;
};

enum epaper_format {
	EPAPER_FORMAT_XRGB8888,
	EPAPER_FORMAT_R1,
	EPAPER_FORMAT_C2,
};

/* A client's picture, of the panel's size as mounted. */
struct epaper_source {
	enum epaper_format format;
	const u8 *pixels;
	unsigned int pitch;
};

/* The mirrors apply first, in the client's coordinates. */
struct epaper_mounting {
	unsigned int rotation;
	bool flip_x, flip_y;
};

/**
 * struct epaper_conversion - how client pixels become inks
 * @mounting: where they land
 * @accent: the panel's third ink
 * @accent_as_black: draw black where accent would go
 * @threshold: take the nearest ink instead of dithering
 */
struct epaper_conversion {
	struct epaper_mounting mounting;
	enum epaper_accent accent;
	bool accent_as_black;
	bool threshold;
};

/**
 * struct epaper_diff - what differs between two frames
 * @pixels: how many
 * @window: holds them all; x is in bytes, and it is at least 2 by 2, as UC chips require
 */
struct epaper_diff {
	unsigned int pixels;
	struct epaper_rect window;
};

size_t epaper_frame_size(const struct epaper_panel *panel);
void epaper_frame_init(struct epaper_frame *frame, const struct epaper_panel *panel, u8 *memory);
void epaper_frame_copy(struct epaper_frame *to, const struct epaper_frame *from);
bool epaper_frame_equal(const struct epaper_frame *a, const struct epaper_frame *b);
bool epaper_frame_has_accent(const struct epaper_frame *frame);
struct epaper_rect epaper_frame_window(const struct epaper_frame *frame);
struct epaper_diff epaper_frame_diff(const struct epaper_frame *a, const struct epaper_frame *b);

struct epaper_rect epaper_client_rect(const struct epaper_panel *panel,
				      const struct epaper_mounting *mounting);
void epaper_frame_convert(struct epaper_frame *frame, const struct epaper_source *source,
			  const struct epaper_rect *clip, const struct epaper_conversion *how);

#endif
