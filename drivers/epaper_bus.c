// SPDX-License-Identifier: GPL-2.0-only

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/ktime.h>
#include <linux/regulator/consumer.h>
#include <linux/sched.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>

#include "epaper_bus.h"

#define EPAPER_DEFAULT_HZ	4000000U
#define EPAPER_MAX_WRITE_HZ	10000000U
#define EPAPER_MAX_READ_HZ	1000000U
#define EPAPER_BUFFER_SIZE	SZ_16K
#define EPAPER_SUPPLY_MS	10
#define EPAPER_MAX_POLL_MS	100

/* The first bit of a 9-bit word stands in for the D/C line. */
#define EPAPER_WORD_IS_DATA	BIT(8)

/**
 * struct epaper_bus - the wires to one panel
 * @spi: the device
 * @dc: D/C line; NULL on a bus of 9-bit words
 * @reset: may be NULL
 * @busy: reads as the level on the chip's pin
 * @selects: of two chips, which we drive in place of the host; NULL for one
 * @selected: a bit for each of those that is to listen
 * @buffer: every byte passes through here, as callers' tables are not DMA-safe
 * @burst: bytes, or 9-bit words, in one transfer
 * @write_hz: clock
 * @last_write: when it ended; 0 if there was none
 * @switched: there is a regulator or an enable line
 * @packed: the host has no 9-bit words, so we pack them into bytes
 */
struct epaper_bus {
	struct spi_device *spi;
	struct gpio_desc *dc, *reset, *busy;
	struct gpio_descs *selects;
	unsigned int selected;
	void *buffer;
	size_t burst;
	u32 write_hz;
	ktime_t last_write;
	bool switched;
	bool packed;
};

static void epaper_sleep_us(unsigned long us)
{
	/* Idle, so that a 40 s refresh does not count towards the load average. */
	usleep_range_state(us, us + us / 8, TASK_IDLE);
}

/* The caller holds the bus lock, so that nothing comes between a query and its answer. */
static int epaper_bus_transfer(struct epaper_bus *bus, bool is_data, struct spi_transfer *transfer)
{
	struct spi_message message;

	gpiod_set_value_cansleep(bus->dc, is_data);
	spi_message_init_with_transfers(&message, transfer, 1);

	return spi_sync_locked(bus->spi, &message);
}

static int epaper_bus_send(struct epaper_bus *bus, bool is_data, size_t size, u8 bits_per_word)
{
	struct spi_transfer transfer = {
		.tx_buf = bus->buffer,
		.len = size,
		.bits_per_word = bits_per_word,
		.speed_hz = bus->write_hz,
	};
	int ret;

	spi_bus_lock(bus->spi->controller);
	ret = epaper_bus_transfer(bus, is_data, &transfer);
	spi_bus_unlock(bus->spi->controller);

	return ret;
}

static int epaper_bus_send_bytes(struct epaper_bus *bus, bool is_data, const u8 *bytes, size_t size)
{
	size_t done, count;
	int ret = 0;

	for (done = 0; done < size && !ret; done += count) {
		count = min(size - done, bus->burst);
		memcpy(bus->buffer, bytes + done, count);
		ret = epaper_bus_send(bus, is_data, count, 8);
	}

	return ret;
}

/*
 * Packs the words in place and returns the bytes that they fill. The last byte
 * is padded with bits, which the chip drops when its select rises. Padding with
 * whole words, as MIPI DBI does, would send command 00, which is no no-op here.
 */
static size_t epaper_pack_words(void *buffer, size_t count)
{
	const u16 *words = buffer;
	unsigned int bits = 0;
	u8 *out = buffer;
	u32 pending = 0;
	size_t i;

	for (i = 0; i < count; i++) {
		pending = pending << 9 | words[i];
		for (bits += 9; bits >= 8; bits -= 8)
			*out++ = pending >> (bits - 8);
	}
	if (bits)
		*out = pending << (8 - bits);

	return DIV_ROUND_UP(9 * count, 8);
}

static int epaper_bus_send_words(struct epaper_bus *bus, u8 command, const u8 *data, size_t size)
{
	u16 *words = bus->buffer;
	size_t done, count, i;
	int ret = 0;

	for (done = 0; done < size + 1 && !ret; done += count) {
		count = min(size + 1 - done, bus->burst);
		for (i = 0; i < count; i++)
			words[i] = done + i ? EPAPER_WORD_IS_DATA | data[done + i - 1] : command;

		if (bus->packed)
			ret = epaper_bus_send(bus, false, epaper_pack_words(words, count), 8);
		else
			ret = epaper_bus_send(bus, false, count * sizeof(*words), 9);
	}

	return ret;
}

