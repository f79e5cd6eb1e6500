// SPDX-License-Identifier: MIT
// Formats whose libraries are large are left to Debian's programs, so that nobody installs or
// loads them before such a file comes.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "picture/decode/decoder.hpp"

namespace epaper::picture {

struct Program {
    std::string_view name;
    std::string_view package;
    std::string_view format; ///< What it reads, for messages.
};

/// Runs `program`, within the limits of time and memory, with `input` as its standard input, and
/// returns its standard output. Throws Error if it is missing or fails.
UniqueFd run(const Program& program, std::vector<std::string> arguments, const UniqueFd& input);

/// A decoder whose pixels come from the PNG, JPEG or PNM file that a program wrote.
class RelayDecoder : public Decoder {
public:
    int reduce(double most) override;
    const std::uint8_t* next_row() override { return decoder_->next_row(); }
    void finish() override { decoder_->finish(); }

protected:
    void relay(UniqueFd file);

private:
    std::unique_ptr<Input> input_;
    std::unique_ptr<Decoder> decoder_;
};

} // namespace epaper::picture
