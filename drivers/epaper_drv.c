// SPDX-License-Identifier: GPL-2.0-only
/* DRM driver for SPI e-paper panels: binding, unbinding and power management. */

#include <linux/dma-mapping.h>
#include <linux/module.h>
#include <linux/of_device.h>
#include <linux/spi/spi.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_file.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_ioctl.h>
#include <drm/drm_managed.h>

#include "epaper_bus.h"
#include "epaper_compat.h"
#include "epaper_fbdev.h"
#include "epaper_firmware.h"
#include "epaper_hwmon.h"
#include "epaper_kms.h"
#include "epaper_sysfs.h"
#include "epaper_version.h"
#include "epaper_worker.h"

/* One panel. Open files keep this past the unbind. */
struct epaper_device {
	struct drm_device drm;
	struct epaper_board board;
	struct epaper_worker worker;
	struct epaper_kms kms;
	struct epaper_fbdev fbdev;
};

static struct epaper_device *to_epaper(struct drm_device *drm)
{
	return container_of(drm, struct epaper_device, drm);
}

/* The driver data is the worker, which is all that sysfs has to know. */
static struct epaper_device *spi_to_epaper(struct spi_device *spi)
{
	return container_of(spi_get_drvdata(spi), struct epaper_device, worker);
}

static const struct of_device_id epaper_of_ids[] = {
#define EPAPER_PANEL(maker, model, ...) { .compatible = maker "," model },
#include "panels/all.def"
	{ }
};
MODULE_DEVICE_TABLE(of, epaper_of_ids);

/* The module is autoloaded by these, even from a device tree. */
static const struct spi_device_id epaper_spi_ids[] = {
#define EPAPER_PANEL(maker, model, ...) { .name = model },
#include "panels/all.def"
	{ }
};
MODULE_DEVICE_TABLE(spi, epaper_spi_ids);

/* The tables above have their rows in the order of epaper_panels. */
static const struct epaper_panel *epaper_match(struct spi_device *spi)
{
	const struct of_device_id *of_id = of_match_device(epaper_of_ids, &spi->dev);
	const struct spi_device_id *spi_id = spi_get_device_id(spi);

	if (of_id)
		return &epaper_panels[of_id - epaper_of_ids];

	return spi_id ? &epaper_panels[spi_id - epaper_spi_ids] : NULL;
}

static void epaper_master_set(struct drm_device *drm, struct drm_file *file, bool from_open)
{
	epaper_kms_set_master(&to_epaper(drm)->kms);
	epaper_fbdev_set_master(&to_epaper(drm)->fbdev, true);
}

static void epaper_master_drop(struct drm_device *drm, struct drm_file *file)
{
	epaper_fbdev_set_master(&to_epaper(drm)->fbdev, false);
}

DEFINE_DRM_GEM_FOPS(epaper_fops);

static const struct drm_driver epaper_drm_driver = {
	.driver_features = DRIVER_ATOMIC | DRIVER_GEM | DRIVER_MODESET,
	.fops = &epaper_fops,
	DRM_GEM_SHMEM_DRIVER_OPS,
	.master_set = epaper_master_set,
	.master_drop = epaper_master_drop,
	.name = "epaper",
	.desc = "SPI e-paper panel",
	EPAPER_DRIVER_DATE
	.major = 1,
};

static void epaper_release(struct drm_device *drm, void *worker)
{
	epaper_worker_release(worker);
}

static void epaper_stop(void *data)
{
	struct epaper_worker *worker = data;

	epaper_worker_stop(worker);
	epaper_engine_release(&worker->engine);
}

