// SPDX-License-Identifier: MIT
#include "waveform/compile/export.hpp"

#include <cctype>

#include <fmt/core.h>

#include "core/text.hpp"
#include "trace/trace.hpp"
#include "waveform/compile/registers.hpp"
#include "waveform/model/chips.hpp"

namespace epaper::waveform {
namespace {

/// A group to a line, where the register has groups.
std::size_t row_length(const Waveform& waveform, std::uint8_t opcode)
{
    const epaper_lut_layout& layout = layout_of(waveform);
    for (const epaper_lut_row& row : rows_of(layout)) {
        if (!row.format->shared && opcode_of(layout, row) == opcode)
            return row.format->level.per_group / 8;
    }
    return layout.groups;
}

} // namespace

std::string plain_stem(const std::filesystem::path& file, char separator)
{
    constexpr std::size_t max_length = 40;
    std::string name = file.stem().string().substr(0, max_length);
    for (char& each : name) {
        const auto code = static_cast<unsigned char>(each);
        if (code >= 0x80 || (std::isalnum(code) == 0 && each != '_'))
            each = separator;
    }
    return !name.empty() && std::isalpha(name[0]) != 0 ? name
                                                       : fmt::format("lut{}{}", separator, name);
}

std::string to_trace(const Waveform& waveform)
{
    const Registers registers = encode_with_extras(waveform);
    trace::Writer writer;
    writer.comment(fmt::format("{}, {}", name_of(waveform.chip), describe(waveform)));
    for (const RegisterName& each : register_names(waveform)) {
        if (registers.contains(each.opcode))
            writer.command(each.opcode, registers.at(each.opcode));
    }
    return writer.take();
}

std::string to_c(const Waveform& waveform, std::string_view prefix)
{
    const Registers registers = encode_with_extras(waveform);
    std::string text = fmt::format("/* {}, {}. Send each array to the register in its name. */\n"
                                   "#include <stdint.h>\n",
                                   name_of(waveform.chip), describe(waveform));
    for (const RegisterName& each : register_names(waveform)) {
        if (!registers.contains(each.opcode))
            continue;
        const Bytes& bytes = registers.at(each.opcode);
        text += fmt::format("\nstatic const uint8_t {}_r{:02x}_{}[{}] = {{\n{}}};\n", prefix,
                            each.opcode, each.name, bytes.size(),
                            format_c_bytes(bytes, row_length(waveform, each.opcode), "    "));
    }
    return text;
}

} // namespace epaper::waveform
