// SPDX-License-Identifier: GPL-2.0-only
/* The controller's temperature sensor. */

#include <linux/device.h>
#include <linux/hwmon.h>

#include "epaper_hwmon.h"
#include "epaper_worker.h"

static umode_t epaper_hwmon_is_visible(const void *worker, enum hwmon_sensor_types type,
				       u32 attribute, int channel)
{
	return 0444;
}

static int epaper_hwmon_read(struct device *dev, enum hwmon_sensor_types type, u32 attribute,
			     int channel, long *value)
{
	*value = epaper_worker_temperature(dev_get_drvdata(dev));

	return *value == EPAPER_NO_TEMPERATURE ? -ENODATA : 0;
}

static const struct hwmon_ops epaper_hwmon_ops = {
	.is_visible = epaper_hwmon_is_visible,
	.read = epaper_hwmon_read,
};

static const struct hwmon_channel_info *epaper_hwmon_channels[] = {
	HWMON_CHANNEL_INFO(temp, HWMON_T_INPUT),
	NULL
};

static const struct hwmon_chip_info epaper_hwmon_chip = {
	.ops = &epaper_hwmon_ops,
	.info = epaper_hwmon_channels,
};

int epaper_hwmon_register(struct epaper_worker *worker)
{
	if (!IS_REACHABLE(CONFIG_HWMON) || !worker->board->can_read)
		return 0;

	return PTR_ERR_OR_ZERO(devm_hwmon_device_register_with_info(worker->dev, "epaper", worker,
								    &epaper_hwmon_chip, NULL));
}
