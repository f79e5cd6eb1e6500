// SPDX-License-Identifier: GPL-2.0-only

#include <linux/device.h>
#include <linux/slab.h>
#include <linux/timekeeping.h>

#include "epaper_due.h"
#include "epaper_firmware.h"
#include "epaper_worker.h"

#define EPAPER_READING_LIFE_MS		60000U

static const struct epaper_settings epaper_default_settings = {
	.policy = {
		.mode = EPAPER_MODE_AUTO,
		.fast_limit = 10,
		.full_percent = 50,
		.fast_min_celsius = EPAPER_AUTO_CELSIUS,
		.fast_max_celsius = EPAPER_AUTO_CELSIUS,
		.border = EPAPER_INK_WHITE,
	},
	.next_mode = EPAPER_MODE_NONE,
	.redraw_interval_s = 24 * 60 * 60,
	.sleep_delay_ms = 10000,
	.temperature = EPAPER_NO_TEMPERATURE,
	.settle_ms = 5000,
};

/* Looks at the queue as soon as the engine is free. */
void epaper_worker_kick(struct epaper_worker *worker)
{
	lockdep_assert_held(&worker->lock);

	if (!worker->paused)
		mod_delayed_work(system_long_wq, &worker->work, 0);
}

static void epaper_queue_frame(struct epaper_worker *worker, enum epaper_mode mode)
{
	struct epaper_status *status = &worker->status;

	/* Merging with a later frame must not lose a full refresh that was asked for. */
	if (worker->wanted_mode != EPAPER_MODE_FULL && mode != EPAPER_MODE_NONE)
		worker->wanted_mode = mode;

	status->frame_queued++;
	/* Its client is not to wait for hours. */
	if (epaper_glass_is_spared(worker))
		status->frame_failed = status->frame_queued;
	if (status->state == EPAPER_STATE_ASLEEP || status->state == EPAPER_STATE_IDLE)
		status->state = EPAPER_STATE_WAITING;
	epaper_worker_kick(worker);
	worker->changed(worker->dev);
}

enum epaper_fast_needs epaper_worker_fast_needs(const struct epaper_worker *worker)
{
	return epaper_fast_needs(worker->board, worker->status.chip,
				 epaper_firmware_waveforms(worker->firmware));
}

/* The plan may still choose a full refresh now and then, which is no reason to stall a stream. */
static bool epaper_can_be_flash_free(const struct epaper_worker *worker)
{
	return worker->settings.policy.mode != EPAPER_MODE_FULL &&
	       !epaper_worker_fast_needs(worker) && !epaper_frame_has_shades(&worker->wanted);
}

static void epaper_take_frame(struct epaper_worker *worker, enum epaper_stage stage,
			      const struct epaper_source *source, const struct epaper_rect *damage)
{
	const struct epaper_board *board = worker->board;
	const struct epaper_rect whole = epaper_client_rect(board->panel, &board->mounting);
	const struct epaper_conversion how = {
		.panel = board->panel,
		.mounting = board->mounting,
		.accent_as_black = worker->settings.accent_as_black,
		.threshold = worker->settings.threshold,
		.greys = worker->settings.greys,
	};
	const struct epaper_rect *clip = damage ?: &whole;
	struct epaper_arrival arrival = {
		.stage = stage, .y1 = clip->y1, .y2 = clip->y2, .height = whole.y2,
	};
	bool live = stage == EPAPER_STAGE_LIVE;

	if (worker->wanted_is_stale || worker->wanted_is_live != live)
		clip = &whole;
	worker->wanted_is_stale = false;
	worker->wanted_is_live = live;

	epaper_frame_convert(&worker->wanted, source, clip, &how);
	arrival.blank = !live && epaper_source_is_blank(source);
	arrival.flash_free = live && epaper_can_be_flash_free(worker);
	epaper_settle_note(&worker->settling, &arrival, ktime_to_ms(ktime_get_boottime()));

	epaper_queue_frame(worker, worker->settings.next_mode);
	worker->settings.next_mode = EPAPER_MODE_NONE;
}

