// SPDX-License-Identifier: GPL-2.0-only
/*
 * Checks compiled waveform files, trusting nothing in them. This guards the
 * chip's limits; DC balance is left to the tool, because root may overrule it.
 */
#include <linux/crc32.h>
#include <linux/string.h>
#include <linux/types.h>

#include "epaper_waveform.h"
#include "epaper_waveform_tables.h"

/* Codes from @first to @last. The first gives @mv, and each one after it @mv_per_code more. */
struct code_range {
	u8 first, last;
	u16 mv, mv_per_code;
};

struct scale {
	struct code_range ranges[2];
	u8 default_code;
};

/* Only the codes that we allow: sources up to 15 V, VCOM down to -3 V. */
struct chip_scales {
	struct scale gate, vsh, vsl, accent, vcom;
};

#define SSD_POSITIVE	{ { 0x8e, 0xce, 2400, 100 }, { 0x23, 0x41, 9000, 200 } }
#define UC_SOURCE	{ { 0x00, 0x3f, 2400, 200 } }
#define JD_SOURCE	{ { 0x00, 0x2b, 6400, 200 } }

/* Gate voltages are never compared, so their ranges carry only the top voltage. */
static const struct chip_scales chip_scales[] = {
	[EPAPER_CHIP_UC8159C] = {
		.gate = { { { 0x00, 0x03, 20000 } }, 0x00 },
		.vsh = { { { 0x00, 0x00, 15000 } }, 0x00 },
		.vsl = { { { 0x00, 0x00, 15000 } }, 0x00 },
		.accent = { { { 0x00, 0x3c, 3000, 200 } }, 0x05 },
		.vcom = { { { 0x02, 0x3c, 100, 50 } } },
	},
	[EPAPER_CHIP_SSD1681] = {
		.gate = { { { 0x00, 0x00, 20000 }, { 0x03, 0x17, 20000 } }, 0x00 },
		.vsh = { SSD_POSITIVE, 0x41 },
		.vsl = { { { 0x0a, 0x32, 5000, 250 } }, 0x32 },
		.accent = { SSD_POSITIVE, 0xa8 },
		.vcom = { { { 0x08, 0x78, 200, 25 } } },
	},
	[EPAPER_CHIP_JD79651] = {
		.gate = { { { 0x00, 0x03, 20000 }, { 0x80, 0x81, 16000 } }, 0x00 },
		.vsh = { JD_SOURCE, 0x26 },
		.vsl = { JD_SOURCE, 0x26 },
		.accent = { { { 0x00, 0x3f, 2400, 200 }, { 0x80, 0xfe, 2400, 100 } }, 0x06 },
		.vcom = { { { 0x00, 0x3a, 100, 50 } } },
	},
	[EPAPER_CHIP_UC8252C] = {
		.gate = { { { 0x00, 0x07, 20000 } }, 0x00 },
		.vsh = { UC_SOURCE, 0x3f },
		.vsl = { UC_SOURCE, 0x3f },
		.accent = { UC_SOURCE, 0x0d },
		.vcom = { { { 0x00, 0x1d, 100, 100 } } },
	},
	[EPAPER_CHIP_UC8253] = {
		.gate = { { { 0x10, 0x17, 20000 } }, 0x10 },
		.vsh = { UC_SOURCE, 0x3f },
		.vsl = { UC_SOURCE, 0x3f },
		.accent = { UC_SOURCE, 0x0d },
		.vcom = { { { 0x00, 0x1d, 100, 100 } } },
	},
	[EPAPER_CHIP_UC8171C] = {
		.gate = { { { 0x00, 0x07, 20000 } }, 0x07 },
		.vsh = { UC_SOURCE, 0x3f },
		.vsl = { UC_SOURCE, 0x3f },
		.accent = { UC_SOURCE, 0x0d },
		.vcom = { { { 0x00, 0x3a, 100, 50 } } },
	},
};

static u32 get_le(const void *field, size_t size)
{
	const u8 *bytes = field;
	u32 value = 0;

	while (size--)
		value = value << 8 | bytes[size];
	return value;
}

/* The size of the voltage that @code selects, or 0 if we do not allow it. */
static unsigned int millivolts(const struct scale *scale, u8 code)
{
	const struct code_range *range;

	for (range = scale->ranges; range < scale->ranges + 2; range++)
		if (range->mv && code >= range->first && code <= range->last)
			return range->mv + (code - range->first) * range->mv_per_code;
	return 0;
}

