// SPDX-License-Identifier: GPL-2.0-only

#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "epaper_bus.h"
#include "epaper_chip.h"

/* BUSY is not valid straight after a command. */
#define EPAPER_BUSY_SETTLE_MS	1
#define EPAPER_BUSY_START_MS	500

/* Picks the chips of a pair by their bits, or both by 0. On a single chip it prepares for OTP. */
#define EPAPER_CHOOSE_CHIP	0xa2

const struct epaper_coding epaper_white_coding = { 1, { 0, 1, 1, 1 } };

const struct epaper_chip_ops *epaper_chip_family(enum epaper_chip_id id)
{
	static const struct epaper_chip_ops *const families[] = {
		[EPAPER_FAMILY_TWO_PLANES] = &epaper_two_plane_ops,
		[EPAPER_FAMILY_ONE_PLANE] = &epaper_one_plane_ops,
		[EPAPER_FAMILY_SOLOMON] = &epaper_solomon_ops,
	};

	return families[epaper_models[id].family];
}

static void epaper_chip_note_bus(struct epaper_chip *chip, int ret)
{
	if (ret < 0) {
		chip->fault = EPAPER_FAULT_BUS;
		chip->bus_error = ret;
	}
}

/* Every command passes here on its way to the bus. */
static bool epaper_chip_may_send(struct epaper_chip *chip, u8 command)
{
	const struct epaper_model *model = epaper_chip_model(chip);
	const struct epaper_opcodes *banned = &model->banned;

	if (chip->board->panel->drive->ram.pairing == EPAPER_PAIR_BY_REGISTER &&
	    model->banned_in_pair.count)
		banned = &model->banned_in_pair;
	if (!chip->fault && memchr(banned->list, command, banned->count))
		epaper_chip_note_bus(chip, -EPERM);

	return !chip->fault;
}

void epaper_chip_write(struct epaper_chip *chip, u8 command, const u8 *data, size_t size)
{
	if (epaper_chip_may_send(chip, command))
		epaper_chip_note_bus(chip, epaper_bus_write(chip->bus, command, data, size));
}

/* Does nothing where one chip, or one command stream, serves the whole glass. */
void epaper_chip_select(struct epaper_chip *chip, enum epaper_select chips)
{
	enum epaper_pairing pairing = chip->board->panel->drive->ram.pairing;

	if (chip->fault || chip->selected == chips)
		return;

	chip->selected = chips;
	if (pairing == EPAPER_PAIR_BY_LINE)
		epaper_bus_select(chip->bus, chips);
	else if (pairing == EPAPER_PAIR_BY_REGISTER)
		epaper_chip_command(chip, EPAPER_CHOOSE_CHIP, chips % EPAPER_SELECT_BOTH);
}

/* Gives white and accent, or old and new. A plane that the chip holds already has no frame. */
void epaper_chip_planes(const struct epaper_chip *chip, const struct epaper_refresh *refresh,
			struct epaper_plane *planes)
{
	static const struct epaper_coding inks[] = { { 1, { 0, 1, 1 } }, { 1, { 0, 0, 1 } } };
	static const struct epaper_coding greys[] = {
		{ 1, { 0, 1, 0, 1 } }, { 1, { 0, 1, 1, 0 } },
	};
	const struct epaper_coding *codings = epaper_chip_model(chip)->planes ?: inks;

	if (refresh->layout == EPAPER_LAYOUT_OLD_NEW) {
		planes[0] = (struct epaper_plane){ refresh->warm ? NULL : refresh->from,
						   refresh->from_coding ?: &epaper_white_coding };
		planes[1] = (struct epaper_plane){ refresh->to, &epaper_white_coding };
		return;
	}

	if (refresh->layout == EPAPER_LAYOUT_GREYS)
		codings = refresh->waveform ? greys : refresh->method->planes;
	planes[0] = (struct epaper_plane){ refresh->to, &codings[0] };
	planes[1] = (struct epaper_plane){ refresh->to, &codings[1] };
}

/* Sends what lies in @window of the RAM of chip number @part, if @plane has a frame. */
void epaper_chip_write_plane(struct epaper_chip *chip, u8 command, unsigned int part,
			     const struct epaper_plane *plane, const struct epaper_rect *window)
{
	if (plane->frame && !chip->fault)
		epaper_chip_write(chip, command, chip->scratch,
				  epaper_ram_pack(chip->scratch, chip->board->panel, part, plane,
						  window));
}

/* Sends the owner's VCOM, if there is one. */
void epaper_chip_set_vcom(struct epaper_chip *chip)
{
	const struct epaper_scale *scale = epaper_vcom_scale(chip->id);

	if (scale && chip->board->vcom_mv)
		epaper_chip_command(chip, chip->ops->vcom_command,
				    epaper_scale_nearest(scale, chip->board->vcom_mv));
}

/*
 * Sends the register waveform, if there is one. A row's script has set the voltages and the rate
 * of its own, in its vendor's bytes and order.
 */
void epaper_chip_load_waveform(struct epaper_chip *chip, const struct epaper_refresh *refresh)
{
	const struct epaper_waveform *waveform = refresh->waveform;
	struct epaper_waveform_command each;
	unsigned int i;

	for (i = 0; waveform && epaper_waveform_register(waveform, i, &each); i++)
		if (each.is_table || (refresh->foreign && !(each.is_vcom && chip->board->vcom_mv)))
			epaper_chip_write(chip, each.command, each.data, each.size);
	chip->loaded = waveform;
}

void epaper_chip_lower_rails(struct epaper_chip *chip)
{
	if (chip->rails_up)
		chip->ops->power_off(chip);
}

