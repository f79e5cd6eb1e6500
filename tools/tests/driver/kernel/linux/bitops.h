/* SPDX-License-Identifier: MIT */
#pragma once

#define hweight8 __builtin_popcount
