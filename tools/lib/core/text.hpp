// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace epaper {

/// Text as people save it (byte-order mark, UTF-16 or UTF-32, Windows-1252, CRLF or CR) as UTF-8
/// with plain newlines. Throws Error, naming `source`, if the bytes are not text.
std::string decode_text(std::string_view bytes, std::string_view source);

std::string_view trim(std::string_view text);
std::string lower_case(std::string_view text);
std::string join(std::span<const std::string_view> words, std::string_view separator = ", ");
std::string join(std::span<const std::string> words, std::string_view separator = ", ");

/// The pieces between separators; a separator at the very end adds no empty piece.
std::vector<std::string_view> split(std::string_view text, char separator);

/// The lines of a C array's initialiser.
std::string format_c_bytes(std::span<const std::uint8_t> bytes, std::size_t per_line,
                           std::string_view indent);

} // namespace epaper