/**
 * epaper_worker_submit - take a client's picture, without waiting for the glass
 * @worker: the panel
 * @stage: how it came
 * @source: the picture, which is not used after the call
 * @damage: what has changed since this client's last picture, or NULL for all of it
 */
void epaper_worker_submit(struct epaper_worker *worker, enum epaper_stage stage,
			  const struct epaper_source *source, const struct epaper_rect *damage)
{
	mutex_lock(&worker->lock);
	if (!worker->stopped)
		epaper_take_frame(worker, stage, source, damage);
	mutex_unlock(&worker->lock);
}

/* Reads what the glass shows, as epaper_frame_read() does. */
ssize_t epaper_worker_read(struct epaper_worker *worker, u8 *inks, size_t first, size_t count)
{
	ssize_t ret = -ENODATA;

	mutex_lock(&worker->lock);
	if (worker->shown_is_known)
		ret = epaper_frame_read(&worker->shown, &worker->board->mounting, inks, first,
					count);
	mutex_unlock(&worker->lock);

	return ret;
}

int epaper_worker_redraw(struct epaper_worker *worker)
{
	lockdep_assert_held(&worker->lock);

	if (!worker->status.frame_queued)
		return -ENODATA;

	epaper_queue_frame(worker, EPAPER_MODE_FULL);

	return 0;
}

/* A redraw that does not wait, whatever became of the last ones. */
int epaper_worker_insist(struct epaper_worker *worker)
{
	worker->pardoned = worker->retry.spoilt;

	return epaper_worker_redraw(worker);
}

int epaper_worker_outside_temperature(struct epaper_worker *worker)
{
	lockdep_assert_held(&worker->lock);

	if (ktime_after(ktime_get_boottime(), worker->temperature_expires))
		worker->settings.temperature = EPAPER_NO_TEMPERATURE;

	return worker->settings.temperature;
}

/* How long the next waveform may take. */
unsigned int epaper_worker_limit_ms(struct epaper_worker *worker)
{
	const struct epaper_panel *panel = worker->board->panel;
	int temperature = epaper_worker_outside_temperature(worker);

	if (temperature == EPAPER_NO_TEMPERATURE)
		temperature = worker->status.temperature;

	return epaper_retry_limit_ms(&worker->retry, panel,
				     temperature != EPAPER_NO_TEMPERATURE &&
				     temperature < panel->min_celsius * 1000);
}

static void epaper_log_fault(struct epaper_worker *worker, enum epaper_fault fault)
{
	if (!__ratelimit(&worker->log_limit))
		return;

	if (fault == EPAPER_FAULT_BUS)
		dev_err(worker->dev, "the SPI bus failed: %pe\n",
			ERR_PTR(worker->engine.chip.bus_error));
	else
		dev_err(worker->dev, "BUSY %s; check the cable and the panel's name\n",
			fault == EPAPER_FAULT_NO_PANEL ? "never answered" : "is stuck");
}

static void epaper_log_pause(struct epaper_worker *worker)
{
	unsigned int ms = epaper_retry_spared_until(&worker->retry) - worker->retry.spoilt_ms;

	dev_err(worker->dev, "%u refreshes were cut short; sparing the glass for %u minutes\n",
		worker->retry.spoilt, ms / 60000);
}

/* Tells the user where the engine stands. Needs both locks. */
static void epaper_publish(struct epaper_worker *worker)
{
	const struct epaper_engine *engine = &worker->engine;
	struct epaper_status *status = &worker->status;

	if (epaper_frame_waits(worker))
		status->state = status->error ? EPAPER_STATE_ERROR : EPAPER_STATE_WAITING;
	else if (engine->power == EPAPER_POWER_UNKNOWN)
		status->state = EPAPER_STATE_ERROR;
	else if (engine->power == EPAPER_POWER_AWAKE)
		status->state = EPAPER_STATE_IDLE;
	else
		status->state = EPAPER_STATE_ASLEEP;

	status->chip = engine->chip.id;
	status->health = engine->chip.health;
	status->temperature = engine->temperature;
	worker->changed(worker->dev);
}

