// SPDX-License-Identifier: MIT
// Which instruction sets get vector kernels. It comes before Highway's own headers.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

// Every arm64 processor has NEON, though Highway would look for AES too, which a Pi 4 lacks.
#if !defined(__x86_64__)
#define HWY_COMPILE_ONLY_STATIC
#elif !defined(__SSE4_2__)
#define HWY_DISABLED_TARGETS HWY_SSE4 // It would add nothing to SSSE3 here.
#endif

#include <hwy/targets.h>

/// For the target that is being compiled. On 32-bit ARM, NEON's square root is not exact.
#define EPAPER_HAS_VECTORS                                                                         \
    (HWY_TARGET != HWY_SCALAR && HWY_TARGET != HWY_EMU128 && (HWY_ARCH_X86 || HWY_ARCH_ARM_A64) && \
     !HWY_HAVE_SCALABLE)

/// Of each target's table `name`, those that this processor can run, and then `plain`.
#define EPAPER_USABLE(name, plain)                                                                 \
    epaper::picture::usable_among<decltype(plain)>({{HWY_AVX3, HWY_CHOOSE_AVX3(name)},             \
                                                    {HWY_AVX2, HWY_CHOOSE_AVX2(name)},             \
                                                    {HWY_SSSE3, HWY_CHOOSE_SSSE3(name)},           \
                                                    {0, &HWY_STATIC_DISPATCH(name)},               \
                                                    {0, &(plain)}})

namespace epaper::picture {

/// Each offer has the target that it needs, or 0.
template <typename Table>
std::vector<Table*> usable_among(std::initializer_list<std::pair<std::int64_t, Table*>> offers)
{
#ifdef HWY_COMPILE_ONLY_STATIC
    const std::int64_t supported = 0;
#else
    const std::int64_t supported = hwy::SupportedTargets();
#endif
    std::vector<Table*> usable;
    for (const auto& [needs, table] : offers)
        if (table != nullptr && (supported & needs) == needs &&
            std::ranges::count(usable, table) == 0)
            usable.push_back(table);
    return usable;
}

} // namespace epaper::picture
