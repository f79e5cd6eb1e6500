// SPDX-License-Identifier: GPL-2.0-only
/*
 * SPI controllers and a GPIO chip whose far end is a process. The bridge knows
 * nothing of panels: it hands over each transfer and line, and waits for the reply.
 */

#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/pinctrl/pinconf-generic.h>
#include <linux/platform_device.h>
#include <linux/poll.h>
#include <linux/sched/task_stack.h>
#include <linux/spi/spi.h>
#include <linux/uaccess.h>

#include "epaper_bridge.h"

struct bridge_call {
	struct bridge_request request;
	const void *tx;
	void *rx;
	s32 result;
	struct completion answered;
};

struct bridge_bus {
	u32 max_transfer;
	bool newly_selected;
};

/* Callers take turns, and hold this until they are answered. */
static DEFINE_MUTEX(caller_lock);
/* Guards the three variables below. */
static DEFINE_MUTEX(call_lock);
static struct bridge_call *pending;
static bool delivered;
static bool attached;
static DECLARE_WAIT_QUEUE_HEAD(call_made);

static DECLARE_BITMAP(output_lines, BRIDGE_LINES);

static int bridge_call(struct bridge_call *call)
{
	bool made;

	call->request.time_ns = ktime_get_ns();
	call->result = -EIO;
	init_completion(&call->answered);

	mutex_lock(&caller_lock);
	mutex_lock(&call_lock);
	made = attached;
	if (made)
		pending = call;
	mutex_unlock(&call_lock);
	if (made) {
		wake_up(&call_made);
		wait_for_completion(&call->answered);
	}
	mutex_unlock(&caller_lock);

	return call->result;
}

static int bridge_ask(enum bridge_kind kind, unsigned int target)
{
	struct bridge_call call = { .request = { .kind = kind, .target = target } };

	return bridge_call(&call);
}

static void bridge_answer(s32 result)
{
	pending->result = result;
	complete(&pending->answered);
	pending = NULL;
	delivered = false;
}

static int bridge_open(struct inode *inode, struct file *file)
{
	int ret = 0;

	mutex_lock(&call_lock);
	if (attached)
		ret = -EBUSY;
	attached = true;
	mutex_unlock(&call_lock);

	return ret;
}

static int bridge_release(struct inode *inode, struct file *file)
{
	mutex_lock(&call_lock);
	attached = false;
	if (pending)
		bridge_answer(-EIO);
	mutex_unlock(&call_lock);

	return 0;
}

static __poll_t bridge_poll(struct file *file, poll_table *table)
{
	/* A panel goes on working while a suspend has frozen every program. */
	current->flags |= PF_NOFREEZE;
	poll_wait(file, &call_made, table);

	return READ_ONCE(pending) && !READ_ONCE(delivered) ? EPOLLIN : 0;
}

static ssize_t bridge_copy_request(char __user *buffer, size_t size)
{
	size_t header = sizeof(pending->request);
	size_t payload = pending->tx ? pending->request.length : 0;

	if (size < header + payload)
		return -EMSGSIZE;
	if (copy_to_user(buffer, &pending->request, header) ||
	    copy_to_user(buffer + header, pending->tx, payload))
		return -EFAULT;
	delivered = true;

	return header + payload;
}

static ssize_t bridge_read(struct file *file, char __user *buffer, size_t size, loff_t *offset)
{
	ssize_t ret;

	mutex_lock(&call_lock);
	ret = pending ? bridge_copy_request(buffer, size) : -EAGAIN;
	mutex_unlock(&call_lock);

	return ret;
}

static ssize_t bridge_copy_reply(const char __user *buffer, size_t size)
{
	size_t payload = pending->rx ? pending->request.length : 0;
	s32 result;

	if (size != sizeof(result) + payload)
		return -EMSGSIZE;
	if (copy_from_user(&result, buffer, sizeof(result)) ||
	    copy_from_user(pending->rx, buffer + sizeof(result), payload))
		return -EFAULT;
	bridge_answer(result);

	return size;
}

