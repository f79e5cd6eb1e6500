/* SPDX-License-Identifier: MIT */
#pragma once

#define BIT(n) (1UL << (n))
#define GENMASK(high, low) ((2UL << (high)) - BIT(low))
