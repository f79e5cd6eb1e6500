// SPDX-License-Identifier: MIT
#pragma once

#include "picture/kernels.hpp"

namespace epaper::picture {

/// With so much drawn, a picture is a page and no photograph with a caption.
constexpr int least_page_percent = 25;

/// How much of a picture a program drew, in percent: what is flat, if sharp edges stand beside it.
int drawn_percent(const Canvas& canvas, const Kernels& kernels = fastest_kernels());

} // namespace epaper::picture
