/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Stands between clients, which must never wait for the glass, and the engine,
 * which always does. Clients change the wanted picture; one work item decides
 * when to draw it, retry it, redraw it or put the chip to sleep.
 */
#ifndef EPAPER_WORKER_H
#define EPAPER_WORKER_H

#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/ratelimit.h>
#include <linux/workqueue.h>

#include "epaper_convert.h"
#include "epaper_engine.h"
#include "epaper_retry.h"
#include "epaper_settle.h"

#define EPAPER_DAY_MS	86400000

struct epaper_firmware;

enum epaper_state {
	EPAPER_STATE_ASLEEP,
	EPAPER_STATE_IDLE,
	EPAPER_STATE_WAITING,
	EPAPER_STATE_REFRESHING,
	EPAPER_STATE_ERROR,
};

/* docs/reference.md explains each. They are all int for sysfs. */
struct epaper_settings {
	struct epaper_policy policy;
	int next_mode;
	int accent_as_black;
	int threshold;
	int redraw_interval_s;
	int min_interval_ms;
	int sleep_delay_ms;
	int temperature;
	int settle_ms;
	int greys;
};

/* What sysfs reports, copied out of the engine so that it answers during a refresh. */
struct epaper_status {
	enum epaper_state state;
	u64 frame_queued, frame_shown, frame_failed;
	enum epaper_fault error;
	u64 error_count;
	enum epaper_kind last_kind;
	u64 last_busy_ms;
	u64 counts[EPAPER_KIND_FAST + 1];
	enum epaper_chip_id chip;
	struct epaper_health health;
	int temperature;
};

/**
 * struct epaper_worker - one panel's queue
 * @dev: the SPI device
 * @board: the panel and its options
 * @changed: called, under @lock, when @status has changed
 * @work: does whatever is due, then sets itself for the next thing
 * @engine_lock: held for as long as the engine runs; taken before @lock
 * @engine: the glass and its controller
 * @target: the picture that the engine is drawing
 * @engine_firmware: the file that the engine's waveforms are in
 * @readings: of the engine's temperature readings, those that we have seen
 * @waveforms: the same for the waveforms that it has started
 * @lock: guards the rest, and is never held across I/O
 * @settings: the user's wishes
 * @status: what the user is told
 * @firmware: the user's waveforms, or NULL
 * @firmware_error: why the last file was refused, or NULL
 * @wanted: the newest picture
 * @wanted_is_live: it came from fbdev
 * @wanted_is_stale: it was converted by other settings, so that damage is not enough
 * @settling: whether it is held back as unfinished
 * @shown: the last picture that was drawn
 * @shown_is_known: no refresh has failed since
 * @wanted_mode: asked for with the frames that are waiting
 * @paused: suspended or stopped, so that the engine is not to run
 * @stopped: for good; no more frames are taken
 * @log_limit: each panel's own, so that one's faults do not hide another's
 * @retry: the record of failures
 * @pardoned: the user has asked for one attempt, however many were spoilt
 * @refreshed_at: end of the last refresh. All times count from boot.
 * @full_at: end of the last full refresh
 * @reading_expires: the chip's temperature is to be read again after this
 * @temperature_expires: &epaper_settings.temperature lapses at this time
 */
struct epaper_worker {
	struct device *dev;
	const struct epaper_board *board;
	void (*changed)(struct device *dev);
	struct delayed_work work;

	struct mutex engine_lock; /* see above */
	struct epaper_engine engine;
	struct epaper_frame target;
	struct epaper_firmware *engine_firmware;
	unsigned int readings, waveforms;

	struct mutex lock; /* see above */
	struct epaper_settings settings;
	struct epaper_status status;
	struct epaper_firmware *firmware;
	const char *firmware_error;
	struct epaper_frame wanted;
	bool wanted_is_live, wanted_is_stale;
	struct epaper_settling settling;
	struct epaper_frame shown;
	bool shown_is_known;
	enum epaper_mode wanted_mode;
	bool paused, stopped;
	struct ratelimit_state log_limit;
	struct epaper_retry retry;
	bool pardoned;
	ktime_t refreshed_at, full_at;
	ktime_t reading_expires, temperature_expires;
};

static inline bool epaper_frame_waits(const struct epaper_worker *worker)
{
	return worker->status.frame_queued != worker->status.frame_shown;
}

int epaper_worker_init(struct epaper_worker *worker, struct device *dev,
		       const struct epaper_board *board, struct epaper_bus *bus,
		       void (*changed)(struct device *dev));
void epaper_worker_release(struct epaper_worker *worker);

void epaper_worker_submit(struct epaper_worker *worker, enum epaper_stage stage,
			  const struct epaper_source *source, const struct epaper_rect *damage);
int epaper_worker_check(struct epaper_worker *worker);
int epaper_worker_temperature(struct epaper_worker *worker);
ssize_t epaper_worker_read(struct epaper_worker *worker, u8 *inks, size_t first, size_t count);

/* These need &epaper_worker.lock. */
int epaper_worker_redraw(struct epaper_worker *worker);
int epaper_worker_insist(struct epaper_worker *worker);
unsigned int epaper_worker_limit_ms(struct epaper_worker *worker);
void epaper_worker_kick(struct epaper_worker *worker);
int epaper_worker_outside_temperature(struct epaper_worker *worker);
enum epaper_fast_needs epaper_worker_fast_needs(const struct epaper_worker *worker);

void epaper_worker_suspend(struct epaper_worker *worker);
void epaper_worker_resume(struct epaper_worker *worker);
void epaper_worker_stop(struct epaper_worker *worker);

#endif
