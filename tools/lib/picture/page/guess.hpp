// SPDX-License-Identifier: MIT
#pragma once

#include "picture/kernels.hpp"
#include "picture/page/figures.hpp"

namespace epaper::picture {

/// How much of a picture a program drew: what is flat, if sharp edges stand beside it.
struct Drawing {
    int percent = 0;
    int edges = 0; ///< The pixels of those edges.
};

Drawing drawing_in(const Canvas& canvas, const Kernels& kernels = fastest_kernels());

} // namespace epaper::picture
