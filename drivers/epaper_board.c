// SPDX-License-Identifier: GPL-2.0-only

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/property.h>
#include <linux/spi/spi.h>
#include <linux/string.h>

#include "epaper_board.h"
#include "epaper_bus.h"
#include "epaper_chip.h"

/* Leaves @value alone if the property is absent. */
static int epaper_read_number(struct device *dev, const char *name, u32 min, u32 max, u32 *value)
{
	if (!device_property_present(dev, name))
		return 0;

	if (device_property_count_u32(dev, name) != 1 ||
	    device_property_read_u32(dev, name, value) || *value < min || *value > max)
		return dev_err_probe(dev, -EINVAL, "%s must be a number from %u to %u\n",
				     name, min, max);

	return 0;
}

static int epaper_read_option(struct device *dev, const char *name, bool applies, bool *value)
{
	*value = device_property_present(dev, name);
	if (*value && !applies)
		return dev_err_probe(dev, -EINVAL, "%s does not apply to this panel\n", name);

	return 0;
}

static int epaper_read_mounting(struct epaper_mounting *mounting, struct device *dev)
{
	int ret;

	ret = epaper_read_number(dev, "rotation", 0, 270, &mounting->rotation);
	if (ret)
		return ret;
	if (mounting->rotation % 90)
		return dev_err_probe(dev, -EINVAL, "rotation must be 0, 90, 180 or 270\n");

	mounting->flip_x = device_property_read_bool(dev, "flip-horizontal");
	mounting->flip_y = device_property_read_bool(dev, "flip-vertical");

	return 0;
}

static int epaper_read_controller(struct epaper_board *board, struct device *dev)
{
	bool either = board->panel->flags & EPAPER_PANEL_MAYBE_UC8171C;
	const char *name = "";
	bool declared;
	int ret;

	board->chip = either ? EPAPER_CHIP_UNKNOWN : board->panel->chip;
	ret = epaper_read_option(dev, "holitech,controller", either, &declared);
	if (ret || !declared)
		return ret;

	device_property_read_string(dev, "holitech,controller", &name);
	if (!strcasecmp(name, "uc8253"))
		board->chip = EPAPER_CHIP_UC8253;
	else if (!strcasecmp(name, "uc8171c"))
		board->chip = EPAPER_CHIP_UC8171C;
	else
		return dev_err_probe(dev, -EINVAL,
				     "holitech,controller must be uc8253 or uc8171c\n");

	return 0;
}

static int epaper_read_vcom(struct epaper_board *board, struct device *dev)
{
	u32 microvolts = 0;
	int ret;

	ret = epaper_read_number(dev, "vcom-microvolt", 200000, 3000000, &microvolts);
	if (ret)
		return ret;

	if (microvolts && !epaper_vcom_scale(board->panel->chip))
		return dev_err_probe(dev, -EINVAL, "vcom-microvolt does not apply to this panel\n");

	/* The same code gives twice the voltage on one of the two chips. */
	if (microvolts && board->chip == EPAPER_CHIP_UNKNOWN && !board->can_read) {
		if (!board->read_refused)
			return dev_err_probe(dev, -EINVAL,
					     "vcom-microvolt needs holitech,controller or holitech,read\n");

		dev_warn(dev, "vcom-microvolt is ignored without holitech,controller\n");
		return 0;
	}

	board->vcom_mv = microvolts / 1000;

	return 0;
}

/* With spi-3wire, the SPI core has asked the host already, and drops a refused device. */
static void epaper_choose_reads(struct epaper_board *board, struct device *dev)
{
	if (!device_property_read_bool(dev, "holitech,read") &&
	    !device_property_read_bool(dev, "spi-3wire"))
		return;

	/* The chips frame their answers differently on a 9-bit bus, and no source shows how. */
	if (!device_property_present(dev, "dc-gpios"))
		return;

	if (!epaper_models[board->panel->chip].reads) {
		dev_info(dev, "nothing is known to be readable on this chip\n");
		return;
	}

	board->can_read = !epaper_bus_enable_reads(to_spi_device(dev));
	board->read_refused = !board->can_read;
	if (board->read_refused)
		dev_warn(dev, "this SPI host cannot read on the data pin; going on without reads\n");
}

static int epaper_check_selects(const struct epaper_panel *panel, struct device *dev)
{
	bool two = panel->drive->ram.pairing == EPAPER_PAIR_BY_LINE, present;

	if (two && gpiod_count(dev, "select") != 2)
		return dev_err_probe(dev, -EINVAL, "this panel needs two lines in select-gpios\n");

	return epaper_read_option(dev, "select-gpios", two, &present);
}

int epaper_board_read(struct epaper_board *board, struct device *dev,
		      const struct epaper_panel *panel)
{
	int ret;

	board->panel = panel;
	board->reset_us = epaper_usual_reset_us(panel);
	board->has_reset = device_property_present(dev, "reset-gpios");
	epaper_choose_reads(board, dev);
	board->console = device_property_read_bool(dev, "linux,fb-console");
	board->fast = device_property_read_bool(dev, "holitech,fast");
	board->timed_busy = device_property_read_bool(dev, "holitech,timed-busy");

	if (device_property_present(dev, "firmware-name") &&
	    device_property_read_string(dev, "firmware-name", &board->firmware))
		return dev_err_probe(dev, -EINVAL, "firmware-name must be a string\n");

	/* Only a reset ends the BUSY that may follow its power off. */
	if (panel->drive->flags & EPAPER_DRIVE_BUSY_STAYS && !board->has_reset)
		return dev_err_probe(dev, -EINVAL, "this panel needs reset-gpios\n");

	ret = epaper_read_mounting(&board->mounting, dev);
	if (ret)
		return ret;

	ret = epaper_read_number(dev, "reset-assert-us", 50, 200000, &board->reset_us);
	if (ret)
		return ret;

	ret = epaper_read_option(dev, "holitech,vendor-init", panel->drive->vendor_init,
				 &board->vendor_init);
	if (ret)
		return ret;

	ret = epaper_read_option(dev, "holitech,tricolour-otp",
				 panel->flags & EPAPER_PANEL_MAYBE_TRICOLOUR,
				 &board->tricolour_otp);
	if (ret)
		return ret;

	ret = epaper_check_selects(panel, dev) ?: epaper_read_controller(board, dev);
	if (ret)
		return ret;

	return epaper_read_vcom(board, dev);
}
