// SPDX-License-Identifier: GPL-2.0-only

#include <linux/minmax.h>

#include "epaper_settle.h"

static bool epaper_starts_sweep(const struct epaper_arrival *arrival)
{
	return arrival->stage == EPAPER_STAGE_LIVE && !arrival->y1 && arrival->y2 < arrival->height;
}

static enum epaper_hold epaper_hold_for(const struct epaper_settling *settling,
					const struct epaper_arrival *arrival)
{
	const struct epaper_arrival *last = &settling->last;

	if (arrival->stage != EPAPER_STAGE_LIVE) {
		bool opening = arrival->stage == EPAPER_STAGE_FIRST ||
			       settling->hold == EPAPER_HOLD_BLANK;

		return opening && arrival->blank ? EPAPER_HOLD_BLANK : EPAPER_HOLD_NONE;
	}

	if (!arrival->flash_free)
		return EPAPER_HOLD_DRAWING;

	if (settling->hold == EPAPER_HOLD_SWEEP && arrival->y1 >= last->y1 &&
	    arrival->y2 > last->y2 && arrival->y2 < arrival->height)
		return EPAPER_HOLD_SWEEP;

	/* Writing the top again, as a clock there does, is a stream. */
	if (epaper_starts_sweep(arrival) && !epaper_starts_sweep(last))
		return EPAPER_HOLD_SWEEP;

	return EPAPER_HOLD_NONE;
}

void epaper_settle_note(struct epaper_settling *settling, const struct epaper_arrival *arrival,
			s64 now_ms)
{
	if (settling->hold == EPAPER_HOLD_NONE)
		settling->began_ms = now_ms;
	settling->hold = epaper_hold_for(settling, arrival);
	settling->last_ms = now_ms;
	settling->last = *arrival;
}

/* When the waiting frame may be drawn. However frames come, none waits longer than @limit_ms. */
s64 epaper_settle_due(const struct epaper_settling *settling, unsigned int limit_ms)
{
	const struct epaper_arrival *last = &settling->last;

	switch (settling->hold) {
	case EPAPER_HOLD_BLANK:
		return settling->began_ms + limit_ms;
	case EPAPER_HOLD_DRAWING:
		return min(settling->last_ms + limit_ms / 10, settling->began_ms + limit_ms);
	case EPAPER_HOLD_SWEEP:
		/* What would not reach the foot in half the limit is an animation. */
		return min(settling->last_ms,
			   settling->began_ms + limit_ms / 2 * last->y2 / last->height) +
		       limit_ms / 20;
	default:
		return 0;
	}
}
