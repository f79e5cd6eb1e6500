// SPDX-License-Identifier: MIT
// The program behind "make builtin-waveforms": writes drivers/epaper_waveform_builtin.c.
#include <cctype>
#include <exception>

#include <fmt/core.h>

#include "core/file.hpp"
#include "core/text.hpp"
#include "waveform/export.hpp"
#include "waveform/generate.hpp"

namespace epaper::waveform {
namespace {

constexpr std::string_view outline = R"(// SPDX-License-Identifier: GPL-2.0-only
/*
 * Written by "make builtin-waveforms"; do not edit. Each array is what
 * "epaper lut new --controller CHIP" gives, exported as firmware.
 */
#include "epaper_waveform.h"

{}const u8 *epaper_waveform_builtin(enum epaper_chip_id chip, size_t *size)
{{
	switch (chip) {{
{}	default:
		return NULL;
	}}
}}
)";

std::string builtin_source()
{
    std::string arrays;
    std::string cases;
    for (const Chip chip :
         {Chip::ssd1681, Chip::jd79651, Chip::uc8252c, Chip::uc8253, Chip::uc8171c}) {
        std::string capitals(name_of(chip));
        for (char& each : capitals)
            each = static_cast<char>(std::toupper(each));
        arrays += fmt::format("static const u8 {}_fast[] = {{\n{}}};\n\n", name_of(chip),
                              format_c_bytes(to_firmware(generate({chip})), 12, "\t"));
        cases += fmt::format("\tcase EPAPER_CHIP_{0}:\n\t\t*size = sizeof({1}_fast);\n"
                             "\t\treturn {1}_fast;\n",
                             capitals, name_of(chip));
    }
    return fmt::format(outline, arrays, cases);
}

} // namespace
} // namespace epaper::waveform

int main(int argc, char** argv)
{
    try {
        epaper::write_file(argc > 1 ? argv[1] : "-", epaper::waveform::builtin_source());
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
}
