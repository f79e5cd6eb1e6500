/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Brings the glass to a picture: diff, plan, wake, refresh, and recovery after a
 * fault. Every call blocks until it is done, and none may overlap another. The
 * engine has no locks and no clock; when things happen is the worker's business.
 */
#ifndef EPAPER_ENGINE_H
#define EPAPER_ENGINE_H

#include <linux/types.h>

#include "epaper_chip.h"
#include "epaper_plan.h"

enum epaper_power {
	/* In deep sleep, or never touched. */
	EPAPER_POWER_ASLEEP,
	/* Started, with the rails off. */
	EPAPER_POWER_AWAKE,
	/* A fault kept it from being put to sleep. */
	EPAPER_POWER_UNKNOWN,
};

/**
 * struct epaper_engine - one panel's glass and controller
 * @chip: the controller
 * @power: its state
 * @was_reset: at least once since the probe
 * @was_idle: BUSY has rested at this family's idle level. Until then no byte goes out, since
 *	one family's commands program the OTP of another.
 * @busy_suspect: BUSY was missing from the last attempt
 * @shown: what the glass shows
 * @border: the border's ink
 * @glass_known: those two are true
 * @since_full: refreshes since the last full one
 * @last_kind: of the last refresh
 * @last_waveform: of the last refresh; only ever compared
 * @temperature: from the chip's sensor, or EPAPER_NO_TEMPERATURE
 * @readings: counts the attempts to read it
 * @custom: the user's waveforms, or NULL
 * @builtin: the row's waveforms, once the chip is known
 */
struct epaper_engine {
	struct epaper_chip chip;
	enum epaper_power power;
	bool was_reset;
	bool was_idle;
	bool busy_suspect;
	struct epaper_frame shown;
	enum epaper_ink border;
	bool glass_known;
	unsigned int since_full;
	enum epaper_kind last_kind;
	const struct epaper_waveform *last_waveform;
	int temperature;
	unsigned int readings;
	const struct epaper_waveform_set *custom;
	struct epaper_waveform_set builtin;
};

/**
 * struct epaper_request - one picture to draw
 * @frame: the picture
 * @policy: how to choose the refresh
 * @temperature: from an outside sensor, or EPAPER_NO_TEMPERATURE
 * @reading_is_stale: &epaper_engine.temperature is too old to plan by
 * @hold_rails: more frames may follow, so a flash-free refresh may leave the rails up
 *	where that is known to work. The caller then owes epaper_engine_rest() or another call.
 * @limit_ms: how long the waveform may take, or 0 for the panel's own limit
 */
struct epaper_request {
	const struct epaper_frame *frame;
	struct epaper_policy policy;
	int temperature;
	bool reading_is_stale;
	bool hold_rails;
	unsigned int limit_ms;
};

size_t epaper_engine_memory(const struct epaper_panel *panel);
void epaper_engine_init(struct epaper_engine *engine, const struct epaper_board *board,
			struct epaper_bus *bus, u8 *memory);
struct epaper_waveform_target epaper_engine_target(const struct epaper_board *board,
						   enum epaper_chip_id chip);
void epaper_engine_set_waveforms(struct epaper_engine *engine,
				 const struct epaper_waveform_set *custom);
bool epaper_engine_shows(const struct epaper_engine *engine, const struct epaper_frame *frame);
bool epaper_engine_can_sleep(const struct epaper_engine *engine);
bool epaper_engine_holds_rails(const struct epaper_engine *engine);

/* Each of these leaves the rails off, but for a draw with @hold_rails that succeeds. */
enum epaper_fault epaper_engine_draw(struct epaper_engine *engine,
				     const struct epaper_request *request);
enum epaper_fault epaper_engine_rest(struct epaper_engine *engine);
enum epaper_fault epaper_engine_sleep(struct epaper_engine *engine);
enum epaper_fault epaper_engine_check(struct epaper_engine *engine);
enum epaper_fault epaper_engine_sense(struct epaper_engine *engine);

void epaper_engine_release(struct epaper_engine *engine);

#endif
