/* SPDX-License-Identifier: MIT */
#pragma once

#include <linux/types.h>

u32 crc32_le(u32 crc, const void* bytes, size_t size);
