// SPDX-License-Identifier: GPL-2.0-only
/*
 * Checks compiled waveform files, trusting nothing in them. This guards the
 * chip's limits; DC balance is left to the tool, because root may overrule it.
 */
#include <linux/bits.h>
#include <linux/crc32.h>
#include <linux/string.h>
#include <linux/types.h>

#include "epaper_recipe.h"
#include "epaper_waveform.h"
#include "epaper_waveform_tables.h"

/* In the order of enum epaper_code. */
static const struct rail {
	u8 offset, flag;
	u16 max_mv;
	const char *reason;
} rails[EPAPER_RAILS] = {
	{ offsetof(struct epaper_waveform_entry, vsh), EPAPER_WAVEFORM_HAS_SOURCE,
	  EPAPER_MAX_SOURCE_MV, "the positive voltage is out of range (at most 15 V)" },
	{ offsetof(struct epaper_waveform_entry, vsl), EPAPER_WAVEFORM_HAS_SOURCE,
	  EPAPER_MAX_SOURCE_MV, "the negative voltage is out of range (at most -15 V)" },
	{ offsetof(struct epaper_waveform_entry, accent), EPAPER_WAVEFORM_HAS_ACCENT,
	  EPAPER_MAX_SOURCE_MV, "the accent voltage is out of range" },
	{ offsetof(struct epaper_waveform_entry, gate), EPAPER_WAVEFORM_HAS_GATE,
	  EPAPER_MAX_GATE_MV, "the gate voltage is out of range" },
	{ offsetof(struct epaper_waveform_entry, vcom), EPAPER_WAVEFORM_HAS_VCOM,
	  EPAPER_MAX_VCOM_MV, "the VCOM voltage is out of range (at most -3 V)" },
};

static u32 get_le(const void *field, size_t size)
{
	const u8 *bytes = field;
	u32 value = 0;

	while (size--)
		value = value << 8 | bytes[size];
	return value;
}

/* Checks a code that the file sets, or puts the default in place of one that it does not. */
static bool settle_rail(struct epaper_waveform *waveform, enum epaper_code rail)
{
	const struct epaper_scale *scale = waveform->chip->rails[rail];
	u8 *code = (u8 *)&waveform->entry + rails[rail].offset;
	unsigned int mv;

	if (!(waveform->entry.flags & rails[rail].flag)) {
		if (*code)
			return false;
		if (scale && rail != EPAPER_CODE_VCOM)
			*code = scale->usual;
		return true;
	}

	waveform->sets |= BIT(rail);
	mv = scale ? epaper_scale_value(scale, *code) : 0;

	return mv && mv <= rails[rail].max_mv;
}

static const char *settle_voltages(struct epaper_waveform *waveform)
{
	const struct epaper_scale *accent = waveform->chip->rails[EPAPER_CODE_ACCENT];
	struct epaper_waveform_entry *entry = &waveform->entry;
	bool has_accent = entry->flags & EPAPER_WAVEFORM_HAS_ACCENT;
	unsigned int rail, vsh_mv, accent_mv;

	for (rail = 0; rail < EPAPER_RAILS; rail++)
		if (!settle_rail(waveform, rail))
			return rails[rail].reason;
	if (!accent)
		return NULL;

	vsh_mv = epaper_scale_value(waveform->chip->rails[EPAPER_CODE_POSITIVE], entry->vsh);
	accent_mv = epaper_scale_value(accent, entry->accent);
	if (!has_accent && accent_mv > vsh_mv)
		entry->accent = epaper_scale_nearest(accent, vsh_mv);
	if (has_accent && accent_mv >= vsh_mv)
		return "the accent voltage must be below the positive voltage";
	return NULL;
}

