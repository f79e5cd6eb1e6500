/* SPDX-License-Identifier: GPL-2.0-only */
/* What every controller family implements, and the helpers that they share. */
#ifndef EPAPER_CHIP_H
#define EPAPER_CHIP_H

#include <linux/types.h>

#include "chips/models.h"
#include "epaper_board.h"
#include "epaper_ram.h"
#include "waveform/waveform.h"

/* In place of a temperature in millidegrees Celsius. */
#define EPAPER_NO_TEMPERATURE	(-273150)
#define EPAPER_MIN_CELSIUS	(-40)
#define EPAPER_MAX_CELSIUS	85

enum epaper_fault {
	EPAPER_FAULT_NONE,
	EPAPER_FAULT_BUSY_STUCK,
	EPAPER_FAULT_NO_PANEL,
	EPAPER_FAULT_BUS,
};

enum epaper_verdict {
	EPAPER_VERDICT_UNKNOWN,
	EPAPER_VERDICT_GOOD,
	EPAPER_VERDICT_BAD,
};

/* Bytes read from a chip; none if it gave no answer. */
struct epaper_answer {
	u8 bytes[10];
	unsigned int size;
};

/* What a board that can read has learnt. @vcom_mv is a size, and 0 if unknown. */
struct epaper_health {
	struct epaper_answer revision, user_id;
	enum epaper_verdict supply, glass;
	unsigned int vcom_mv;
};

/* What the chip's two planes stand for. */
enum epaper_layout {
	/* Nothing that a later refresh can build on. */
	EPAPER_LAYOUT_NONE,
	/* Each pixel's ink. */
	EPAPER_LAYOUT_INKS,
	/* The old picture and the new, in black and white. */
	EPAPER_LAYOUT_OLD_NEW,
	/* Each pixel's grey, as a pair of old and new. */
	EPAPER_LAYOUT_GREYS,
};

/**
 * struct epaper_refresh - one refresh, as a controller needs to know it
 * @from: for the old plane
 * @from_coding: how it is written there, if not as it is
 * @to: the picture to draw
 * @changed: the pixels in which they differ
 * @method: from the panel's row
 * @waveform: register tables, or NULL for the factory's
 * @foreign: @method was not made for @waveform, and has to be bent to it
 * @layout: what this waveform expects in the planes
 * @fast: flash-free
 * @warm: the planes already hold @from, so only @changed need be sent
 * @hold_rails: the rails may stay up afterwards
 * @keep_border: leave the border alone
 * @border: its ink otherwise
 * @temperature: to use in place of the chip's sensor, or EPAPER_NO_TEMPERATURE
 */
struct epaper_refresh {
	const struct epaper_frame *from, *to;
	const struct epaper_coding *from_coding;
	struct epaper_rect changed;
	const struct epaper_method *method;
	const struct epaper_waveform *waveform;
	bool foreign;
	enum epaper_layout layout;
	bool fast;
	bool warm;
	bool hold_rails;
	bool keep_border;
	enum epaper_ink border;
	int temperature;
};

struct epaper_chip;

/**
 * struct epaper_chip_ops - a controller family. Failures go to &epaper_chip.fault.
 * @busy_level: of the BUSY pin while the chip works
 * @stays_selected: from a command to the end of its answer. Otherwise each byte of an
 *	answer starts on a falling chip select.
 * @vcom_command: takes the code of VCOM
 * @has_border: whether the border can be other than white
 * @start: brings the chip to its defaults; follows the reset pulse, if there is a line
 * @step: plays a step of a script; @refresh may be NULL
 * @refresh: draws, and sets &epaper_chip.layout
 * @power_on: raises the rails, and fails if BUSY does not answer
 * @power_off: lowers the rails
 * @sleep: enters deep sleep, which only the reset line ends
 * @read_temperature: returns millidegrees Celsius, or EPAPER_NO_TEMPERATURE
 * @read_health: fills &epaper_chip.health, and identifies an unknown chip
 */
struct epaper_chip_ops {
	bool busy_level;
	bool stays_selected;
	u8 vcom_command;
	bool (*has_border)(const struct epaper_panel *panel, const struct epaper_model *model);
	void (*start)(struct epaper_chip *chip);
	void (*step)(struct epaper_chip *chip, const struct epaper_step *step,
		     const struct epaper_refresh *refresh);
	void (*refresh)(struct epaper_chip *chip, const struct epaper_refresh *refresh);
	void (*power_on)(struct epaper_chip *chip);
	void (*power_off)(struct epaper_chip *chip);
	void (*sleep)(struct epaper_chip *chip);
	int (*read_temperature)(struct epaper_chip *chip);
	void (*read_health)(struct epaper_chip *chip);
};

