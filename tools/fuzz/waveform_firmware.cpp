// SPDX-License-Identifier: MIT
// Any bytes go through the driver's parser, and what that accepts through the driver itself.
#include "require.hpp"
#include "waveform/compile/export.hpp"
#include "waveform/driver_property.hpp"
#include "waveform/generate/generate.hpp"
#include "waveform/kernel_parser.hpp"

using namespace epaper;
using namespace epaper::waveform;

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t max_size);

/// Now and then starts again from a sound file, so that every chip gets its turn.
extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t max_size, unsigned seed)
{
    if (seed % 256 == 0) {
        const Chip chip = table_chips()[seed / 256 % table_chips().size()];
        const std::vector<Style> styles = test::playable_styles(chip);
        const Bytes file = to_firmware(
            generate(test::with_every_voltage(chip, styles[seed / 65536 % styles.size()])));
        size = std::min(file.size(), max_size);
        std::copy_n(file.begin(), size, data);
    }
    return LLVMFuzzerMutate(data, size, max_size);
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    const Bytes raw(data, data + size);
    const Bytes file = test::resealed(raw);
    for (const Chip chip : table_chips()) {
        test::refusal(raw, test::easy_target(chip));
        if (test::refusal(file, test::easy_target(chip)).empty() ||
            test::refusal(file, test::easy_target(chip, false)).empty()) {
            const std::string harm = test::play_on_driver(chip, file).harm;
            fuzz::require(harm.empty(), harm);
        }
    }
    return 0;
}