/* Checks a code that the file sets, or puts the default in place of one that it does not. */
static bool settle_code(u8 *code, const struct scale *scale, bool is_set)
{
	if (is_set)
		return millivolts(scale, *code);
	if (*code)
		return false;
	*code = scale->default_code;
	return true;
}

static const char *settle_voltages(struct epaper_waveform_entry *entry, enum epaper_chip_id chip)
{
	const struct chip_scales *scales = &chip_scales[chip];
	bool has_source = entry->flags & EPAPER_WAVEFORM_HAS_SOURCE;
	bool has_accent = entry->flags & EPAPER_WAVEFORM_HAS_ACCENT;
	unsigned int vsh_mv, accent_mv;

	if (!settle_code(&entry->gate, &scales->gate, entry->flags & EPAPER_WAVEFORM_HAS_GATE))
		return "the gate voltage is out of range";
	if (!settle_code(&entry->vsh, &scales->vsh, has_source))
		return "the positive voltage is out of range (at most 15 V)";
	if (!settle_code(&entry->vsl, &scales->vsl, has_source) ||
	    (chip == EPAPER_CHIP_SSD1681 && entry->vsl % 2))
		return "the negative voltage is out of range (at most -15 V)";
	if (!settle_code(&entry->accent, &scales->accent, has_accent))
		return "the accent voltage is out of range";
	if (!settle_code(&entry->vcom, &scales->vcom, entry->flags & EPAPER_WAVEFORM_HAS_VCOM))
		return "the VCOM voltage is out of range (at most -3 V)";

	vsh_mv = millivolts(&scales->vsh, entry->vsh);
	accent_mv = millivolts(&scales->accent, entry->accent);
	/* Where VSH can go below the accent's default, the two rails share their codes. */
	if (!has_accent && accent_mv > vsh_mv)
		entry->accent = entry->vsh;
	if (has_accent && accent_mv >= vsh_mv)
		return "the accent voltage must be below the positive voltage";
	return NULL;
}

/* Some voltages have no default that is known to suit the glass. */
static const char *check_missing_voltages(u8 flags, bool uses_accent,
					  const struct epaper_waveform_target *target)
{
	bool has_source = flags & EPAPER_WAVEFORM_HAS_SOURCE;
	bool has_accent = flags & EPAPER_WAVEFORM_HAS_ACCENT;

	if (target->chip == EPAPER_CHIP_JD79651) {
		if (!(flags & EPAPER_WAVEFORM_HAS_VCOM) && !target->has_vcom)
			return "VCOM is needed: set vcom in the waveform, or vcom-microvolt";
		if (uses_accent && !has_accent)
			return "this chip needs the panel's accent voltage: set it in the waveform";
	}
	/* One command sets all three rails, so it would replace the factory's too. */
	if (target->chip == EPAPER_CHIP_SSD1681 && has_source != has_accent &&
	    (has_accent || uses_accent))
		return "this chip needs the positive, negative and accent voltages set together";
	return NULL;
}

static const char *check_purpose(const struct epaper_waveform_entry *entry,
				 const struct epaper_waveform_target *target)
{
	const u8 known_flags = EPAPER_WAVEFORM_HAS_GATE | EPAPER_WAVEFORM_HAS_SOURCE |
			       EPAPER_WAVEFORM_HAS_ACCENT | EPAPER_WAVEFORM_HAS_VCOM;
	bool is_fast = entry->kind == EPAPER_WAVEFORM_FAST;

	if (entry->flags & ~known_flags ||
	    get_le(entry->reserved, sizeof(entry->reserved)))
		return "a waveform uses features that this driver lacks";
	if (!is_fast && entry->kind != EPAPER_WAVEFORM_FULL)
		return "a waveform is neither full nor fast";
	if (entry->inks != 2 && (entry->inks != 3 || is_fast))
		return "a full waveform has two or three inks, and a fast one two";
	if (entry->inks == 3 && (!target->has_accent || target->chip == EPAPER_CHIP_UC8159C))
		return "a waveform has three inks, but the panel is black and white";
	if (is_fast && target->chip == EPAPER_CHIP_UC8159C)
		return "the UC8159c keeps no old picture, so it cannot play a fast waveform";
	if (entry->min_celsius > entry->max_celsius ||
	    entry->min_celsius < EPAPER_WAVEFORM_MIN_CELSIUS ||
	    entry->max_celsius > EPAPER_WAVEFORM_MAX_CELSIUS)
		return "a temperature range must rise, within -40 to 85 C";
	return NULL;
}

