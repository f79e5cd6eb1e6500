// SPDX-License-Identifier: MIT
// Any text goes through the importer. What it takes must survive TOML and our own C unchanged.
#include "epaper/error.hpp"
#include "require.hpp"
#include "waveform/compile/export.hpp"
#include "waveform/import/arrays.hpp"
#include "waveform/import/import.hpp"
#include "waveform/source/source.hpp"

using namespace epaper;
using namespace epaper::waveform;

/// The input's length picks the chip and the inks, so that every input is plain text.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    const std::size_t way = size / table_chips().size() % 4;
    const ImportOptions options{table_chips()[size % table_chips().size()], way == 0,
                                way == 1 ? std::optional(Kind::grey) : std::nullopt};
    Waveform imported;
    try {
        imported =
            import_tables({reinterpret_cast<const char*>(data), size}, "input", options).waveform;
    } catch (const Error&) {
        return 0;
    }
    const Waveform read_back = parse_source(format_source({imported}), "written")[0];
    const Registers registers = encode_with_extras(read_back);
    fuzz::require(registers == encode_with_extras(imported), "TOML keeps the bytes");

    const std::vector<Array> arrays = find_arrays(to_c(read_back, "lut"));
    fuzz::require(arrays.size() == registers.size(), "C has an array for each register");
    return 0;
}