static ssize_t bridge_write(struct file *file, const char __user *buffer, size_t size,
			    loff_t *offset)
{
	ssize_t ret;

	mutex_lock(&call_lock);
	ret = pending ? bridge_copy_reply(buffer, size) : -EPROTO;
	mutex_unlock(&call_lock);

	return ret;
}

static const struct file_operations bridge_fops = {
	.owner = THIS_MODULE,
	.open = bridge_open,
	.release = bridge_release,
	.poll = bridge_poll,
	.read = bridge_read,
	.write = bridge_write,
};

static struct miscdevice bridge_misc = {
	.minor = MISC_DYNAMIC_MINOR,
	.name = "epaper-bridge",
	.fops = &bridge_fops,
};

static int bridge_line_get(struct gpio_chip *chip, unsigned int line)
{
	return bridge_ask(BRIDGE_LINE_GET, line);
}

static int bridge_line_output(struct gpio_chip *chip, unsigned int line, int level)
{
	set_bit(line, output_lines);
	bridge_ask(level ? BRIDGE_LINE_HIGH : BRIDGE_LINE_LOW, line);

	return 0;
}

/* For kernels whose gpio_chip.set returns nothing. */
static void bridge_line_set(struct gpio_chip *chip, unsigned int line, int level)
{
	bridge_line_output(chip, line, level);
}

static int bridge_line_input(struct gpio_chip *chip, unsigned int line)
{
	clear_bit(line, output_lines);

	return 0;
}