/* Follows every call of the engine. Needs both locks. */
static void epaper_account(struct epaper_worker *worker, enum epaper_fault fault)
{
	const struct epaper_engine *engine = &worker->engine;
	const struct epaper_attempt attempt = {
		.failed = fault,
		.drove = worker->waveforms != engine->chip.waveforms,
		.stuck = fault == EPAPER_FAULT_BUSY_STUCK,
		.flashed = engine->last_kind != EPAPER_KIND_FAST,
		.busy_ms = engine->chip.busy_ms,
	};
	struct epaper_status *status = &worker->status;
	ktime_t now = ktime_get_boottime();

	worker->waveforms = engine->chip.waveforms;
	epaper_retry_note(&worker->retry, worker->board->panel, &attempt, ktime_to_ms(now));

	if (worker->readings != worker->engine.readings) {
		worker->readings = worker->engine.readings;
		worker->reading_expires = ktime_add_ms(now, EPAPER_READING_LIFE_MS);
	}

	if (fault) {
		/* Once for each fault: on the console, every line would be a new frame. */
		if (fault != status->error)
			epaper_log_fault(worker, fault);
		status->error_count++;
	}
	/* Frames that came meanwhile fail too, and a check that passes does not say why. */
	if (epaper_glass_is_spared(worker)) {
		status->frame_failed = status->frame_queued;
		status->error = fault ?: status->error;
		if (attempt.drove)
			epaper_log_pause(worker);
	} else {
		status->error = fault;
	}
	epaper_publish(worker);
}

/* Needs both locks, and drops the inner one meanwhile. */
static enum epaper_fault epaper_run(struct epaper_worker *worker,
				    enum epaper_fault (*job)(struct epaper_engine *engine))
{
	enum epaper_fault fault;

	mutex_unlock(&worker->lock);
	fault = job(&worker->engine);
	mutex_lock(&worker->lock);

	return fault;
}

static struct epaper_request epaper_take_request(struct epaper_worker *worker)
{
	struct epaper_request request = {
		.frame = &worker->target,
		.policy = worker->settings.policy,
		.temperature = epaper_worker_outside_temperature(worker),
		.reading_is_stale = ktime_after(ktime_get_boottime(), worker->reading_expires),
		.hold_rails = !worker->paused && epaper_is_streaming(worker),
		.limit_ms = epaper_worker_limit_ms(worker),
	};

	if (worker->wanted_mode != EPAPER_MODE_NONE)
		request.policy.mode = worker->wanted_mode;
	worker->wanted_mode = EPAPER_MODE_NONE;
	epaper_settle_end(&worker->settling);
	epaper_frame_copy(&worker->target, &worker->wanted);

	if (worker->engine_firmware != worker->firmware) {
		epaper_firmware_put(worker->engine_firmware);
		worker->engine_firmware = epaper_firmware_get(worker->firmware);
		epaper_engine_set_waveforms(&worker->engine,
					    epaper_firmware_waveforms(worker->firmware));
	}

	return request;
}

