// SPDX-License-Identifier: MIT
#include "waveform/export.hpp"

#include <cctype>

#include <fmt/core.h>

#include "core/text.hpp"
#include "trace/trace.hpp"
#include "waveform/chips.hpp"
#include "waveform/registers.hpp"

namespace epaper::waveform {
namespace {

/// A group to a line, where the register has groups.
std::size_t row_length(const Waveform& waveform, std::uint8_t opcode)
{
    if (waveform.chip != Chip::ssd1681) {
        for (const TableRegister& table : table_registers(waveform.chip, waveform.has_accent())) {
            if (table.opcode == opcode)
                return table.group_size;
        }
    }
    return 12;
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
    for (const RegisterName& each : register_names(waveform.chip, waveform.has_accent())) {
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
    for (const RegisterName& each : register_names(waveform.chip, waveform.has_accent())) {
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
