// SPDX-License-Identifier: MIT
// What the subcommands that draw have in common.
#pragma once

#include <optional>
#include <string>

#include "command.hpp"
#include "epaper/controls.hpp"
#include "epaper/ink_image.hpp"

namespace epaper::cli {

struct Presentation {
    std::string device;
    std::optional<Mode> mode; ///< Empty leaves it to the panel's setting.
    bool no_wait = false;
    /// The picture indexes grey_inks().
    bool greys = false;
};

/// --device, --mode and --no-wait.
void add_presentation_options(Command& command, Presentation& presentation);

/// Shows `image`, and frees the device for others before it waits.
void present(const Controls& controls, const InkImage& image, const Presentation& presentation);

/// The same for a picture that `make` gives once it is this call's turn.
void present(const Controls& controls, const std::function<InkImage()>& make,
             const Presentation& presentation);

/// Controls::wait(), with progress on a terminal.
void wait_visibly(const Controls& controls, Frame frame);

} // namespace epaper::cli
