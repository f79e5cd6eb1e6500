// SPDX-License-Identifier: MIT
// Any bytes go through the driver's parser, and what that accepts through the driver itself.
#include "require.hpp"
#include "waveform/driver_property.hpp"
#include "waveform/export.hpp"
#include "waveform/generate.hpp"
#include "waveform/kernel_parser.hpp"

using namespace epaper;
using namespace epaper::waveform;

namespace {

Bytes generated(Chip chip, bool three_inks)
{
    Recipe recipe{.chip = chip, .volts = 15, .accent_volts = 5, .vcom = 1.5};
    if (three_inks && chip != Chip::uc8159c)
        recipe.styles = {Style::three_ink};
    return to_firmware(generate(recipe));
}

} // namespace

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t max_size);

/// Now and then starts again from a sound file, so that every chip gets its turn.
extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t max_size, unsigned seed)
{
    if (seed % 256 == 0) {
        const Bytes file = generated(test::driver_chips.at(seed / 256 % 6), seed / 2048 % 2 == 0);
        size = std::min(file.size(), max_size);
        std::copy_n(file.begin(), size, data);
    }
    return LLVMFuzzerMutate(data, size, max_size);
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    const Bytes raw(data, data + size);
    const Bytes file = test::resealed(raw);
    for (const Chip chip : test::driver_chips) {
        test::refusal(raw, test::easy_target(chip));
        if (test::refusal(file, test::easy_target(chip)).empty()) {
            const std::string harm = test::play_on_driver(chip, file).harm;
            fuzz::require(harm.empty(), harm);
        }
    }
    return 0;
}
