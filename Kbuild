# SPDX-License-Identifier: GPL-2.0-only
obj-m := epaper_drm.o
epaper_drm-y := $(addprefix drivers/epaper_, \
	board.o bus.o chip.o drv.o engine.o fbdev.o firmware.o frame.o hwmon.o kms.o plan.o \
	ssd1681.o sysfs.o uc.o uc8159.o uc81xx.o waveform.o waveform_builtin.o \
	waveform_tables.o worker.o)
