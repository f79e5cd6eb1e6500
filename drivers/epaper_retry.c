// SPDX-License-Identifier: GPL-2.0-only

#include <linux/kernel.h>

#include "epaper_retry.h"

#define EPAPER_MIN_BACKOFF_MS		250U
#define EPAPER_MAX_BACKOFF_MS		60000U
/* Someone who has just mended a cable should not have to sit out the back-off. */
#define EPAPER_NEW_FRAME_BACKOFF_MS	1000U
/* A chip that hangs has its rails up for all of this time. */
#define EPAPER_MAX_DOUBLINGS		2U
/* One with each of those limits. */
#define EPAPER_PROMPT_TRIES		(EPAPER_MAX_DOUBLINGS + 1)

void epaper_retry_note(struct epaper_retry *retry, const struct epaper_panel *panel,
		       const struct epaper_attempt *attempt, s64 now_ms)
{
	if (!attempt->failed) {
		retry->backoff_ms = 0;
		if (attempt->drove)
			retry->spoilt = 0;
		if (attempt->drove && attempt->flashed && attempt->busy_ms < panel->timeout_ms / 2)
			retry->doublings = 0;
		return;
	}

	retry->failed_ms = now_ms;
	retry->backoff_ms = clamp(2 * retry->backoff_ms, EPAPER_MIN_BACKOFF_MS,
				  EPAPER_MAX_BACKOFF_MS);
	if (!attempt->drove)
		return;

	retry->spoilt++;
	retry->spoilt_ms = now_ms;
	if (attempt->stuck)
		retry->doublings = min(retry->doublings + 1, EPAPER_MAX_DOUBLINGS);
}

/* For an attempt that may well fail before it touches the glass. */
s64 epaper_retry_due(const struct epaper_retry *retry, bool new_frame)
{
	if (new_frame)
		return retry->failed_ms + min(retry->backoff_ms, EPAPER_NEW_FRAME_BACKOFF_MS);

	return retry->failed_ms + retry->backoff_ms;
}

/*
 * No waveform starts before this time, not even for a new frame: each that is
 * cut short leaves charge on the glass.
 */
s64 epaper_retry_spared_until(const struct epaper_retry *retry)
{
	static const unsigned int minutes[] = { 5, 30, 120, 360 };
	size_t step = retry->spoilt - EPAPER_PROMPT_TRIES;

	if (retry->spoilt < EPAPER_PROMPT_TRIES)
		return 0;

	return retry->spoilt_ms + 60000 * minutes[min(step, ARRAY_SIZE(minutes) - 1)];
}

/* Ink is slow in the cold, and the factory's waveforms grow to suit. */
unsigned int epaper_retry_limit_ms(const struct epaper_retry *retry,
				   const struct epaper_panel *panel, bool cold)
{
	return panel->timeout_ms << (cold ? EPAPER_MAX_DOUBLINGS : retry->doublings);
}