static int epaper_start(struct epaper_device *epaper, struct spi_device *spi)
{
	struct epaper_worker *worker = &epaper->worker;
	struct epaper_bus *bus;
	int ret;

	bus = epaper_bus_create(spi);
	if (IS_ERR(bus))
		return PTR_ERR(bus);

	ret = epaper_worker_init(worker, &spi->dev, &epaper->board, bus, epaper_sysfs_notify);
	if (ret)
		return ret;

	/* Open files keep the worker's memory, but it has to stop before the bus goes. */
	ret = drmm_add_action_or_reset(&epaper->drm, epaper_release, worker);
	if (ret)
		return ret;

	ret = devm_add_action_or_reset(&spi->dev, epaper_stop, worker);
	if (ret)
		return ret;

	/* Neither is fatal: a panel may be plugged in later, and has waveforms of its own. */
	if (epaper->board.can_read)
		epaper_worker_check(worker);
	if (epaper->board.firmware)
		epaper_firmware_select(worker, epaper->board.firmware);

	return 0;
}

static int epaper_probe(struct spi_device *spi)
{
	const struct epaper_panel *panel = epaper_match(spi);
	struct device *dev = &spi->dev;
	struct epaper_device *epaper;
	int ret;

	if (!panel)
		return -ENODEV;

	epaper = devm_drm_dev_alloc(dev, &epaper_drm_driver, struct epaper_device, drm);
	if (IS_ERR(epaper))
		return PTR_ERR(epaper);

	spi_set_drvdata(spi, &epaper->worker);

	/* Importing a buffer maps it for this device. Only the CPU reads it, at any address. */
	ret = dma_coerce_mask_and_coherent(dev, DMA_BIT_MASK(64));
	if (ret)
		return dev_err_probe(dev, ret, "cannot set the DMA mask\n");

	ret = epaper_board_read(&epaper->board, dev, panel);
	if (ret)
		return ret;

	ret = epaper_start(epaper, spi);
	if (ret)
		return ret;

	ret = epaper_kms_init(&epaper->kms, &epaper->drm, &epaper->worker);
	if (ret)
		return ret;

	epaper_fbdev_init(&epaper->fbdev, &epaper->drm, &epaper->worker, &epaper->kms.mode);

	ret = epaper_hwmon_register(&epaper->worker);
	if (ret)
		return ret;

	ret = drm_dev_register(&epaper->drm, 0);
	if (ret)
		return ret;

	ret = epaper_fbdev_register(&epaper->fbdev);
	if (ret)
		dev_warn(dev, "going on without fbdev: %pe\n", ERR_PTR(ret));

	return 0;
}

static void epaper_shutdown(struct spi_device *spi)
{
	struct epaper_device *epaper = spi_to_epaper(spi);

	epaper_fbdev_flush(&epaper->fbdev);
	epaper_stop(&epaper->worker);
}

static void epaper_remove(struct spi_device *spi)
{
	struct epaper_device *epaper = spi_to_epaper(spi);

	epaper_fbdev_unregister(&epaper->fbdev);
	drm_dev_unplug(&epaper->drm);
	drm_atomic_helper_shutdown(&epaper->drm);
}

/* The hardware holds no KMS state, so there is none to save or restore. */
static int epaper_suspend(struct device *dev)
{
	epaper_worker_suspend(dev_get_drvdata(dev));

	return 0;
}

static int epaper_resume(struct device *dev)
{
	epaper_worker_resume(dev_get_drvdata(dev));

	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(epaper_pm_ops, epaper_suspend, epaper_resume);

static struct spi_driver epaper_spi_driver = {
	.driver = {
		.name = "epaper",
		.of_match_table = epaper_of_ids,
		.dev_groups = epaper_groups,
		.pm = pm_sleep_ptr(&epaper_pm_ops),
	},
	.id_table = epaper_spi_ids,
	.probe = epaper_probe,
	.remove = epaper_remove,
	.shutdown = epaper_shutdown,
};
module_spi_driver(epaper_spi_driver);

MODULE_DESCRIPTION("DRM driver for SPI e-paper panels");
MODULE_VERSION(EPAPER_VERSION);
MODULE_LICENSE("GPL");
