/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef EPAPER_HWMON_H
#define EPAPER_HWMON_H

struct epaper_worker;

int epaper_hwmon_register(struct epaper_worker *worker);

#endif
