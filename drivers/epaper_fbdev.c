// SPDX-License-Identifier: GPL-2.0-only
/*
 * /dev/fbN. DRM's own fbdev client would paint its buffer over the picture on
 * every last close, and cannot turn the console away, so this is a plain
 * framebuffer that feeds the worker directly.
 */

#include <linux/fb.h>
#include <linux/module.h>
#include <linux/vmalloc.h>

#include <drm/drm_drv.h>

#include "epaper_compat.h"
#include "epaper_drv.h"

#define EPAPER_FBDEV_DELAY	(HZ / 20)

struct epaper_fbdev {
	struct epaper_device *epaper;
	struct fb_deferred_io deferred_io;
	u32 palette[16];
	bool refused_console;
};

/* Needs &epaper_device.fbdev_lock. */
static void epaper_fbdev_submit(struct epaper_device *epaper)
{
	struct fb_info *info = epaper->fbdev;
	struct epaper_source source = { .format = EPAPER_FORMAT_XRGB8888 };

	if (!info || !epaper->fbdev_waits || epaper->has_master)
		return;

	source.pixels = info->screen_buffer;
	source.pitch = info->fix.line_length;
	epaper_worker_submit(&epaper->worker, info, &source, NULL);
	epaper->fbdev_waits = false;
}

static void epaper_fbdev_deferred_io(struct fb_info *info, struct list_head *pages)
{
	struct epaper_fbdev *fbdev = info->par;
	struct epaper_device *epaper = fbdev->epaper;

	mutex_lock(&epaper->fbdev_lock);
	epaper->fbdev_waits = true;
	epaper_fbdev_submit(epaper);
	mutex_unlock(&epaper->fbdev_lock);
}

void epaper_fbdev_set_master(struct epaper_device *epaper, bool has_master)
{
	mutex_lock(&epaper->fbdev_lock);
	epaper->has_master = has_master;
	epaper_fbdev_submit(epaper);
	mutex_unlock(&epaper->fbdev_lock);
}

/* The console may draw in atomic context. */
static void epaper_fbdev_touch(struct fb_info *info)
{
	schedule_delayed_work(&info->deferred_work, EPAPER_FBDEV_DELAY);
}

static ssize_t epaper_fbdev_write(struct fb_info *info, const char __user *bytes, size_t count,
				  loff_t *position)
{
	ssize_t ret = fb_sys_write(info, bytes, count, position);

	if (ret > 0)
		epaper_fbdev_touch(info);

	return ret;
}

static void epaper_fbdev_fillrect(struct fb_info *info, const struct fb_fillrect *rect)
{
	sys_fillrect(info, rect);
	epaper_fbdev_touch(info);
}

static void epaper_fbdev_copyarea(struct fb_info *info, const struct fb_copyarea *area)
{
	sys_copyarea(info, area);
	epaper_fbdev_touch(info);
}

static void epaper_fbdev_imageblit(struct fb_info *info, const struct fb_image *image)
{
	sys_imageblit(info, image);
	epaper_fbdev_touch(info);
}

/* Only the console has a palette. Its black background becomes paper, and all else ink. */
static int epaper_fbdev_setcolreg(unsigned int index, unsigned int red, unsigned int green,
				  unsigned int blue, unsigned int alpha, struct fb_info *info)
{
	struct epaper_fbdev *fbdev = info->par;

	if (index >= ARRAY_SIZE(fbdev->palette))
		return -EINVAL;

	fbdev->palette[index] = index ? 0x000000 : 0xffffff;

	return 0;
}

/* A blinking cursor would refresh the panel for ever. */
static int epaper_fbdev_cursor(struct fb_info *info, struct fb_cursor *cursor)
{
	return 0;
}

/* Otherwise the console would blank by clearing the screen. */
static int epaper_fbdev_blank(int blank, struct fb_info *info)
{
	return 0;
}

static int epaper_fbdev_open(struct fb_info *info, int user)
{
	struct epaper_fbdev *fbdev = info->par;

	if (user || fbdev->epaper->board.console)
		return 0;

	fbdev->refused_console = true;

	return -ENODEV;
}

/* Runs at the last close, which may be long after the unbind. */
static void epaper_fbdev_destroy(struct fb_info *info)
{
	struct epaper_fbdev *fbdev = info->par;
	struct drm_device *drm = &fbdev->epaper->drm;

	if (info->fbdefio)
		fb_deferred_io_cleanup(info);
	fb_dealloc_cmap(&info->cmap);
	vfree(info->screen_buffer);
	framebuffer_release(info);
	drm_dev_put(drm);
}

