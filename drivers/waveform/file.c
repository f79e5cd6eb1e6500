// SPDX-License-Identifier: GPL-2.0-only
/* Takes a compiled waveform file apart, trusting nothing in it. */
#include <linux/crc32.h>
#include <linux/string.h>
#include <linux/types.h>

#include "waveform.h"

static u32 get_le(const void *field, size_t size)
{
	const u8 *bytes = field;
	u32 value = 0;

	while (size--)
		value = value << 8 | bytes[size];
	return value;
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
			if (epaper_waveforms_overlap(&set->waveforms[i].entry,
						     &set->waveforms[j].entry))
				return "two waveforms of one kind share a temperature";
	}
	if (at != size)
		return "the file has bytes after its last waveform";
	set->count = header.entries;
	return NULL;
}