/* Needs both locks, and drops the inner one for the refresh. */
static void epaper_draw(struct epaper_worker *worker)
{
	struct epaper_request request = epaper_take_request(worker);
	struct epaper_status *status = &worker->status;
	u64 frame = status->frame_queued;
	enum epaper_fault fault;

	worker->pardoned = false;
	status->state = EPAPER_STATE_REFRESHING;
	worker->changed(worker->dev);

	mutex_unlock(&worker->lock);
	fault = epaper_engine_draw(&worker->engine, &request);
	mutex_lock(&worker->lock);

	worker->shown_is_known = !fault;
	if (fault) {
		status->frame_failed = frame;
	} else {
		swap(worker->shown, worker->target);
		worker->pardoned = false;
		status->frame_shown = frame;
		status->last_kind = worker->engine.last_kind;
		status->last_busy_ms = worker->engine.chip.busy_ms;
		status->counts[status->last_kind]++;
		worker->refreshed_at = ktime_get_boottime();
		if (status->last_kind == EPAPER_KIND_FULL)
			worker->full_at = worker->refreshed_at;
	}
	epaper_account(worker, fault);
}

static void epaper_rest(struct epaper_worker *worker)
{
	if (epaper_engine_holds_rails(&worker->engine))
		epaper_account(worker, epaper_run(worker, epaper_engine_rest));
}

static void epaper_sleep(struct epaper_worker *worker)
{
	enum epaper_fault fault;

	if (!epaper_engine_can_sleep(&worker->engine))
		return;

	fault = epaper_run(worker, epaper_engine_sleep);
	/* That the chip sleeps is no news of a frame that failed. */
	if (fault || !epaper_frame_waits(worker))
		epaper_account(worker, fault);
}

static void epaper_drop_unchanged(struct epaper_worker *worker)
{
	if (!epaper_frame_waits(worker) || worker->wanted_mode == EPAPER_MODE_FULL ||
	    !epaper_engine_shows(&worker->engine, &worker->wanted))
		return;

	worker->status.frame_shown = worker->status.frame_queued;
	worker->wanted_mode = EPAPER_MODE_NONE;
	epaper_settle_end(&worker->settling);
	epaper_publish(worker);
}

static void epaper_schedule(struct epaper_worker *worker)
{
	ktime_t due = epaper_next_due(worker);
	unsigned int ms;

	if (worker->paused || due == KTIME_MAX)
		return;

	/* Long timers fire up to an eighth late, so wake early and look again. */
	ms = clamp_t(s64, ktime_ms_delta(due, ktime_get_boottime()), 0, INT_MAX);
	queue_delayed_work(system_long_wq, &worker->work, msecs_to_jiffies(ms - ms / 8) + 1);
}

static void epaper_lock_both(struct epaper_worker *worker)
{
	mutex_lock(&worker->engine_lock);
	mutex_lock(&worker->lock);
}

static void epaper_unlock_both(struct epaper_worker *worker)
{
	epaper_schedule(worker);
	mutex_unlock(&worker->lock);
	mutex_unlock(&worker->engine_lock);
}

static void epaper_work(struct work_struct *work)
{
	struct epaper_worker *worker = container_of(work, struct epaper_worker, work.work);
	ktime_t now;

	epaper_lock_both(worker);
	now = ktime_get_boottime();
	if (!worker->paused) {
		if (now >= epaper_redraw_due(worker))
			epaper_worker_redraw(worker);
		/* Rows that match the glass may still be the start of a new picture. */
		if (now >= epaper_settled_due(worker))
			epaper_drop_unchanged(worker);

		if (now >= epaper_draw_due(worker))
			epaper_draw(worker);
		else if (now >= epaper_rest_due(worker))
			epaper_rest(worker);
		else if (now >= epaper_sleep_due(worker))
			epaper_sleep(worker);
	}
	epaper_unlock_both(worker);
}

/* Waits for a running refresh, then tests the panel. */
int epaper_worker_check(struct epaper_worker *worker)
{
	int ret;

	ret = mutex_lock_interruptible(&worker->engine_lock);
	if (ret)
		return -ERESTARTSYS;

	mutex_lock(&worker->lock);
	if (worker->paused) {
		ret = -EBUSY;
	} else {
		enum epaper_fault fault = epaper_run(worker, epaper_engine_check);

		epaper_account(worker, fault);
		ret = fault ? -EIO : 0;
		epaper_worker_kick(worker);
	}
	epaper_unlock_both(worker);

	return ret;
}