static const char *check_tables(const struct epaper_waveform *waveform,
				const struct epaper_waveform_target *target)
{
	const struct epaper_waveform_entry *entry = &waveform->entry;
	struct epaper_survey survey;
	const char *reason;

	reason = epaper_survey_tables(&survey, waveform, target->chip);
	if (reason)
		return reason;
	if (!survey.levels)
		return "a waveform is empty";
	/* Leave a tenth for the chip's oscillator and for switching the rails. */
	if (survey.duration_us > target->timeout_ms * 900ULL)
		return "a waveform lasts too long for the panel's time-out";
	if (entry->kind == EPAPER_WAVEFORM_FULL && survey.has_idle_table)
		return "a full waveform must drive every pixel; make it a fast one";
	return check_missing_voltages(entry->flags, survey.uses_accent, target);
}

/* Reads the entry at *@at, and moves on to the next. */
static const char *parse_entry(struct epaper_waveform *waveform, const u8 *file, size_t size,
			       size_t *at, const struct epaper_waveform_target *target)
{
	struct epaper_waveform_entry *entry = &waveform->entry;
	const char *reason;
	size_t table_size;

	if (size - *at < sizeof(*entry))
		return "the file ends in the middle of a waveform";
	memcpy(entry, file + *at, sizeof(*entry));
	*at += sizeof(*entry);

	reason = check_purpose(entry, target);
	if (reason)
		return reason;
	table_size = get_le(&entry->table_size, sizeof(entry->table_size));
	if (table_size != epaper_tables_size(target->chip, entry->inks))
		return "a table has the wrong length for this chip";
	if (size - *at < table_size)
		return "the file ends in the middle of a waveform";
	waveform->tables = file + *at;
	*at += table_size;

	reason = settle_voltages(entry, target->chip);
	return reason ? reason : check_tables(waveform, target);
}

static const char *parse_header(struct epaper_waveform_header *header, const u8 *file, size_t size,
				enum epaper_chip_id chip)
{
	const size_t checked_from = offsetof(struct epaper_waveform_header, version);

	if (size < sizeof(*header) || memcmp(file, EPAPER_WAVEFORM_MAGIC, sizeof(header->magic)))
		return "not a compiled waveform; make one with epaper lut export --format firmware";
	memcpy(header, file, sizeof(*header));
	if (get_le(&header->version, sizeof(header->version)) != EPAPER_WAVEFORM_VERSION)
		return "the file's version is not one that this driver reads";
	if (size > EPAPER_WAVEFORM_MAX_SIZE || size != get_le(&header->size, sizeof(header->size)))
		return "the file's length is wrong; copy or export it again";
	if ((u32)~crc32_le(~0U, file + checked_from, size - checked_from) !=
	    get_le(&header->crc, sizeof(header->crc)))
		return "the file is damaged (wrong CRC); copy or export it again";
	if (chip < EPAPER_CHIP_UC8159C || chip > EPAPER_CHIP_UC8171C)
		return "the panel's controller is not known";
	if (header->chip != chip)
		return "the file is for another controller chip";
	if (!header->entries || header->entries > EPAPER_WAVEFORM_MAX_ENTRIES)
		return "a file holds 1 to 32 waveforms";
	return NULL;
}

static bool overlap(const struct epaper_waveform_entry *a, const struct epaper_waveform_entry *b)
{
	return a->kind == b->kind && a->min_celsius <= b->max_celsius &&
	       b->min_celsius <= a->max_celsius;
}

const char *epaper_waveform_parse(struct epaper_waveform_set *set, const u8 *file, size_t size,
				  const struct epaper_waveform_target *target)
{
	struct epaper_waveform_header header;
	size_t at = sizeof(header);
	const char *reason;
	unsigned int i, j;

	set->count = 0;
	reason = parse_header(&header, file, size, target->chip);
	if (reason)
		return reason;
	for (i = 0; i < header.entries; i++) {
		reason = parse_entry(&set->waveforms[i], file, size, &at, target);
		if (reason)
			return reason;
		for (j = 0; j < i; j++)
			if (overlap(&set->waveforms[i].entry, &set->waveforms[j].entry))
				return "two waveforms of one kind share a temperature";
	}
	if (at != size)
		return "the file has bytes after its last waveform";
	set->count = header.entries;
	return NULL;
}
