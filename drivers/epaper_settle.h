/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Holds back a frame that looks unfinished, so that one picture costs one
 * refresh. Times are in milliseconds, from any one clock.
 */
#ifndef EPAPER_SETTLE_H
#define EPAPER_SETTLE_H

#include <linux/types.h>

/* Half of it, times the number of a row, has to fit in 32 bits. */
#define EPAPER_MAX_SETTLE_MS	3600000

enum epaper_stage {
	/* A KMS client has presented it, and not as its first. */
	EPAPER_STAGE_PRESENTED,
	/* Many clients set their mode with an empty buffer, and draw afterwards. */
	EPAPER_STAGE_FIRST,
	/* Taken from fbdev, whose clients never say when they are done. */
	EPAPER_STAGE_LIVE,
};

/**
 * struct epaper_arrival - what is known of a new frame
 * @stage: how it came
 * @blank: as epaper_source_is_blank() has it
 * @flash_free: it can be drawn without flashing
 * @y1: the first row that was written
 * @y2: the row after the last
 * @height: of the client's picture
 */
struct epaper_arrival {
	enum epaper_stage stage;
	bool blank;
	bool flash_free;
	unsigned int y1, y2, height;
};

enum epaper_hold {
	EPAPER_HOLD_NONE,
	/* The client has shown nothing but black. */
	EPAPER_HOLD_BLANK,
	/* The next refresh is slow, so it waits for a pause in the drawing. */
	EPAPER_HOLD_DRAWING,
	/* The next refresh is quick, so it waits only for a writer on its way down from the top. */
	EPAPER_HOLD_SWEEP,
};

/**
 * struct epaper_settling - starts as zeros
 * @hold: why the waiting frame is held
 * @began_ms: arrival of the first frame of this hold
 * @last_ms: arrival of the newest
 * @last: the newest
 */
struct epaper_settling {
	enum epaper_hold hold;
	s64 began_ms, last_ms;
	struct epaper_arrival last;
};

void epaper_settle_note(struct epaper_settling *settling, const struct epaper_arrival *arrival,
			s64 now_ms);
s64 epaper_settle_due(const struct epaper_settling *settling, unsigned int limit_ms);

/* The waiting frame has been taken. */
static inline void epaper_settle_end(struct epaper_settling *settling)
{
	settling->hold = EPAPER_HOLD_NONE;
}

#endif