/* The chip's own reading, renewed if it is old and the engine is free. */
int epaper_worker_temperature(struct epaper_worker *worker)
{
	int temperature;

	if (mutex_trylock(&worker->engine_lock)) {
		mutex_lock(&worker->lock);
		if (!worker->paused &&
		    (!epaper_frame_waits(worker) || epaper_glass_is_spared(worker)) &&
		    ktime_after(ktime_get_boottime(), worker->reading_expires))
			epaper_account(worker, epaper_run(worker, epaper_engine_sense));
		epaper_unlock_both(worker);
	}

	mutex_lock(&worker->lock);
	temperature = worker->status.temperature;
	mutex_unlock(&worker->lock);

	return temperature;
}

/* Lets a running refresh finish, and leaves the chip asleep. */
static void epaper_worker_pause(struct epaper_worker *worker, bool for_good)
{
	mutex_lock(&worker->lock);
	worker->paused = true;
	worker->stopped |= for_good;
	mutex_unlock(&worker->lock);
	cancel_delayed_work_sync(&worker->work);

	epaper_lock_both(worker);
	epaper_drop_unchanged(worker);
	if (for_good && epaper_frame_waits(worker) && !epaper_glass_is_spared(worker))
		epaper_draw(worker);
	epaper_rest(worker);
	epaper_sleep(worker);
	epaper_unlock_both(worker);
}

/* A picture that is still waiting is drawn after the resume. */
void epaper_worker_suspend(struct epaper_worker *worker)
{
	epaper_worker_pause(worker, false);
}

void epaper_worker_resume(struct epaper_worker *worker)
{
	mutex_lock(&worker->lock);
	worker->paused = worker->stopped;
	epaper_worker_kick(worker);
	mutex_unlock(&worker->lock);
}

/* A picture that is still waiting gets one attempt. The bus is not used afterwards. */
void epaper_worker_stop(struct epaper_worker *worker)
{
	epaper_worker_pause(worker, true);
}

int epaper_worker_init(struct epaper_worker *worker, struct device *dev,
		       const struct epaper_board *board, struct epaper_bus *bus,
		       void (*changed)(struct device *dev))
{
	size_t frame_size = epaper_frame_size(board->panel);
	u8 *memory;

	memory = kvzalloc(3 * frame_size + epaper_engine_memory(board->panel), GFP_KERNEL);
	if (!memory)
		return -ENOMEM;

	epaper_frame_init(&worker->wanted, board->panel, memory);
	epaper_frame_init(&worker->target, board->panel, memory + frame_size);
	epaper_frame_init(&worker->shown, board->panel, memory + 2 * frame_size);
	epaper_engine_init(&worker->engine, board, bus, memory + 3 * frame_size);

	worker->dev = dev;
	worker->board = board;
	worker->changed = changed;
	worker->wanted_is_stale = true;
	worker->settings = epaper_default_settings;
	/* Deep sleep would cost these chips the old picture, and so the next flash-free update. */
	if (epaper_models[board->chip].flags & EPAPER_MODEL_HIDDEN_OLD_PLANE)
		worker->settings.sleep_delay_ms = EPAPER_DAY_MS;
	worker->wanted_mode = EPAPER_MODE_NONE;
	worker->status.chip = board->chip;
	worker->status.temperature = EPAPER_NO_TEMPERATURE;
	ratelimit_default_init(&worker->log_limit);
	mutex_init(&worker->engine_lock);
	mutex_init(&worker->lock);
	INIT_DELAYED_WORK(&worker->work, epaper_work);

	return 0;
}

void epaper_worker_release(struct epaper_worker *worker)
{
	epaper_firmware_put(worker->engine_firmware);
	epaper_firmware_put(worker->firmware);
	kvfree(worker->wanted.inks);
}