/* The slowest frame rate that the panel's start-up gives, or 0 if it has no recipe. */
static unsigned int panel_hertz(const struct epaper_waveform_target *target)
{
	unsigned int kind, hertz = 0;

	for (kind = 0; kind <= EPAPER_WAVEFORM_GREY; kind++) {
		const struct epaper_recipe *recipe = epaper_recipe_for(&target->recipes, kind);

		if (recipe && (!hertz || recipe->hertz < hertz))
			hertz = recipe->hertz;
	}
	return hertz;
}

/* Some voltages have no default that is known to suit the glass. */
static const char *check_missing_voltages(const struct epaper_waveform *waveform, bool uses_accent,
					  const struct epaper_waveform_target *target)
{
	const struct epaper_lut_chip *chip = waveform->chip;
	bool has_source = waveform->entry.flags & EPAPER_WAVEFORM_HAS_SOURCE;
	bool has_accent = waveform->entry.flags & EPAPER_WAVEFORM_HAS_ACCENT;

	if (!chip->solomon && !(waveform->entry.flags & EPAPER_WAVEFORM_HAS_VCOM) &&
	    !target->has_vcom)
		return "VCOM is needed: set vcom in the waveform, or vcom-microvolt";
	if (chip->needs_accent && uses_accent && !has_accent)
		return "this chip needs the panel's accent voltage: set it in the waveform";
	/* One command sets all three rails, so it would replace the factory's too. */
	if (chip->solomon && has_source != has_accent && (has_accent || uses_accent))
		return "this chip needs the positive, negative and accent voltages set together";
	return NULL;
}

static const char *check_purpose(const struct epaper_waveform_entry *entry,
				 const struct epaper_waveform_target *target)
{
	const u8 known_flags = EPAPER_WAVEFORM_HAS_GATE | EPAPER_WAVEFORM_HAS_SOURCE |
			       EPAPER_WAVEFORM_HAS_ACCENT | EPAPER_WAVEFORM_HAS_VCOM;
	bool is_grey = entry->kind == EPAPER_WAVEFORM_GREY;

	if (entry->flags & ~known_flags ||
	    get_le(entry->reserved, sizeof(entry->reserved)))
		return "a waveform uses features that this driver lacks";
	if (entry->kind > EPAPER_WAVEFORM_GREY)
		return "a waveform is neither full nor fast nor grey";
	if (entry->inks != (is_grey ? 4 : 2) &&
	    (entry->inks != 3 || entry->kind != EPAPER_WAVEFORM_FULL))
		return "a full waveform has two or three inks, a fast one two and a grey one four";
	if (target->has_colours)
		return "glass with more than three inks plays only its factory's waveform";
	if (entry->inks == 3 && !target->has_accent)
		return "a waveform has three inks, but the panel is black and white";
	if (is_grey && target->has_accent)
		return "greys need black and white glass, but the panel has three inks";
	if (entry->min_celsius > entry->max_celsius ||
	    entry->min_celsius < EPAPER_WAVEFORM_MIN_CELSIUS ||
	    entry->max_celsius > EPAPER_WAVEFORM_MAX_CELSIUS)
		return "a temperature range must rise, within -40 to 85 C";
	return NULL;
}

static const char *find_layout(struct epaper_waveform *waveform)
{
	const struct epaper_waveform_entry *entry = &waveform->entry;

	waveform->layout = epaper_lut_select(waveform->chip, entry->kind, entry->inks == 3);
	if (waveform->layout)
		return NULL;
	if (entry->inks == 3)
		return "this chip plays only black and white waveforms";
	if (entry->kind == EPAPER_WAVEFORM_FAST)
		return "this chip keeps no old picture, so it cannot play a fast waveform";
	if (entry->kind == EPAPER_WAVEFORM_GREY)
		return "this chip cannot play a grey waveform";
	return "this chip plays only waveforms with three inks";
}

