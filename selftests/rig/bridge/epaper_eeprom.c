// SPDX-License-Identifier: GPL-2.0-only
/* A Raspberry Pi's I2C bus 1, with a 24Cxx EEPROM at the address of an Inky's. */

#include <linux/i2c.h>
#include <linux/module.h>

#define EEPROM_ADDRESS	0x50
#define EEPROM_SIZE	32

static u8 contents[EEPROM_SIZE];
static unsigned int filled;
module_param_array(contents, byte, &filled, 0644);
MODULE_PARM_DESC(contents, "The first bytes. Without any, nothing answers");

static unsigned int address_bytes = 2;
module_param(address_bytes, uint, 0644);
MODULE_PARM_DESC(address_bytes, "2 as on a 24C32, or 1 as on a 24C02");

/* Where the next read starts. It is wherever the last user left it. */
static u16 position = 9;

/* Only a stop condition starts the write cycle; a repeated start drops the data. */
static void eeprom_receive(const struct i2c_msg *message, bool stops)
{
	unsigned int i;

	for (i = 0; i < message->len; i++) {
		if (i + 1 < address_bytes)
			position = message->buf[i] << 8 | (position & 0xff);
		else if (i + 1 == address_bytes)
			position = (i ? position & 0xff00 : 0) | message->buf[i];
		else if (position++ < EEPROM_SIZE && stops)
			contents[position - 1] = message->buf[i];
	}
}

static void eeprom_send(const struct i2c_msg *message)
{
	unsigned int i;

	for (i = 0; i < message->len; i++, position++)
		message->buf[i] = position < filled ? contents[position] : 0xff;
}

static int eeprom_transfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	int i;

	for (i = 0; i < count; i++) {
		bool last = i == count - 1;

		if (messages[i].addr != EEPROM_ADDRESS || !filled)
			return -EREMOTEIO;

		/* The BCM2835 can only read at the end of a transfer. */
		if (!(messages[i].flags & I2C_M_RD))
			eeprom_receive(&messages[i], last);
		else if (last)
			eeprom_send(&messages[i]);
		else
			return -EOPNOTSUPP;
	}

	return count;
}

static u32 eeprom_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm eeprom_algorithm = {
	.master_xfer = eeprom_transfer,
	.functionality = eeprom_functionality,
};

static struct i2c_adapter eeprom_adapter = {
	.owner = THIS_MODULE,
	.name = "epaper-eeprom",
	.algo = &eeprom_algorithm,
	.nr = 1,
};

module_driver(eeprom_adapter, i2c_add_numbered_adapter, i2c_del_adapter);

MODULE_DESCRIPTION("I2C bus with an Inky's ID EEPROM, for the e-paper rig");
MODULE_LICENSE("GPL");