/* Signed whole degrees, then a fraction in the top bits. Half degrees are counted in halves. */
int epaper_chip_millidegrees(const struct epaper_chip *chip, const u8 *reading)
{
	unsigned int bits = epaper_chip_model(chip)->fraction_bits;

	if (bits == 1)
		return (s8)(reading[0] << 1 | reading[1] >> 7) * 500;

	return (s8)reading[0] * 1000 + ((reading[1] >> (8 - bits)) * 1000 >> bits);
}

/* Each call of the bus has a chip select of its own. */
static void epaper_chip_read_bytes(struct epaper_chip *chip, u8 *answer, size_t size)
{
	memset(answer, 0, size);
	for (; size && !chip->fault; size--)
		epaper_chip_note_bus(chip, epaper_bus_read(chip->bus, answer++, 1));
}

/* After a fault, answers are all zeros. */
void epaper_chip_query(struct epaper_chip *chip, u8 command, u8 *answer, size_t size)
{
	if (chip->ops->stays_selected && epaper_chip_may_send(chip, command)) {
		memset(answer, 0, size);
		epaper_chip_note_bus(chip, epaper_bus_query(chip->bus, command, answer, size));
	} else {
		epaper_chip_write(chip, command, NULL, 0);
		epaper_chip_read_bytes(chip, answer, size);
	}
}

/* A query whose answer takes the chip some time. */
void epaper_chip_measure(struct epaper_chip *chip, u8 command, u8 *answer, size_t size)
{
	epaper_chip_run(chip, command);
	epaper_chip_read_bytes(chip, answer, size);
}

/* All zeros or all ones is what an undriven data line reads as. */
void epaper_chip_query_id(struct epaper_chip *chip, u8 command, struct epaper_answer *answer,
			  unsigned int size)
{
	epaper_chip_query(chip, command, answer->bytes, size);
	if (!memchr_inv(answer->bytes, 0, size) || !memchr_inv(answer->bytes, 0xff, size))
		size = 0;
	answer->size = size;
}

void epaper_chip_delay(struct epaper_chip *chip, unsigned int ms)
{
	if (ms && !chip->fault)
		epaper_bus_delay(chip->bus, ms);
}

/* Returns the time waited. */
static unsigned int epaper_chip_wait_until(struct epaper_chip *chip, bool busy,
					   unsigned int timeout_ms)
{
	int ret;

	if (chip->fault)
		return 0;

	ret = epaper_bus_wait(chip->bus, busy == chip->ops->busy_level, timeout_ms);
	if (ret == -ETIMEDOUT)
		chip->fault = busy ? EPAPER_FAULT_NO_PANEL : EPAPER_FAULT_BUSY_STUCK;
	else
		epaper_chip_note_bus(chip, ret);

	return ret < 0 ? 0 : ret;
}

/* Where BUSY may never move, only the whole limit is sure to be long enough. */
static unsigned int epaper_chip_wait_out(struct epaper_chip *chip, unsigned int timeout_ms)
{
	if (chip->fault)
		return 0;

	epaper_chip_wait_until(chip, true, timeout_ms);
	if (chip->fault != EPAPER_FAULT_NO_PANEL)
		return epaper_chip_wait_until(chip, false, timeout_ms);

	chip->fault = EPAPER_FAULT_NONE;

	return timeout_ms;
}

/* Waits until the chip is idle. */
void epaper_chip_wait(struct epaper_chip *chip, unsigned int timeout_ms)
{
	epaper_chip_delay(chip, EPAPER_BUSY_SETTLE_MS);
	if (chip->board->timed_busy)
		epaper_chip_wait_out(chip, timeout_ms);
	else
		epaper_chip_wait_until(chip, false, timeout_ms);
}

/* A BUSY that outlasts @ms is no fault, but the chip is reset before its next job. */
void epaper_chip_wait_or_give_up(struct epaper_chip *chip, unsigned int ms)
{
	if (chip->fault)
		return;

	epaper_chip_wait(chip, ms);
	chip->needs_reset = chip->fault == EPAPER_FAULT_BUSY_STUCK || chip->board->timed_busy;
	if (chip->fault == EPAPER_FAULT_BUSY_STUCK)
		chip->fault = EPAPER_FAULT_NONE;
}

/* Sends a command that may keep the chip busy for a moment, and waits for its end. */
void epaper_chip_run(struct epaper_chip *chip, u8 command)
{
	epaper_chip_write(chip, command, NULL, 0);
	epaper_chip_wait(chip, EPAPER_POWER_TIMEOUT_MS);
}

static unsigned int epaper_chip_watch(struct epaper_chip *chip, unsigned int timeout_ms)
{
	epaper_chip_delay(chip, EPAPER_BUSY_SETTLE_MS);
	if (chip->board->timed_busy)
		return epaper_chip_wait_out(chip, timeout_ms);

	epaper_chip_wait_until(chip, true, EPAPER_BUSY_START_MS);

	return EPAPER_BUSY_SETTLE_MS + epaper_chip_wait_until(chip, false, timeout_ms);
}

/* Like epaper_chip_run(), but BUSY has to be seen. */
void epaper_chip_run_seen(struct epaper_chip *chip, u8 command)
{
	epaper_chip_write(chip, command, NULL, 0);
	epaper_chip_watch(chip, EPAPER_POWER_TIMEOUT_MS);
}

/* Sends the command that starts a waveform, and waits for its end. */
void epaper_chip_drive(struct epaper_chip *chip, u8 command, const u8 *data, size_t size)
{
	if (chip->fault)
		return;

	chip->driving = true;
	chip->waveforms++;
	epaper_chip_write(chip, command, data, size);
	chip->busy_ms = epaper_chip_watch(chip, chip->limit_ms);
	/* A transfer that failed may have reached the chip all the same. */
	chip->driving = chip->fault == EPAPER_FAULT_BUS;
}
