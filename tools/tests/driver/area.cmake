# SPDX-License-Identifier: MIT
target_link_libraries(test-driver PRIVATE epaper_driver_host)
