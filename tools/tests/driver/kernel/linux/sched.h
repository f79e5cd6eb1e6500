/* SPDX-License-Identifier: MIT */
#pragma once

/* Counts the chances that the scheduler gets, in a test that defines it. */
extern unsigned long epaper_reschedules __attribute__((weak));

static inline void cond_resched(void)
{
    if (&epaper_reschedules)
        ++epaper_reschedules;
}