static int epaper_bus_send_command(struct epaper_bus *bus, u8 command, const u8 *data, size_t size)
{
	if (!bus->dc)
		return epaper_bus_send_words(bus, command, data, size);

	return epaper_bus_send_bytes(bus, false, &command, 1) ?:
	       epaper_bus_send_bytes(bus, true, data, size);
}

static void epaper_bus_drive_selects(struct epaper_bus *bus, unsigned int chips)
{
	unsigned int i;

	for (i = 0; bus->selects && i < bus->selects->ndescs; i++)
		gpiod_set_value_cansleep(bus->selects->desc[i], chips >> i & 1);
}

/*
 * Some pairs take the first byte after their select falls for a command, so it
 * stays low to the end of the data. Such a panel has its SPI bus to itself.
 */
int epaper_bus_write(struct epaper_bus *bus, u8 command, const u8 *data, size_t size)
{
	int ret;

	epaper_bus_drive_selects(bus, bus->selected);
	ret = epaper_bus_send_command(bus, command, data, size);
	epaper_bus_drive_selects(bus, 0);
	bus->last_write = ktime_get();

	return ret;
}

void epaper_bus_select(struct epaper_bus *bus, unsigned int chips)
{
	bus->selected = chips;
}

void epaper_bus_limit(struct epaper_bus *bus, u32 max_hz, bool bytewise)
{
	bus->write_hz = min(bus->write_hz, max_hz);
	if (bytewise)
		bus->burst = 1;
}

static int epaper_bus_receive(struct epaper_bus *bus, const u8 *command, u8 *answer, size_t size)
{
	u32 hz = min(bus->write_hz, EPAPER_MAX_READ_HZ);
	/* Solomon's chips answer only if they stay selected after the command. */
	struct spi_transfer ask = {
		.tx_buf = bus->buffer, .len = 1, .speed_hz = hz, .cs_change = 1
	};
	struct spi_transfer listen = { .rx_buf = bus->buffer, .len = size, .speed_hz = hz };
	int ret = 0;

	spi_bus_lock(bus->spi->controller);
	if (command) {
		memcpy(bus->buffer, command, 1);
		ret = epaper_bus_transfer(bus, false, &ask);
	}
	if (!ret)
		ret = epaper_bus_transfer(bus, true, &listen);
	spi_bus_unlock(bus->spi->controller);

	if (!ret)
		memcpy(answer, bus->buffer, size);

	return ret;
}

/* Sends @command and reads its answer at once. */
int epaper_bus_query(struct epaper_bus *bus, u8 command, u8 *answer, size_t size)
{
	return epaper_bus_receive(bus, &command, answer, size);
}

/* Reads the answer to the last command. */
int epaper_bus_read(struct epaper_bus *bus, u8 *answer, size_t size)
{
	return epaper_bus_receive(bus, NULL, answer, size);
}

void epaper_bus_reset(struct epaper_bus *bus, unsigned int pulse_us)
{
	gpiod_set_value_cansleep(bus->reset, 1);
	epaper_sleep_us(pulse_us);
	gpiod_set_value_cansleep(bus->reset, 0);
}

void epaper_bus_delay(struct epaper_bus *bus, unsigned int ms)
{
	epaper_sleep_us(ms * USEC_PER_MSEC);
}

void epaper_bus_linger(struct epaper_bus *bus, unsigned int ms)
{
	s64 quiet_ms = ktime_ms_delta(ktime_get(), bus->last_write);

	if (bus->switched && bus->last_write && quiet_ms < ms)
		epaper_bus_delay(bus, ms - quiet_ms);
}

/*
 * Polling works with any GPIO expander. It slows as the wait grows, so that a
 * long refresh costs few wake-ups and its end is still seen at most 4% late.
 */
