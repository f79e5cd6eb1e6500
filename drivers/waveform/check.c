// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The one validator of waveforms, which the driver and the tools both compile. It guards the
 * chip's limits. DC balance is left to the tool, because root may overrule it.
 */
#include "tables.h"

/* In the order of enum epaper_code. */
static const struct rail {
	__u8 flag;
	__u16 max_mv;
	const char *reason;
} rails[EPAPER_RAILS] = {
	{ EPAPER_WAVEFORM_HAS_SOURCE, EPAPER_MAX_SOURCE_MV,
	  "the positive voltage is out of range (at most 15 V)" },
	{ EPAPER_WAVEFORM_HAS_SOURCE, EPAPER_MAX_SOURCE_MV,
	  "the negative voltage is out of range (at most -15 V)" },
	{ EPAPER_WAVEFORM_HAS_ACCENT, EPAPER_MAX_SOURCE_MV,
	  "the accent voltage is out of range" },
	{ EPAPER_WAVEFORM_HAS_GATE, EPAPER_MAX_GATE_MV,
	  "the gate voltage is out of range" },
	{ EPAPER_WAVEFORM_HAS_VCOM, EPAPER_MAX_VCOM_MV,
	  "the VCOM voltage is out of range (at most -3 V)" },
};

/* Checks a code that the file sets, or puts the default in place of one that it does not. */
static bool settle_rail(struct epaper_waveform *waveform, enum epaper_code rail)
{
	const struct epaper_scale *scale = waveform->chip->rails[rail];
	__u8 *code = (__u8 *)&waveform->entry + epaper_rail_offset(rail);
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

	for (rail = 0; rail < EPAPER_RAILS; rail++) {
		if (!settle_rail(waveform, rail)) {
			waveform->bad_rail = rail;
			return rails[rail].reason;
		}
	}
	if (!accent)
		return NULL;

	vsh_mv = epaper_scale_value(waveform->chip->rails[EPAPER_CODE_POSITIVE], entry->vsh);
	accent_mv = epaper_scale_value(accent, entry->accent);
	if (!has_accent && accent_mv > vsh_mv)
		entry->accent = epaper_scale_nearest(accent, vsh_mv);
	if (has_accent && accent_mv >= vsh_mv) {
		waveform->bad_rail = EPAPER_CODE_ACCENT;
		return "the accent voltage must be below the positive voltage";
	}
	return NULL;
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
	const __u8 known_flags = EPAPER_WAVEFORM_HAS_GATE | EPAPER_WAVEFORM_HAS_SOURCE |
			       EPAPER_WAVEFORM_HAS_ACCENT | EPAPER_WAVEFORM_HAS_VCOM;
	bool is_grey = entry->kind == EPAPER_WAVEFORM_GREY;

	if (entry->flags & ~known_flags ||
	    entry->reserved[0] | entry->reserved[1] | entry->reserved[2])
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

static const char *check_tables(struct epaper_waveform *waveform,
				const struct epaper_waveform_target *target)
{
	struct epaper_survey survey;
	const char *reason;

	reason = epaper_survey_tables(&survey, waveform, target->hertz);
	if (reason)
		return reason;
	if (!survey.levels)
		return "a waveform is empty";
	/* Leave a tenth for the chip's oscillator and for switching the rails. */
	waveform->too_long = survey.duration_us > target->timeout_ms * 900ULL;
	if (waveform->too_long)
		return "a waveform lasts too long for the panel's time-out";
	if (waveform->entry.kind != EPAPER_WAVEFORM_FAST && survey.idle_row) {
		waveform->bad_row = survey.idle_row;
		return "a full waveform must drive every pixel; make it a fast one";
	}
	return check_missing_voltages(waveform, survey.uses_accent, target);
}

const char *epaper_waveform_check(struct epaper_waveform *waveform, size_t table_size,
				  const struct epaper_waveform_target *target)
{
	const char *reason;

	waveform->chip = epaper_lut_find(target->chip);
	waveform->bad_rail = EPAPER_RAILS;
	waveform->bad_row = NULL;
	waveform->too_long = false;
	waveform->sets = BIT(EPAPER_CODE_RATE) | BIT(EPAPER_CODE_ENDING);
	/* OTP may have replaced the chip's defaults, which the tool reckoned with. */
	if (!waveform->chip->solomon && !target->has_rails)
		waveform->sets |= BIT(EPAPER_CODE_GATE);

	reason = check_purpose(&waveform->entry, target) ?: find_layout(waveform);
	if (reason)
		return reason;
	if (table_size != epaper_lut_size(waveform->layout))
		return "a table has the wrong length for this chip";
	return settle_voltages(waveform) ?: check_tables(waveform, target);
}
