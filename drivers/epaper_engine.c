// SPDX-License-Identifier: GPL-2.0-only

#include <linux/kernel.h>
#include <linux/string.h>

#include "epaper_bus.h"
#include "epaper_engine.h"

/* How long a chip may stay deaf after a reset. The first follows power-up. */
#define EPAPER_RESET_MS		20
#define EPAPER_FIRST_RESET_MS	200
/* Waveshare's drivers leave 2 to 2.2 s between deep sleep and cutting the supply. */
#define EPAPER_DISCHARGE_MS	2200

/* The shown frame, then scratch space of half its size. */
size_t epaper_engine_memory(const struct epaper_panel *panel)
{
	return epaper_frame_size(panel) * 3 / 2;
}

/* Sends nothing. */
void epaper_engine_init(struct epaper_engine *engine, const struct epaper_board *board,
			struct epaper_bus *bus, u8 *memory)
{
	const struct epaper_model *model = &epaper_models[board->chip];

	memset(engine, 0, sizeof(*engine));
	engine->chip.ops = epaper_chip_family(board->chip);
	engine->chip.board = board;
	engine->chip.bus = bus;
	engine->chip.id = board->chip;
	engine->chip.selected = EPAPER_SELECT_BOTH;
	engine->chip.scratch = memory + epaper_frame_size(board->panel);
	engine->temperature = EPAPER_NO_TEMPERATURE;
	epaper_frame_init(&engine->shown, board->panel, memory);
	epaper_bus_limit(bus, model->max_write_hz, model->flags & EPAPER_MODEL_BYTEWISE);
}

/* Where a chip's rate is the start-up's, the row's own waveforms say in hertz what that is. */
static unsigned int epaper_start_up_hertz(const struct epaper_panel *panel)
{
	const struct epaper_lut_chip *chip = epaper_lut_find(panel->chip);

	if (!chip || !chip->line_us || !panel->waveforms[0])
		return 0;

	return panel->waveforms[0]->file[sizeof(struct epaper_waveform_header) +
					 offsetof(struct epaper_waveform_entry, rate)];
}

/* What a waveform file has to suit. */
struct epaper_waveform_target epaper_engine_target(const struct epaper_board *board,
						   enum epaper_chip_id chip)
{
	const struct epaper_panel *panel = board->panel;
	const struct epaper_drive *drive = panel->drive;

	return (struct epaper_waveform_target){
		.chip = chip,
		.has_accent = panel->palette->count > 2,
		.has_vcom = epaper_has_vcom(board),
		.timeout_ms = panel->timeout_ms,
		.hertz = epaper_start_up_hertz(panel),
		.has_rails = (drive->full.flags | drive->fast.flags | drive->grey.flags) &
			     EPAPER_METHOD_TABLES,
		.has_colours = panel->palette->count > 3,
	};
}

/* @custom has to last until it is replaced. */
void epaper_engine_set_waveforms(struct epaper_engine *engine,
				 const struct epaper_waveform_set *custom)
{
	engine->custom = custom;
	engine->chip.loaded = NULL;
	/*
	 * The next refresh starts from reset, so that no old table or voltage lingers. A chip that
	 * would lose its old picture by that has one table, and takes no voltage from a file.
	 */
	if (!epaper_chip_is(&engine->chip, EPAPER_MODEL_HIDDEN_OLD_PLANE))
		engine->chip.layout = EPAPER_LAYOUT_NONE;
}

/* The row's file passes the same checks as a user's. None does while the chip is unknown. */
static const struct epaper_waveform_set *epaper_engine_builtin(struct epaper_engine *engine)
{
	const struct epaper_board *board = engine->chip.board;
	struct epaper_waveform_target target = epaper_engine_target(board, engine->chip.id);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(board->panel->waveforms) && !engine->builtin.count; i++) {
		const struct epaper_compiled *each = board->panel->waveforms[i];

		if (each)
			epaper_waveform_parse(&engine->builtin, each->file, each->size, &target);
	}

	return &engine->builtin;
}

bool epaper_engine_shows(const struct epaper_engine *engine, const struct epaper_frame *frame)
{
	return engine->glass_known && epaper_frame_equal(&engine->shown, frame);
}

