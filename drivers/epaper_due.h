/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * When each of the worker's jobs is due, counted from boot; KTIME_MAX for never.
 * These need both of its locks, but for the last three, which need only the inner one.
 */
#ifndef EPAPER_DUE_H
#define EPAPER_DUE_H

#include <linux/ktime.h>

struct epaper_worker;

ktime_t epaper_redraw_due(const struct epaper_worker *worker);
ktime_t epaper_settled_due(const struct epaper_worker *worker);
ktime_t epaper_rest_due(const struct epaper_worker *worker);
ktime_t epaper_sleep_due(const struct epaper_worker *worker);
ktime_t epaper_next_due(const struct epaper_worker *worker);

ktime_t epaper_draw_due(const struct epaper_worker *worker);
bool epaper_is_streaming(const struct epaper_worker *worker);
bool epaper_glass_is_spared(const struct epaper_worker *worker);

#endif