static const struct fb_ops epaper_fbdev_ops = {
	.owner = THIS_MODULE,
	.fb_open = epaper_fbdev_open,
	.fb_read = fb_sys_read,
	.fb_write = epaper_fbdev_write,
	.fb_mmap = fb_deferred_io_mmap,
	.fb_fillrect = epaper_fbdev_fillrect,
	.fb_copyarea = epaper_fbdev_copyarea,
	.fb_imageblit = epaper_fbdev_imageblit,
	.fb_setcolreg = epaper_fbdev_setcolreg,
	.fb_cursor = epaper_fbdev_cursor,
	.fb_blank = epaper_fbdev_blank,
	.fb_destroy = epaper_fbdev_destroy,
};

static void epaper_fbdev_describe(struct fb_info *info, const struct drm_display_mode *mode)
{
	info->var = (struct fb_var_screeninfo){
		.xres = mode->hdisplay,
		.yres = mode->vdisplay,
		.xres_virtual = mode->hdisplay,
		.yres_virtual = mode->vdisplay,
		.width = mode->width_mm,
		.height = mode->height_mm,
		.bits_per_pixel = 32,
		.red = { .offset = 16, .length = 8 },
		.green = { .offset = 8, .length = 8 },
		.blue = { .offset = 0, .length = 8 },
	};
	info->fix = (struct fb_fix_screeninfo){
		.id = "epaper",
		.type = FB_TYPE_PACKED_PIXELS,
		.visual = FB_VISUAL_TRUECOLOR,
		.line_length = mode->hdisplay * sizeof(u32),
		.smem_len = mode->hdisplay * sizeof(u32) * mode->vdisplay,
	};
	info->screen_size = info->fix.smem_len;
	info->flags = FBINFO_VIRTFB | FBINFO_READS_FAST;
	info->skip_vt_switch = true;
	info->fbops = &epaper_fbdev_ops;
}

/* After a failure, epaper_fbdev_destroy() frees what there is. */
static int epaper_fbdev_allocate(struct fb_info *info)
{
	struct epaper_fbdev *fbdev = info->par;
	int ret;

	info->screen_buffer = vzalloc(PAGE_ALIGN(info->screen_size));
	if (!info->screen_buffer)
		return -ENOMEM;
	memset(info->screen_buffer, 0xff, info->screen_size);

	info->pseudo_palette = fbdev->palette;
	ret = fb_alloc_cmap(&info->cmap, ARRAY_SIZE(fbdev->palette), 0);
	if (ret)
		return ret;

	fbdev->deferred_io.delay = EPAPER_FBDEV_DELAY;
	fbdev->deferred_io.deferred_io = epaper_fbdev_deferred_io;
	info->fbdefio = &fbdev->deferred_io;
	ret = fb_deferred_io_init(info);
	if (ret)
		info->fbdefio = NULL;

	return ret;
}

static void epaper_fbdev_attach(struct epaper_device *epaper, struct fb_info *info)
{
	mutex_lock(&epaper->fbdev_lock);
	epaper->fbdev = info;
	epaper_fbdev_submit(epaper);
	mutex_unlock(&epaper->fbdev_lock);
}

int epaper_fbdev_register(struct epaper_device *epaper)
{
	struct epaper_fbdev *fbdev;
	struct fb_info *info;
	int ret;

	info = framebuffer_alloc(sizeof(*fbdev), epaper->drm.dev);
	if (!info)
		return -ENOMEM;

	fbdev = info->par;
	fbdev->epaper = epaper;
	drm_dev_get(&epaper->drm);
	epaper_fbdev_describe(info, &epaper->mode);

	ret = epaper_fbdev_allocate(info) ?: register_framebuffer(info);
	/* Our refusal of the console comes back as an error, but the device is registered. */
	if (ret && !fbdev->refused_console) {
		epaper_fbdev_destroy(info);
		return ret;
	}
	epaper_fbdev_attach(epaper, info);

	return 0;
}

/* Hands what was last written to the worker. */
void epaper_fbdev_flush(struct epaper_device *epaper)
{
	if (epaper->fbdev)
		flush_delayed_work(&epaper->fbdev->deferred_work);
}

void epaper_fbdev_unregister(struct epaper_device *epaper)
{
	struct fb_info *info = epaper->fbdev;

	if (!info)
		return;

	epaper_fbdev_flush(epaper);
	epaper_fbdev_attach(epaper, NULL);
	unregister_framebuffer(info);
}