static const char *check_tables(const struct epaper_waveform *waveform,
				const struct epaper_waveform_target *target)
{
	struct epaper_survey survey;
	const char *reason;

	reason = epaper_survey_tables(&survey, waveform, panel_hertz(target));
	if (reason)
		return reason;
	if (!survey.levels)
		return "a waveform is empty";
	/* Leave a tenth for the chip's oscillator and for switching the rails. */
	if (survey.duration_us > target->timeout_ms * 900ULL)
		return "a waveform lasts too long for the panel's time-out";
	if (waveform->entry.kind != EPAPER_WAVEFORM_FAST && survey.has_idle_table)
		return "a full waveform must drive every pixel; make it a fast one";
	return check_missing_voltages(waveform, survey.uses_accent, target);
}

const char *epaper_waveform_check(struct epaper_waveform *waveform, size_t table_size,
				  const struct epaper_waveform_target *target)
{
	const char *reason;

	waveform->chip = epaper_lut_find(target->chip);
	waveform->sets = BIT(EPAPER_CODE_RATE) | BIT(EPAPER_CODE_ENDING);
	/* OTP may have replaced the chip's defaults, which the tool reckoned with. */
	if (!waveform->chip->solomon && !panel_hertz(target))
		waveform->sets |= BIT(EPAPER_CODE_GATE);

	reason = check_purpose(&waveform->entry, target) ?: find_layout(waveform);
	if (reason)
		return reason;
	if (table_size != epaper_lut_size(waveform->layout))
		return "a table has the wrong length for this chip";
	return settle_voltages(waveform) ?: check_tables(waveform, target);
}

/* Reads the entry at *@at, and moves on to the next. */
static const char *parse_entry(struct epaper_waveform *waveform, const u8 *file, size_t size,
			       size_t *at, const struct epaper_waveform_target *target)
{
	struct epaper_waveform_entry *entry = &waveform->entry;
	size_t table_size;

	if (size - *at < sizeof(*entry))
		return "the file ends in the middle of a waveform";
	memcpy(entry, file + *at, sizeof(*entry));
	*at += sizeof(*entry);

	table_size = get_le(&entry->table_size, sizeof(entry->table_size));
	if (size - *at < table_size)
		return "the file ends in the middle of a waveform";
	waveform->tables = file + *at;
	*at += table_size;

	return epaper_waveform_check(waveform, table_size, target);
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
	if (!epaper_lut_find(chip))
		return "the panel's controller takes no waveform from a file";
	if (epaper_lut_find(header->chip) != epaper_lut_find(chip))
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

/* Returns whether the waveform sets any byte of this register. */
static bool fill_setting(const struct epaper_waveform *waveform,
			 const struct epaper_lut_setting *setting,
			 struct epaper_waveform_command *reg)
{
	bool has_accent = waveform->sets & BIT(EPAPER_CODE_ACCENT);
	unsigned int i, codes = 0;

	for (i = 0; i < setting->size; i++) {
		u8 code = setting->bytes[i] & 0xff;

		reg->codes[i] = code;
		if (!(setting->bytes[i] & EPAPER_LUT_CODE))
			continue;
		codes |= BIT(code);
		reg->codes[i] = code < EPAPER_RAILS ?
				((const u8 *)&waveform->entry)[rails[code].offset] :
				waveform->entry.rate;
	}
	reg->command = setting->command;
	reg->is_vcom = codes & BIT(EPAPER_CODE_VCOM);
	reg->data = reg->codes;
	reg->size = setting->short_size && !has_accent ? setting->short_size : setting->size;

	return codes & waveform->sets;
}

bool epaper_waveform_register(const struct epaper_waveform *waveform, unsigned int index,
			      struct epaper_waveform_command *reg)
{
	const struct epaper_lut_setting *setting;
	const struct epaper_lut_register *table;
	const u8 *data = waveform->tables;

	for (setting = waveform->chip->settings; setting->name; setting++)
		if (fill_setting(waveform, setting, reg) && !index--)
			return true;

	for (table = waveform->layout->registers; table->size; data += table++->size) {
		*reg = (struct epaper_waveform_command){ table->command, false, data,
							  table->size };
		if (!index--)
			return true;
	}
	return false;
}