/* Only the reset line ends deep sleep. */
bool epaper_engine_can_sleep(const struct epaper_engine *engine)
{
	return engine->power != EPAPER_POWER_ASLEEP && engine->chip.board->has_reset;
}

static void epaper_engine_reset(struct epaper_engine *engine)
{
	const struct epaper_pauses *pauses = &engine->chip.board->panel->pauses;
	struct epaper_chip *chip = &engine->chip;
	unsigned int i;

	epaper_chip_lower_rails(&engine->chip);
	if (chip->fault)
		return;

	chip->selected = EPAPER_SELECT_BOTH;
	epaper_bus_select(chip->bus, chip->selected);
	for (i = 0; chip->board->has_reset && i <= pauses->more_pulses; i++) {
		if (i)
			epaper_chip_delay(chip, pauses->pulse);
		epaper_bus_reset(chip->bus, chip->board->reset_us);
	}
	epaper_chip_delay(chip, engine->was_reset ? EPAPER_RESET_MS : EPAPER_FIRST_RESET_MS);
	epaper_chip_wait(chip, EPAPER_RESET_TIMEOUT_MS);
	epaper_chip_delay(chip, pauses->reset);
	engine->was_reset = true;
	engine->power = EPAPER_POWER_AWAKE;
	chip->layout = EPAPER_LAYOUT_NONE;
	chip->method = NULL;
	chip->loaded = NULL;
	chip->needs_reset = false;
	engine->was_idle |= !chip->fault;
}

static void epaper_engine_start(struct epaper_engine *engine)
{
	epaper_engine_reset(engine);
	engine->chip.ops->start(&engine->chip);
}

/* Returns whether the chip was awake already. */
static bool epaper_engine_wake(struct epaper_engine *engine)
{
	bool was_awake = engine->power == EPAPER_POWER_AWAKE && !engine->chip.needs_reset;

	/* Otherwise a stuck BUSY would pass for a long refresh. */
	if (was_awake)
		epaper_chip_wait(&engine->chip, EPAPER_RESET_TIMEOUT_MS);
	else
		epaper_engine_start(engine);

	return was_awake;
}

static void epaper_engine_enter_sleep(struct epaper_engine *engine)
{
	epaper_chip_lower_rails(&engine->chip);
	if (!engine->chip.board->has_reset)
		return;

	epaper_chip_delay(&engine->chip, engine->chip.board->panel->pauses.sleep);
	engine->chip.ops->sleep(&engine->chip);
	engine->chip.layout = EPAPER_LAYOUT_NONE;
	engine->power = EPAPER_POWER_ASLEEP;
}

/* Takes the high voltage off a chip in any state, as far as the fault allows. */
static void epaper_engine_recover(struct epaper_engine *engine)
{
	struct epaper_chip *chip = &engine->chip;

	chip->fault = EPAPER_FAULT_NONE;
	/* A waveform that is cut short leaves charge on the glass. */
	if (chip->driving)
		epaper_chip_wait(chip, chip->limit_ms);
	chip->driving = false;
	chip->rails_up = false;
	chip->fault = EPAPER_FAULT_NONE;

	if (chip->board->has_reset) {
		epaper_engine_reset(engine);
		epaper_engine_enter_sleep(engine);
	} else if (engine->was_idle) {
		/* It may be only the BUSY wire that is broken, so ask even a busy chip. */
		epaper_chip_wait(chip, EPAPER_RESET_TIMEOUT_MS);
		chip->fault = EPAPER_FAULT_NONE;
		chip->ops->power_off(chip);
	}

	if (chip->fault || !chip->board->has_reset)
		engine->power = EPAPER_POWER_UNKNOWN;
	chip->layout = EPAPER_LAYOUT_NONE;
	chip->fault = EPAPER_FAULT_NONE;
}

/* Ends every operation. */
static enum epaper_fault epaper_engine_finish(struct epaper_engine *engine)
{
	enum epaper_fault fault = engine->chip.fault;

	if (fault == EPAPER_FAULT_NO_PANEL)
		engine->busy_suspect = true;
	if (fault)
		epaper_engine_recover(engine);

	return fault;
}

