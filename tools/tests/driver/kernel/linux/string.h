/* SPDX-License-Identifier: MIT */
#pragma once

#include <string.h>

static inline const void* memchr_inv(const void* bytes, int value, size_t size)
{
    const unsigned char* byte = (const unsigned char*)bytes;
    for (; size != 0; ++byte, --size) {
        if (*byte != value)
            return byte;
    }
    return NULL;
}