static int bridge_line_direction(struct gpio_chip *chip, unsigned int line)
{
	return test_bit(line, output_lines) ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

static int bridge_line_config(struct gpio_chip *chip, unsigned int line, unsigned long config)
{
	switch (pinconf_to_config_param(config)) {
	case PIN_CONFIG_BIAS_PULL_UP:
		return bridge_ask(BRIDGE_PULL_UP, line);
	case PIN_CONFIG_BIAS_PULL_DOWN:
		return bridge_ask(BRIDGE_PULL_DOWN, line);
	case PIN_CONFIG_BIAS_DISABLE:
		return bridge_ask(BRIDGE_PULL_NONE, line);
	default:
		return -ENOTSUPP;
	}
}

static struct gpio_chip bridge_gpio = {
	.label = "epaper-bridge",
	.owner = THIS_MODULE,
	.base = -1,
	.ngpio = BRIDGE_LINES,
	.can_sleep = true,
	.get = bridge_line_get,
	.set = __builtin_choose_expr(__same_type(bridge_gpio.set, &bridge_line_set),
				     bridge_line_set, bridge_line_output),
	.direction_input = bridge_line_input,
	.direction_output = bridge_line_output,
	.get_direction = bridge_line_direction,
	.set_config = bridge_line_config,
};

static size_t bridge_max_transfer(struct spi_device *spi)
{
	struct bridge_bus *bus = spi_controller_get_devdata(spi->controller);

	return bus->max_transfer;
}

static void bridge_set_cs(struct spi_device *spi, bool high)
{
	struct bridge_bus *bus = spi_controller_get_devdata(spi->controller);

	if (high)
		bus->newly_selected = true;
}

static int bridge_transfer(struct spi_controller *host, struct spi_device *spi,
			   struct spi_transfer *transfer)
{
	struct bridge_bus *bus = spi_controller_get_devdata(host);
	const void *buffer = transfer->rx_buf ?: transfer->tx_buf;
	struct bridge_call call = { .tx = transfer->tx_buf, .rx = transfer->rx_buf };
	u32 chip_select = 0;

	/* The SPI core splits a long transfer, which does not help a host that limits messages. */
	if (host->cur_msg->frame_length > bus->max_transfer)
		return -EMSGSIZE;
	WARN_ONCE(!virt_addr_valid(buffer) || object_is_on_stack(buffer),
		  "an SPI buffer is not safe for DMA");
	WARN_ONCE(call.rx && !(spi->mode & SPI_3WIRE), "a read on a board that cannot read");

	/* The field of struct spi_device differs from kernel to kernel. */
	of_property_read_u32(spi->dev.of_node, "reg", &chip_select);
	call.request = (struct bridge_request) {
		.kind = call.rx ? BRIDGE_RECEIVE : BRIDGE_SEND,
		.target = host->bus_num * BRIDGE_CHIP_SELECTS + chip_select,
		.length = transfer->len,
		.hertz = transfer->speed_hz,
		.bits_per_word = transfer->bits_per_word,
		.newly_selected = bus->newly_selected,
	};
	bus->newly_selected = false;

	return bridge_call(&call);
}

/* As on a Raspberry Pi, nobody else can have these lines. Driving them would only cost time. */
static int bridge_hold_selects(struct device *dev, struct device_node *node)
{
	int count = of_count_phandle_with_args(node, "cs-gpios", "#gpio-cells");
	struct gpio_desc *line;
	int i;

	for (i = 0; i < count; i++) {
		line = devm_fwnode_gpiod_get_index(dev, of_fwnode_handle(node), "cs", i, GPIOD_ASIS,
						   "spi0 CS");
		if (IS_ERR(line))
			return PTR_ERR(line);
	}

	return 0;
}

static int bridge_add_bus(struct device *dev, struct device_node *node)
{
	struct spi_controller *host;
	struct bridge_bus *bus;

	host = __devm_spi_alloc_controller(dev, sizeof(*bus), false);
	if (!host)
		return -ENOMEM;
	if (sscanf(node->name, "spi-%hd", &host->bus_num) != 1)
		return 0;

	bus = spi_controller_get_devdata(host);
	bus->max_transfer = BRIDGE_MAX_TRANSFER;
	of_property_read_u32(node, "max-transfer", &bus->max_transfer);

	device_set_node(&host->dev, of_fwnode_handle(node));
	host->num_chipselect = BRIDGE_CHIP_SELECTS;
	/* A Raspberry Pi 5's host has no half duplex, nor has SPI1 on the other models. */
	if (!of_property_read_bool(node, "no-half-duplex"))
		host->mode_bits = SPI_3WIRE;
	host->bits_per_word_mask = SPI_BPW_MASK(8);
	if (of_property_read_bool(node, "nine-bit-words"))
		host->bits_per_word_mask |= SPI_BPW_MASK(9);
	host->max_speed_hz = 125000000;
	host->max_transfer_size = bridge_max_transfer;
	host->max_message_size = bridge_max_transfer;
	host->set_cs = bridge_set_cs;
	host->transfer_one = bridge_transfer;

	return bridge_hold_selects(dev, node) ?: devm_spi_register_controller(dev, host);
}

/* The shares would not survive the reset of a resume, and must outlast our shutdown. */
static void bridge_protect_shares(struct device *dev)
{
	struct platform_device *transport;
	struct device_node *node;

	for_each_compatible_node(node, NULL, "virtio,mmio") {
		transport = of_find_device_by_node(node);
		if (!transport)
			continue;
		dev_pm_syscore_device(&transport->dev, true);
		device_link_add(dev, &transport->dev, DL_FLAG_STATELESS);
		put_device(&transport->dev);
	}
}

static int bridge_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct device_node *node;
	int ret;

	bridge_protect_shares(dev);
	bridge_gpio.parent = dev;
	ret = devm_gpiochip_add_data(dev, &bridge_gpio, NULL);
	if (ret)
		return ret;

	for_each_available_child_of_node(dev->of_node, node) {
		ret = bridge_add_bus(dev, node);
		if (ret) {
			of_node_put(node);
			return ret;
		}
	}

	return misc_register(&bridge_misc);
}

static void bridge_shutdown(struct platform_device *pdev)
{
	bridge_ask(BRIDGE_SHUTDOWN, 0);
}

static const struct of_device_id bridge_matches[] = {
	{ .compatible = "epaper-rig,bridge" },
	{}
};

static struct platform_driver bridge_driver = {
	.driver = {
		.name = "epaper-bridge",
		.of_match_table = bridge_matches,
		.suppress_bind_attrs = true,
	},
	.probe = bridge_probe,
	.shutdown = bridge_shutdown,
};

/* There is no exit: the board lasts as long as the machine. */
static int __init bridge_init(void)
{
	return platform_driver_register(&bridge_driver);
}
module_init(bridge_init);

MODULE_DESCRIPTION("SPI and GPIO bridge to the e-paper simulator");
MODULE_LICENSE("GPL");
