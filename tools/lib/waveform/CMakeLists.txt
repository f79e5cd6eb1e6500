# SPDX-License-Identifier: MIT
pkg_check_modules(TOML REQUIRED IMPORTED_TARGET GLOBAL tomlplusplus)
target_sources(epaper PRIVATE
  array_names.cpp arrays.cpp balance.cpp chips.cpp decode.cpp drive.cpp encode.cpp export.cpp
  firmware.cpp generate.cpp import.cpp ink_model.cpp install.cpp layout.cpp limits.cpp model.cpp
  plot.cpp source_read.cpp source_write.cpp tokens.cpp tune.cpp waveform.cpp)
target_link_libraries(epaper PRIVATE PkgConfig::TOML z)

add_executable(write-builtin-waveforms EXCLUDE_FROM_ALL write_builtin.cpp)
target_link_libraries(write-builtin-waveforms PRIVATE epaper)
