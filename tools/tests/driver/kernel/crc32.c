// SPDX-License-Identifier: MIT
#include <linux/crc32.h>
#include <zlib.h>

// The kernel's function leaves both inversions to its caller.
u32 crc32_le(u32 crc, const void* bytes, size_t size)
{
    return ~(u32)crc32_z(~crc, bytes, size);
}