static void epaper_engine_read_temperature(struct epaper_engine *engine)
{
	struct epaper_chip *chip = &engine->chip;
	int reading;

	if (!chip->board->can_read || !(epaper_chip_model(chip)->reads & EPAPER_READS_TEMPERATURE))
		return;

	epaper_chip_lower_rails(&engine->chip);
	reading = chip->ops->read_temperature(chip);
	if (chip->fault || reading < EPAPER_MIN_CELSIUS * 1000 ||
	    reading > EPAPER_MAX_CELSIUS * 1000)
		reading = EPAPER_NO_TEMPERATURE;
	engine->temperature = reading;
	engine->readings++;
}

static void epaper_engine_read_health(struct epaper_engine *engine)
{
	struct epaper_chip *chip = &engine->chip;

	memset(&chip->health, 0, sizeof(chip->health));
	if (chip->board->can_read && epaper_chip_model(chip)->reads)
		chip->ops->read_health(chip);
}

static void epaper_engine_test_busy(struct epaper_engine *engine)
{
	struct epaper_chip *chip = &engine->chip;

	epaper_engine_start(engine);
	chip->ops->power_on(chip);
	chip->ops->power_off(chip);
	if (!chip->fault)
		engine->busy_suspect = false;
}

static struct epaper_plan epaper_engine_plan(struct epaper_engine *engine,
					     const struct epaper_request *request,
					     const struct epaper_diff *diff)
{
	bool own_sensor = request->temperature == EPAPER_NO_TEMPERATURE;
	bool shades = epaper_frame_has_shades(request->frame);
	struct epaper_situation now = {
		.board = engine->chip.board,
		.chip = engine->chip.id,
		.custom = engine->custom,
		.builtin = epaper_engine_builtin(engine),
		.glass_known = engine->glass_known,
		.accent = shades || epaper_frame_has_shades(&engine->shown) ||
			  request->policy.border >= EPAPER_INK_ACCENT,
		.greys = shades && engine->chip.board->panel->flags & EPAPER_PANEL_GREYS,
		.changed_pixels = diff->pixels,
		.since_full = engine->since_full,
		.temperature = own_sensor ? engine->temperature : request->temperature,
		.layout = engine->chip.layout,
		.method = engine->chip.method,
		.last_waveform = engine->last_waveform,
	};

	return epaper_plan_refresh(&now, &request->policy);
}

static bool epaper_engine_keeps_border(const struct epaper_engine *engine,
				       const struct epaper_plan *plan, enum epaper_ink border)
{
	enum epaper_old_plane old = engine->chip.board->panel->drive->old_plane;
	bool by_transition = plan->users || (plan->waveform && old == EPAPER_OLD_IS_SHOWN);

	if (plan->kind != EPAPER_KIND_FULL)
		return true;

	/* It would follow a table that balances only over a round trip, and build up charge. */
	return by_transition && plan->layout == EPAPER_LAYOUT_OLD_NEW && engine->glass_known &&
	       engine->border == border;
}

/* Gives a full refresh the old plane that its waveform was made for. */
static void epaper_engine_choose_old(struct epaper_engine *engine, const struct epaper_plan *plan,
				     struct epaper_refresh *refresh)
{
	static const struct epaper_coding codings[] = {
		[EPAPER_OLD_IS_SHOWN] = { 1, { 1, 1, 1, 1 } },
		[EPAPER_OLD_IS_WHITE] = { 1, { 1, 1, 1, 1 } },
		[EPAPER_OLD_IS_BLACK] = { 1, { 0 } },
		[EPAPER_OLD_IS_OPPOSITE] = { 1, { 1 } },
	};
	enum epaper_old_plane old = engine->chip.board->panel->drive->old_plane;

	/* A user's may balance against the old picture. */
	if (engine->glass_known && (plan->users || old == EPAPER_OLD_IS_SHOWN))
		refresh->from = &engine->shown;
	else if (!plan->users && old != EPAPER_OLD_IS_NEW && plan->layout == EPAPER_LAYOUT_OLD_NEW)
		refresh->from_coding = &codings[old];
}