/**
 * struct epaper_chip - one controller
 * @ops: its family
 * @board: the panel and its options
 * @bus: its wires
 * @id: which chip it is, or EPAPER_CHIP_UNKNOWN
 * @scratch: half a byte for each pixel, in which to assemble RAM data
 * @fault: the first failure. From then on the helpers below do nothing, so
 *	that a sequence reads like its datasheet and is checked once, at the end.
 * @bus_error: the errno behind EPAPER_FAULT_BUS
 * @driving: a waveform may be running
 * @rails_up: they are on, though no waveform runs
 * @needs_reset: BUSY has stayed active, as it may after power off
 * @sequence_written: Solomon's update sequence has lost its power-on value
 * @selected: which of two chips listen
 * @waveforms: counts those that may have started
 * @limit_ms: how long the next one may take
 * @busy_ms: how long the last one took
 * @layout: what the planes hold of the picture on the glass
 * @method: whose script is in force, or NULL
 * @loaded: the register tables that the chip holds, or NULL
 * @health: the last answers
 */
struct epaper_chip {
	const struct epaper_chip_ops *ops;
	const struct epaper_board *board;
	struct epaper_bus *bus;
	enum epaper_chip_id id;
	u8 *scratch;
	enum epaper_fault fault;
	int bus_error;
	bool driving;
	bool rails_up;
	bool needs_reset;
	bool sequence_written;
	enum epaper_select selected;
	unsigned int waveforms;
	unsigned int limit_ms;
	unsigned int busy_ms;
	enum epaper_layout layout;
	const struct epaper_method *method;
	const struct epaper_waveform *loaded;
	struct epaper_health health;
};

extern const struct epaper_chip_ops epaper_solomon_ops, epaper_two_plane_ops, epaper_one_plane_ops;

/* A plane in which 1 is any ink but black. */
extern const struct epaper_coding epaper_white_coding;

static inline const struct epaper_model *epaper_chip_model(const struct epaper_chip *chip)
{
	return &epaper_models[chip->id];
}

/* @flag is one of EPAPER_MODEL_*. */
static inline bool epaper_chip_is(const struct epaper_chip *chip, unsigned int flag)
{
	return epaper_chip_model(chip)->flags & flag;
}

/* NULL where it is not known what the codes of VCOM mean. */
static inline const struct epaper_scale *epaper_vcom_scale(enum epaper_chip_id id)
{
	const struct epaper_lut_chip *chip = epaper_lut_find(id);

	return chip ? chip->rails[EPAPER_CODE_VCOM] : NULL;
}

/* Limits for BUSY. Power and sensing take 40 to 230 ms on these chips' siblings. */
#define EPAPER_RESET_TIMEOUT_MS		1000
#define EPAPER_POWER_TIMEOUT_MS		5000

const struct epaper_chip_ops *epaper_chip_family(enum epaper_chip_id id);

void epaper_chip_write(struct epaper_chip *chip, u8 command, const u8 *data, size_t size);
void epaper_chip_select(struct epaper_chip *chip, enum epaper_select chips);
void epaper_chip_planes(const struct epaper_chip *chip, const struct epaper_refresh *refresh,
			struct epaper_plane *planes);
void epaper_chip_write_plane(struct epaper_chip *chip, u8 command, unsigned int part,
			     const struct epaper_plane *plane, const struct epaper_rect *window);
void epaper_chip_load_waveform(struct epaper_chip *chip, const struct epaper_refresh *refresh);
void epaper_chip_set_vcom(struct epaper_chip *chip);
void epaper_chip_lower_rails(struct epaper_chip *chip);
int epaper_chip_millidegrees(const struct epaper_chip *chip, const u8 *reading);
void epaper_chip_query(struct epaper_chip *chip, u8 command, u8 *answer, size_t size);
void epaper_chip_measure(struct epaper_chip *chip, u8 command, u8 *answer, size_t size);
void epaper_chip_query_id(struct epaper_chip *chip, u8 command, struct epaper_answer *answer,
			  unsigned int size);
void epaper_chip_delay(struct epaper_chip *chip, unsigned int ms);
void epaper_chip_wait(struct epaper_chip *chip, unsigned int timeout_ms);
void epaper_chip_wait_or_give_up(struct epaper_chip *chip, unsigned int ms);
void epaper_chip_run(struct epaper_chip *chip, u8 command);
void epaper_chip_run_seen(struct epaper_chip *chip, u8 command);
void epaper_chip_drive(struct epaper_chip *chip, u8 command, const u8 *data, size_t size);

#define epaper_chip_command(chip, command, ...)						\
	do {										\
		const u8 parameters[] = { __VA_ARGS__ };				\
											\
		epaper_chip_write(chip, command, parameters, sizeof(parameters));	\
	} while (0)

#endif
