/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The wires to a panel. epaper_bus.c drives SPI and GPIOs; the host tests put
 * the simulator behind the same functions. All of them may sleep.
 */
#ifndef EPAPER_BUS_H
#define EPAPER_BUS_H

#include <linux/types.h>

struct epaper_bus;
struct spi_device;

int epaper_bus_enable_reads(struct spi_device *spi);
struct epaper_bus *epaper_bus_create(struct spi_device *spi);

/* Slows the clock to the chip's. With @bytewise, chip select rises after every byte. */
void epaper_bus_limit(struct epaper_bus *bus, u32 max_hz, bool bytewise);

/* On a board with two select lines: a bit for each chip that hears what follows. */
void epaper_bus_select(struct epaper_bus *bus, unsigned int chips);

/* These return 0 or an errno. Their buffers need not suit DMA. */
int epaper_bus_write(struct epaper_bus *bus, u8 command, const u8 *data, size_t size);
int epaper_bus_query(struct epaper_bus *bus, u8 command, u8 *answer, size_t size);
int epaper_bus_read(struct epaper_bus *bus, u8 *answer, size_t size);

void epaper_bus_reset(struct epaper_bus *bus, unsigned int pulse_us);
void epaper_bus_delay(struct epaper_bus *bus, unsigned int ms);

/* On a board that switches the supply: returns when @ms have passed since the last command. */
void epaper_bus_linger(struct epaper_bus *bus, unsigned int ms);

/* Returns the milliseconds until BUSY was at @level, or an errno. */
int epaper_bus_wait(struct epaper_bus *bus, bool level, unsigned int timeout_ms);

#endif
