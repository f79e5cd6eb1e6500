// SPDX-License-Identifier: MIT
#include "core/gzip.hpp"

#include <array>
#include <memory>

#include <fmt/core.h>
#define ZLIB_CONST
#include <zlib.h>

#include "epaper/error.hpp"

namespace epaper {
namespace {

/// Returns the unpacked size, and appends the bytes to `out` unless that is null.
std::size_t unpack(std::string_view bytes, std::size_t limit, std::string_view name,
                   std::string* out)
{
    constexpr int gzip_window = MAX_WBITS + 16;
    z_stream stream{.next_in = reinterpret_cast<const Bytef*>(bytes.data()),
                    .avail_in = static_cast<uInt>(bytes.size())};
    if (inflateInit2(&stream, gzip_window) != Z_OK)
        throw std::bad_alloc();
    const std::unique_ptr<z_stream, int (*)(z_stream*)> owner(&stream, inflateEnd);

    std::array<char, 65536> block{};
    for (std::size_t size = 0;;) {
        stream.next_out = reinterpret_cast<Bytef*>(block.data());
        stream.avail_out = block.size();
        const int status = inflate(&stream, Z_NO_FLUSH);
        if (status != Z_OK && status != Z_STREAM_END)
            throw Error(fmt::format("{}: the gzip data is damaged or cut short", name));
        const std::size_t count = block.size() - stream.avail_out;
        size += count;
        if (size > limit)
            throw Error(fmt::format("{}: unpacks to more than {} MiB", name, limit >> 20));
        if (out != nullptr)
            out->append(block.data(), count);
        if (status != Z_STREAM_END)
            continue;
        // Files that were joined hold several streams.
        if (!is_gzipped(bytes.substr(bytes.size() - stream.avail_in)))
            return size;
        inflateReset(&stream);
    }
}

} // namespace

bool is_gzipped(std::string_view bytes)
{
    return bytes.starts_with("\x1f\x8b");
}

std::string gunzip(std::string_view bytes, std::size_t limit, std::string_view name)
{
    // Measuring first refuses what is too large without holding it.
    std::string text;
    text.reserve(unpack(bytes, limit, name, nullptr));
    unpack(bytes, limit, name, &text);
    return text;
}

} // namespace epaper
