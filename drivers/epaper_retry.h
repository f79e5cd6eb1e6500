/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * When a failed job is tried again, and how long its waveform may then take.
 * Times are in milliseconds, from any one clock.
 */
#ifndef EPAPER_RETRY_H
#define EPAPER_RETRY_H

#include <linux/types.h>

#include "epaper_panel.h"

/**
 * struct epaper_attempt - what became of one call of the engine
 * @failed: for whatever reason
 * @drove: a waveform was started
 * @stuck: BUSY outlasted its limit
 * @flashed: the waveform was a full one
 * @busy_ms: how long it took, if it ended
 */
struct epaper_attempt {
	bool failed, drove, stuck, flashed;
	unsigned int busy_ms;
};

/**
 * struct epaper_retry - starts as zeros
 * @backoff_ms: from @failed_ms to the next attempt; 0 after a success
 * @failed_ms: end of the last failure
 * @spoilt: refreshes in a row that failed after their waveform had started
 * @spoilt_ms: end of the last of those
 * @doublings: of the panel's time limit
 */
struct epaper_retry {
	unsigned int backoff_ms;
	s64 failed_ms;
	unsigned int spoilt;
	s64 spoilt_ms;
	unsigned int doublings;
};

void epaper_retry_note(struct epaper_retry *retry, const struct epaper_panel *panel,
		       const struct epaper_attempt *attempt, s64 now_ms);
s64 epaper_retry_due(const struct epaper_retry *retry, bool new_frame);
s64 epaper_retry_spared_until(const struct epaper_retry *retry);
unsigned int epaper_retry_limit_ms(const struct epaper_retry *retry,
				   const struct epaper_panel *panel, bool cold);

#endif
