# SPDX-License-Identifier: GPL-2.0-only
obj-m := epaper_drm.o
epaper_drm-y := $(addprefix drivers/epaper_, \
	board.o bus.o chip.o engine.o firmware.o frame.o plan.o ram.o)
epaper_drm-y += $(addprefix drivers/epaper_, \
	convert.o dither.o drv.o due.o hwmon.o kms.o retry.o settle.o sysfs.o vblank.o worker.o)
epaper_drm-y += $(addprefix drivers/chips/, lut.o lut_chips.o models.o one_plane.o script.o \
	solomon.o two_planes.o uc.o)
epaper_drm-y += $(addprefix drivers/waveform/, check.o commands.o file.o tables.o)
epaper_drm-y += $(addprefix drivers/panels/, palettes.o table.o)

# Stable kernels backport, so version numbers say little. drivers/epaper_compat.h acts on these.
# $(call epaper_probe,NAME,TEXT,HEADER) defines EPAPER_HAS_NAME if that header has the text.
epaper_probe = $(shell grep -qsF '$(2)' $(srctree)/include/$(3) && echo -DEPAPER_HAS_$(1))
epaper_const_read := (*read)(struct file *, struct kobject *, const struct bin_attribute
ccflags-y := \
	$(call epaper_probe,CONST_BIN_ATTRIBUTE,$(epaper_const_read),linux/sysfs.h) \
	$(call epaper_probe,DRIVER_DATE,char *date;,drm/drm_drv.h) \
	$(call epaper_probe,ATOMIC_COMMIT,struct drm_atomic_commit {,drm/drm_atomic.h) \
	$(call epaper_probe,CRTC_CREATE_STATE,_crtc_create_state,drm/drm_atomic_state_helper.h) \
	$(call epaper_probe,CONNECTOR_CREATE_STATE,_connector_create_state,drm/drm_atomic_state_helper.h)

# A module from outside the tree cannot select these helpers, so /dev/fbN is there if they are.
ifneq ($(and $(CONFIG_FB_DEFERRED_IO),$(CONFIG_FB_SYS_FOPS)$(CONFIG_FB_SYSMEM_FOPS), \
	$(CONFIG_FB_SYS_FILLRECT),$(CONFIG_FB_SYS_COPYAREA),$(CONFIG_FB_SYS_IMAGEBLIT)),)
epaper_drm-y += drivers/epaper_fbdev.o drivers/epaper_fbmap.o
ccflags-y += -DEPAPER_HAS_FBDEV
endif
