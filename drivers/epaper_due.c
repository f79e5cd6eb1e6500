// SPDX-License-Identifier: GPL-2.0-only

#include <linux/ktime.h>
#include <linux/minmax.h>

#include "epaper_due.h"
#include "epaper_worker.h"

/* A longer pause ends a stream of flash-free updates, and takes the rails down. */
#define EPAPER_STREAM_GAP_MS		1000U

ktime_t epaper_redraw_due(const struct epaper_worker *worker)
{
	u64 interval_s = worker->settings.redraw_interval_s;

	if (!interval_s || !worker->engine.glass_known || worker->wanted_mode == EPAPER_MODE_FULL)
		return KTIME_MAX;

	return ktime_add_ms(worker->full_at, interval_s * MSEC_PER_SEC);
}

static ktime_t epaper_attempt_due(const struct epaper_worker *worker)
{
	bool new_frame = epaper_frame_waits(worker) &&
			 worker->status.frame_queued != worker->status.frame_failed;

	return ms_to_ktime(epaper_retry_due(&worker->retry, new_frame));
}

static ktime_t epaper_spared_until(const struct epaper_worker *worker)
{
	return worker->pardoned ? 0 : ms_to_ktime(epaper_retry_spared_until(&worker->retry));
}

/* Whether the glass is left alone for now, as refresh after refresh was spoilt. */
bool epaper_glass_is_spared(const struct epaper_worker *worker)
{
	return ktime_before(ktime_get_boottime(), epaper_spared_until(worker));
}

ktime_t epaper_settled_due(const struct epaper_worker *worker)
{
	return ms_to_ktime(epaper_settle_due(&worker->settling, worker->settings.settle_ms));
}

ktime_t epaper_draw_due(const struct epaper_worker *worker)
{
	ktime_t due = max(epaper_attempt_due(worker), epaper_settled_due(worker));
	ktime_t driven_at = max(worker->refreshed_at, ms_to_ktime(worker->retry.spoilt_ms));

	if (!epaper_frame_waits(worker))
		return KTIME_MAX;
	if (!driven_at)
		return due;

	due = max(due, epaper_spared_until(worker));

	return max(due, ktime_add_ms(driven_at, worker->settings.min_interval_ms));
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
	if (worker->engine.power != EPAPER_POWER_UNKNOWN)
		return ktime_add_ms(worker->refreshed_at, worker->settings.sleep_delay_ms);
	/* After a fault, the retry of a waiting frame takes care of the chip too. */
	if (epaper_frame_waits(worker) && !epaper_glass_is_spared(worker))
		return KTIME_MAX;

	return epaper_attempt_due(worker);
}

ktime_t epaper_next_due(const struct epaper_worker *worker)
{
	ktime_t drawing = min(epaper_redraw_due(worker), epaper_draw_due(worker));

	return min3(drawing, epaper_rest_due(worker), epaper_sleep_due(worker));
}