static void epaper_engine_refresh(struct epaper_engine *engine,
				  const struct epaper_request *request,
				  const struct epaper_diff *diff, const struct epaper_plan *plan)
{
	const struct epaper_panel *panel = engine->chip.board->panel;
	bool fast = plan->kind == EPAPER_KIND_FAST;
	struct epaper_refresh refresh = {
		.from = fast ? &engine->shown : request->frame,
		.to = request->frame,
		.changed = diff->window,
		.method = plan->method,
		.waveform = plan->waveform,
		.foreign = plan->foreign,
		.layout = plan->layout,
		.fast = fast,
		.warm = plan->warm,
		.hold_rails = fast && request->hold_rails && !plan->foreign &&
			      plan->method->flags & EPAPER_METHOD_HOLDS_RAILS,
		.keep_border = epaper_engine_keeps_border(engine, plan, request->policy.border),
		.border = request->policy.border,
		.temperature = request->temperature,
	};

	if (!fast)
		epaper_engine_choose_old(engine, plan, &refresh);

	/* Beyond the rated range, OTP holds no table, or one for another purpose. */
	if (refresh.temperature != EPAPER_NO_TEMPERATURE)
		refresh.temperature = clamp(refresh.temperature, panel->min_celsius * 1000,
					    panel->max_celsius * 1000);

	engine->chip.limit_ms = request->limit_ms ?: panel->timeout_ms;
	engine->chip.ops->refresh(&engine->chip, &refresh);
}

enum epaper_fault epaper_engine_draw(struct epaper_engine *engine,
				     const struct epaper_request *request)
{
	struct epaper_diff diff = epaper_frame_diff(&engine->shown, request->frame);
	struct epaper_plan plan;
	bool was_awake;

	/* With a broken BUSY wire, every retry would cut a real waveform short. */
	if (engine->busy_suspect)
		epaper_engine_test_busy(engine);

	was_awake = epaper_engine_wake(engine);
	if (!was_awake || request->reading_is_stale)
		epaper_engine_read_temperature(engine);

	plan = epaper_engine_plan(engine, request, &diff);
	if (was_awake && !plan.warm)
		epaper_engine_start(engine);
	if (plan.kind == EPAPER_KIND_FULL)
		epaper_engine_read_health(engine);

	epaper_engine_refresh(engine, request, &diff, &plan);

	engine->glass_known = !engine->chip.fault;
	if (engine->glass_known) {
		epaper_frame_copy(&engine->shown, request->frame);
		engine->border = request->policy.border;
		engine->since_full = plan.kind == EPAPER_KIND_FULL ? 0 : engine->since_full + 1;
		engine->last_kind = plan.kind;
		engine->last_waveform = plan.waveform;
	}

	return epaper_engine_finish(engine);
}

bool epaper_engine_holds_rails(const struct epaper_engine *engine)
{
	return engine->chip.rails_up;
}

/* Lowers the rails that a draw has left up. */
enum epaper_fault epaper_engine_rest(struct epaper_engine *engine)
{
	epaper_chip_lower_rails(&engine->chip);

	return epaper_engine_finish(engine);
}

enum epaper_fault epaper_engine_sleep(struct epaper_engine *engine)
{
	if (!epaper_engine_can_sleep(engine))
		return epaper_engine_rest(engine);

	if (engine->power == EPAPER_POWER_UNKNOWN)
		epaper_engine_reset(engine);
	epaper_engine_enter_sleep(engine);

	return epaper_engine_finish(engine);
}

/* The last call, after epaper_engine_sleep(). A board may cut the supply when it returns. */
void epaper_engine_release(struct epaper_engine *engine)
{
	epaper_bus_linger(engine->chip.bus, EPAPER_DISCHARGE_MS);
}

/* Tests BUSY and reads all that the board can. Draws nothing. */
enum epaper_fault epaper_engine_check(struct epaper_engine *engine)
{
	epaper_engine_test_busy(engine);
	epaper_engine_wake(engine);
	epaper_engine_read_temperature(engine);
	epaper_engine_read_health(engine);
	epaper_engine_enter_sleep(engine);

	return epaper_engine_finish(engine);
}

/* Reads the temperature, and leaves a sleeping chip asleep. */
enum epaper_fault epaper_engine_sense(struct epaper_engine *engine)
{
	bool was_awake = epaper_engine_wake(engine);

	epaper_engine_read_temperature(engine);
	if (!was_awake)
		epaper_engine_enter_sleep(engine);

	return epaper_engine_finish(engine);
}
