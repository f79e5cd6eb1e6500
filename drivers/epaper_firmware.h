/* SPDX-License-Identifier: GPL-2.0-only */
/* A user's waveform file, from the firmware loader. */
#ifndef EPAPER_FIRMWARE_H
#define EPAPER_FIRMWARE_H

struct epaper_firmware;
struct epaper_waveform_set;
struct epaper_worker;

/* The name that stands for no file. */
#define EPAPER_FACTORY_NAME	"factory"

int epaper_firmware_select(struct epaper_worker *worker, const char *name);

/* All of these take NULL for the factory's waveforms. */
struct epaper_firmware *epaper_firmware_get(struct epaper_firmware *firmware);
void epaper_firmware_put(struct epaper_firmware *firmware);
const char *epaper_firmware_name(const struct epaper_firmware *firmware);
const struct epaper_waveform_set *epaper_firmware_waveforms(const struct epaper_firmware *firmware);

#endif
