/* SPDX-License-Identifier: GPL-2.0-only */
/* The attributes that docs/reference.md describes. The device's driver data is its worker. */
#ifndef EPAPER_SYSFS_H
#define EPAPER_SYSFS_H

struct attribute_group;
struct device;

extern const struct attribute_group *epaper_groups[];

void epaper_sysfs_notify(struct device *dev);

#endif
