// SPDX-License-Identifier: GPL-2.0-only
/* The commands that load a checked waveform. */
#include <linux/bits.h>
#include <linux/types.h>

#include "waveform.h"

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
				((const u8 *)&waveform->entry)[epaper_rail_offset(code)] :
				waveform->entry.rate;
	}
	reg->command = setting->command;
	reg->is_table = false;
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
		*reg = (struct epaper_waveform_command){ table->command, true, false, data,
							  table->size };
		if (!index--)
			return true;
	}
	return false;
}
