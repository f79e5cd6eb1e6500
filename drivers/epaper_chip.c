// SPDX-License-Identifier: GPL-2.0-only

#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "epaper_bus.h"
#include "epaper_chip.h"

/* BUSY is not valid straight after a command. */
#define EPAPER_BUSY_SETTLE_MS	1
#define EPAPER_BUSY_START_MS	500

static void epaper_chip_note_bus(struct epaper_chip *chip, int ret)
{
	if (ret < 0) {
		chip->fault = EPAPER_FAULT_BUS;
		chip->bus_error = ret;
	}
}

void epaper_chip_write(struct epaper_chip *chip, u8 command, const u8 *data, size_t size)
{
	if (!chip->fault)
		epaper_chip_note_bus(chip, epaper_bus_write(chip->bus, command, data, size));
}

const struct epaper_coding epaper_white_plane = { 1, { 0, 1, 1 } };
const struct epaper_coding epaper_accent_plane = { 1, { 0, 0, 1 } };

/* Sends the part of @frame that lies in @window. */
void epaper_chip_write_plane(struct epaper_chip *chip, u8 command, const struct epaper_frame *frame,
			     const struct epaper_coding *coding, const struct epaper_rect *window)
{
	unsigned int x, y, bits = 0;
	u8 *out = chip->scratch;
	u8 byte = 0;

	for (y = window->y1; y < window->y2; y++) {
		for (x = 8 * window->x1; x < 8 * window->x2; x++) {
			byte = byte << coding->bits | coding->codes[epaper_frame_row(frame, y)[x]];
			bits += coding->bits;
			if (bits % 8 == 0)
				*out++ = byte;
		}
	}

	epaper_chip_write(chip, command, chip->scratch, out - chip->scratch);
}

/* After a fault, answers are all zeros. */
void epaper_chip_query(struct epaper_chip *chip, u8 command, u8 *answer, size_t size)
{
	memset(answer, 0, size);
	if (!chip->fault)
		epaper_chip_note_bus(chip, epaper_bus_query(chip->bus, command, answer, size));
}

/* A query whose answer takes the chip some time. */
void epaper_chip_measure(struct epaper_chip *chip, u8 command, u8 *answer, size_t size)
{
	memset(answer, 0, size);
	epaper_chip_run(chip, command);
	if (!chip->fault)
		epaper_chip_note_bus(chip, epaper_bus_read(chip->bus, answer, size));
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
	if (!chip->fault)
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

/* Waits until the chip is idle. */
void epaper_chip_wait(struct epaper_chip *chip, unsigned int timeout_ms)
{
	epaper_chip_delay(chip, EPAPER_BUSY_SETTLE_MS);
	epaper_chip_wait_until(chip, false, timeout_ms);
}

/* Sends a command that may keep the chip busy for a moment, and waits for its end. */
void epaper_chip_run(struct epaper_chip *chip, u8 command)
{
	epaper_chip_write(chip, command, NULL, 0);
	epaper_chip_wait(chip, EPAPER_POWER_TIMEOUT_MS);
}

static unsigned int epaper_chip_watch(struct epaper_chip *chip, u8 command, unsigned int timeout_ms)
{
	epaper_chip_write(chip, command, NULL, 0);
	epaper_chip_delay(chip, EPAPER_BUSY_SETTLE_MS);
	epaper_chip_wait_until(chip, true, EPAPER_BUSY_START_MS);

	return EPAPER_BUSY_SETTLE_MS + epaper_chip_wait_until(chip, false, timeout_ms);
}

/* Like epaper_chip_run(), but BUSY has to be seen. */
void epaper_chip_run_seen(struct epaper_chip *chip, u8 command)
{
	epaper_chip_watch(chip, command, EPAPER_POWER_TIMEOUT_MS);
}

/* Sends the command that starts a waveform, and waits for its end. */
void epaper_chip_drive(struct epaper_chip *chip, u8 command)
{
	if (chip->fault)
		return;

	chip->driving = true;
	chip->busy_ms = epaper_chip_watch(chip, command, chip->board->panel->timeout_ms);
	/* A transfer that failed may have reached the chip all the same. */
	chip->driving = chip->fault == EPAPER_FAULT_BUS;
}
