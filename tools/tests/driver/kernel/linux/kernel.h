/* SPDX-License-Identifier: MIT */
#pragma once

#include <endian.h>
#include <limits.h>
#include <linux/bits.h>
#include <linux/minmax.h>
#include <linux/types.h>

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#define DIV_ROUND_UP(n, d) (((n) + (d)-1) / (d))
#define DIV_ROUND_CLOSEST(n, d) (((n) + (d) / 2) / (d))
#define le16_to_cpu le16toh
#define le32_to_cpu le32toh
#define cpu_to_le32 htole32
