// SPDX-License-Identifier: GPL-2.0-only

#include <linux/ktime.h>
#include <linux/minmax.h>

#include "epaper_due.h"
#include "epaper_worker.h"

/* Someone who has just mended a cable should not have to sit out the back-off. */
#define EPAPER_NEW_FRAME_BACKOFF_MS	1000U
/* A longer pause ends a stream of flash-free updates, and takes the rails down. */
#define EPAPER_STREAM_GAP_MS		1000U

ktime_t epaper_redraw_due(const struct epaper_worker *worker)
{
	u64 interval_s = worker->settings.redraw_interval_s;

	if (!interval_s || !worker->engine.glass_known || worker->wanted_mode == EPAPER_MODE_FULL)
		return KTIME_MAX;

	return ktime_add_ms(worker->full_at, interval_s * MSEC_PER_SEC);
}

static ktime_t epaper_retry_due(const struct epaper_worker *worker)
{
	unsigned int ms = worker->backoff_ms;

	if (epaper_frame_waits(worker) &&
	    worker->status.frame_queued != worker->status.frame_failed)
		ms = min(ms, EPAPER_NEW_FRAME_BACKOFF_MS);

	return ktime_add_ms(worker->failed_at, ms);
}

ktime_t epaper_settled_due(const struct epaper_worker *worker)
{
	return ms_to_ktime(epaper_settle_due(&worker->settling, worker->settings.settle_ms));
}

ktime_t epaper_draw_due(const struct epaper_worker *worker)
{
	ktime_t due = max(epaper_retry_due(worker), epaper_settled_due(worker));

	if (!epaper_frame_waits(worker))
		return KTIME_MAX;
	if (!worker->status.frame_shown)
		return due;

	return max(due, ktime_add_ms(worker->refreshed_at, worker->settings.min_interval_ms));
}

static ktime_t epaper_stream_ends(const struct epaper_worker *worker)
{
	return ktime_add_ms(worker->refreshed_at, EPAPER_STREAM_GAP_MS);
}

/* Whether a refresh that started now would follow hard on a flash-free one. */
bool epaper_is_streaming(const struct epaper_worker *worker)
{
	return worker->status.last_kind == EPAPER_KIND_FAST &&
	       ktime_before(ktime_get_boottime(), epaper_stream_ends(worker));
}

ktime_t epaper_rest_due(const struct epaper_worker *worker)
{
	return epaper_engine_holds_rails(&worker->engine) ? epaper_stream_ends(worker) : KTIME_MAX;
}

ktime_t epaper_sleep_due(const struct epaper_worker *worker)
{
	if (!epaper_engine_can_sleep(&worker->engine))
		return KTIME_MAX;
	/* After a fault, the retry of a waiting frame takes care of the chip too. */
	if (worker->engine.power == EPAPER_POWER_UNKNOWN)
		return epaper_frame_waits(worker) ? KTIME_MAX : epaper_retry_due(worker);

	return ktime_add_ms(worker->refreshed_at, worker->settings.sleep_delay_ms);
}

ktime_t epaper_next_due(const struct epaper_worker *worker)
{
	ktime_t drawing = min(epaper_redraw_due(worker), epaper_draw_due(worker));

	return min3(drawing, epaper_rest_due(worker), epaper_sleep_due(worker));
}