int epaper_bus_wait(struct epaper_bus *bus, bool level, unsigned int timeout_ms)
{
	ktime_t start = ktime_get();

	for (;;) {
		/* The clock first: being preempted must not look like a time-out. */
		int waited_ms = ktime_ms_delta(ktime_get(), start);
		int value = gpiod_get_value_cansleep(bus->busy);

		if (value < 0)
			return value;
		if (value == level)
			return waited_ms;
		if (waited_ms >= timeout_ms)
			return -ETIMEDOUT;
		epaper_bus_delay(bus, clamp(waited_ms / 32, 1, EPAPER_MAX_POLL_MS));
	}
}

static void epaper_bus_disable(void *line)
{
	gpiod_set_value_cansleep(line, 0);
}

static int epaper_bus_power_up(struct epaper_bus *bus, struct device *dev)
{
	struct gpio_desc *enable;
	int ret;

	ret = devm_regulator_get_enable_optional(dev, "power");
	if (ret && ret != -ENODEV)
		return dev_err_probe(dev, ret, "cannot enable power-supply\n");

	enable = devm_gpiod_get_optional(dev, "enable", GPIOD_OUT_HIGH);
	if (IS_ERR(enable))
		return dev_err_probe(dev, PTR_ERR(enable), "cannot get enable-gpios\n");

	bus->switched = !ret || enable;
	if (bus->switched)
		epaper_sleep_us(EPAPER_SUPPLY_MS * USEC_PER_MSEC);

	return devm_add_action_or_reset(dev, epaper_bus_disable, enable);
}

static int epaper_bus_get_lines(struct epaper_bus *bus, struct device *dev)
{
	bus->busy = devm_gpiod_get(dev, "busy", GPIOD_IN);
	if (IS_ERR(bus->busy))
		return dev_err_probe(dev, PTR_ERR(bus->busy), "cannot get busy-gpios\n");

	bus->reset = devm_gpiod_get_optional(dev, "reset", GPIOD_OUT_LOW);
	if (IS_ERR(bus->reset))
		return dev_err_probe(dev, PTR_ERR(bus->reset), "cannot get reset-gpios\n");

	bus->dc = devm_gpiod_get_optional(dev, "dc", GPIOD_OUT_LOW);
	if (IS_ERR(bus->dc))
		return dev_err_probe(dev, PTR_ERR(bus->dc), "cannot get dc-gpios\n");

	bus->selects = devm_gpiod_get_array_optional(dev, "select", GPIOD_OUT_LOW);
	if (IS_ERR(bus->selects))
		return dev_err_probe(dev, PTR_ERR(bus->selects), "cannot get select-gpios\n");

	return 0;
}

/* The chip answers on its only data pin. On failure, the device can still be written to. */
int epaper_bus_enable_reads(struct spi_device *spi)
{
	int ret;

	if (spi->mode & SPI_3WIRE)
		return 0;
	if (!(spi->controller->mode_bits & SPI_3WIRE))
		return -EOPNOTSUPP;

	spi->mode |= SPI_3WIRE;
	ret = spi_setup(spi);
	if (ret) {
		spi->mode &= ~SPI_3WIRE;
		spi_setup(spi);
	}

	return ret;
}

/* The bus lasts until the driver is unbound. */
struct epaper_bus *epaper_bus_create(struct spi_device *spi)
{
	size_t size = min_t(size_t, spi_max_transfer_size(spi), EPAPER_BUFFER_SIZE);
	struct device *dev = &spi->dev;
	struct epaper_bus *bus;
	int ret;

	bus = devm_kzalloc(dev, sizeof(*bus), GFP_KERNEL);
	if (!bus)
		return ERR_PTR(-ENOMEM);

	bus->buffer = devm_kmalloc(dev, EPAPER_BUFFER_SIZE, GFP_KERNEL);
	if (!bus->buffer)
		return ERR_PTR(-ENOMEM);

	ret = epaper_bus_get_lines(bus, dev) ?: epaper_bus_power_up(bus, dev);
	if (ret)
		return ERR_PTR(ret);

	bus->spi = spi;
	bus->write_hz = min(spi->max_speed_hz ?: EPAPER_DEFAULT_HZ, EPAPER_MAX_WRITE_HZ);
	bus->packed = !bus->dc && !spi_is_bpw_supported(spi, 9);
	/* Eight packed words fill nine bytes, so only a command's last transfer has padding. */
	bus->burst = bus->dc ? size : round_down(size / sizeof(u16), 8);
	if (!bus->burst)
		return ERR_PTR(dev_err_probe(dev, -EINVAL, "the host's transfers are too short\n"));

	return bus;
}
