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
#include <drm/drm_modes.h>

#include "epaper_fbdev.h"
#include "epaper_fbmap.h"
#include "epaper_vblank.h"
#include "epaper_worker.h"

#define EPAPER_FBDEV_DELAY	(HZ / 20)

struct epaper_fb_par {
	struct epaper_fbdev *fbdev;
	struct epaper_fbmap map;
	struct fb_deferred_io deferred_io;
	u32 palette[16];
	bool refused_console;
};

static struct epaper_fbdev *to_fbdev(struct fb_info *info)
{
	struct epaper_fb_par *par = info->par;

	return par->fbdev;
}

static struct epaper_fbmap *to_map(struct fb_info *info)
{
	struct epaper_fb_par *par = info->par;

	return &par->map;
}

/* Notes the rows that these bytes lie in. */
static void epaper_fbdev_mark(struct fb_info *info, unsigned long offset, unsigned long size)
{
	unsigned int y1 = offset / info->fix.line_length;
	unsigned int y2 = DIV_ROUND_UP(offset + size, info->fix.line_length);
	struct epaper_fbdev *fbdev = to_fbdev(info);
	unsigned long flags;

	spin_lock_irqsave(&fbdev->rows_lock, flags);
	fbdev->y1 = fbdev->y2 ? min(fbdev->y1, y1) : y1;
	fbdev->y2 = clamp_t(unsigned int, y2, fbdev->y2, fbdev->mode->vdisplay);
	spin_unlock_irqrestore(&fbdev->rows_lock, flags);
}

static void epaper_fbdev_submit(struct epaper_fbdev *fbdev)
{
	struct epaper_source source = {
		.format = EPAPER_FORMAT_XRGB8888,
		.area = { .x2 = fbdev->mode->hdisplay, .y2 = fbdev->mode->vdisplay },
	};
	struct epaper_rect rows = source.area;

	lockdep_assert_held(&fbdev->lock);

	if (!fbdev->info || fbdev->has_master)
		return;

	spin_lock_irq(&fbdev->rows_lock);
	rows.y1 = fbdev->y1;
	rows.y2 = fbdev->y2;
	fbdev->y2 = 0;
	spin_unlock_irq(&fbdev->rows_lock);

	if (!rows.y2)
		return;

	source.pixels = fbdev->info->screen_buffer;
	source.pitch = fbdev->info->fix.line_length;
	epaper_fbmap_rearm(to_map(fbdev->info), rows.y1 * source.pitch, rows.y2 * source.pitch);
	epaper_worker_submit(fbdev->worker, EPAPER_STAGE_LIVE, &source, &rows);
}

/* Deferred I/O tracks no page for us. It lends its work, which fsync() and close() flush. */
static void epaper_fbdev_deferred_io(struct fb_info *info, struct list_head *pages)
{
	struct epaper_fbdev *fbdev = to_fbdev(info);

	mutex_lock(&fbdev->lock);
	epaper_fbdev_submit(fbdev);
	mutex_unlock(&fbdev->lock);
}

void epaper_fbdev_set_master(struct epaper_fbdev *fbdev, bool has_master)
{
	mutex_lock(&fbdev->lock);
	fbdev->has_master = has_master;
	epaper_fbdev_submit(fbdev);
	mutex_unlock(&fbdev->lock);
}

static void epaper_fbdev_touch(struct fb_info *info, unsigned long offset, unsigned long size)
{
	epaper_fbdev_mark(info, offset, size);
	schedule_delayed_work(&info->deferred_work, EPAPER_FBDEV_DELAY);
}

static ssize_t epaper_fbdev_write(struct fb_info *info, const char __user *bytes, size_t count,
				  loff_t *position)
{
	loff_t start = *position;
	ssize_t ret = fb_sys_write(info, bytes, count, position);

	if (*position > start)
		epaper_fbdev_touch(info, start, *position - start);

	return ret;
}

static int epaper_fbdev_mmap(struct fb_info *info, struct vm_area_struct *vma)
{
	return epaper_fbmap_mmap(to_map(info), vma);
}

static void epaper_fbdev_fillrect(struct fb_info *info, const struct fb_fillrect *rect)
{
	sys_fillrect(info, rect);
	epaper_fbdev_touch(info, 0, info->screen_size);
}

static void epaper_fbdev_copyarea(struct fb_info *info, const struct fb_copyarea *area)
{
	sys_copyarea(info, area);
	epaper_fbdev_touch(info, 0, info->screen_size);
}

static void epaper_fbdev_imageblit(struct fb_info *info, const struct fb_image *image)
{
	sys_imageblit(info, image);
	epaper_fbdev_touch(info, 0, info->screen_size);
}

/* Only the console has a palette. Its black background becomes paper, and all else ink. */
static int epaper_fbdev_setcolreg(unsigned int index, unsigned int red, unsigned int green,
				  unsigned int blue, unsigned int alpha, struct fb_info *info)
{
	struct epaper_fb_par *par = info->par;

	if (index >= ARRAY_SIZE(par->palette))
		return -EINVAL;

	par->palette[index] = index ? 0x000000 : 0xffffff;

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

/* There is no room to pan in, so the core lets only offset 0 through. */
static int epaper_fbdev_pan_display(struct fb_var_screeninfo *var, struct fb_info *info)
{
	return 0;
}

static int epaper_fbdev_ioctl(struct fb_info *info, unsigned int command, unsigned long argument)
{
	if (command != FBIO_WAITFORVSYNC)
		return -ENOTTY;

	schedule_timeout_killable(epaper_jiffies_to_vblank(to_fbdev(info)->mode));

	return 0;
}

static int epaper_fbdev_open(struct fb_info *info, int user)
{
	struct epaper_fb_par *par = info->par;

	if (user || par->fbdev->worker->board->console)
		return 0;

	par->refused_console = true;

	return -ENODEV;
}

/* Runs at the last close, which may be long after the unbind. */
static void epaper_fbdev_destroy(struct fb_info *info)
{
	struct drm_device *drm = to_fbdev(info)->drm;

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
	.fb_mmap = epaper_fbdev_mmap,
	.fb_fillrect = epaper_fbdev_fillrect,
	.fb_copyarea = epaper_fbdev_copyarea,
	.fb_imageblit = epaper_fbdev_imageblit,
	.fb_setcolreg = epaper_fbdev_setcolreg,
	.fb_cursor = epaper_fbdev_cursor,
	.fb_blank = epaper_fbdev_blank,
	.fb_pan_display = epaper_fbdev_pan_display,
	.fb_ioctl = epaper_fbdev_ioctl,
	.fb_compat_ioctl = epaper_fbdev_ioctl,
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
	struct epaper_fb_par *par = info->par;
	int ret;

	info->screen_buffer = vzalloc(PAGE_ALIGN(info->screen_size));
	if (!info->screen_buffer)
		return -ENOMEM;
	memset(info->screen_buffer, 0xff, info->screen_size);

	info->pseudo_palette = par->palette;
	ret = fb_alloc_cmap(&info->cmap, ARRAY_SIZE(par->palette), 0);
	if (ret)
		return ret;

	par->deferred_io.delay = EPAPER_FBDEV_DELAY;
	par->deferred_io.deferred_io = epaper_fbdev_deferred_io;
	info->fbdefio = &par->deferred_io;
	ret = fb_deferred_io_init(info);
	if (ret)
		info->fbdefio = NULL;

	return ret;
}

static void epaper_fbdev_attach(struct epaper_fbdev *fbdev, struct fb_info *info)
{
	mutex_lock(&fbdev->lock);
	fbdev->info = info;
	epaper_fbdev_submit(fbdev);
	mutex_unlock(&fbdev->lock);
}

/* Comes before the DRM device is registered, and so can have a master. */
void epaper_fbdev_init(struct epaper_fbdev *fbdev, struct drm_device *drm,
		       struct epaper_worker *worker, const struct drm_display_mode *mode)
{
	fbdev->drm = drm;
	fbdev->worker = worker;
	fbdev->mode = mode;
	mutex_init(&fbdev->lock);
	spin_lock_init(&fbdev->rows_lock);
}

int epaper_fbdev_register(struct epaper_fbdev *fbdev)
{
	struct epaper_fb_par *par;
	struct fb_info *info;
	int ret;

	info = framebuffer_alloc(sizeof(*par), fbdev->drm->dev);
	if (!info)
		return -ENOMEM;

	par = info->par;
	par->fbdev = fbdev;
	epaper_fbmap_init(&par->map, info, epaper_fbdev_touch);
	drm_dev_get(fbdev->drm);
	epaper_fbdev_describe(info, fbdev->mode);

	ret = epaper_fbdev_allocate(info) ?: register_framebuffer(info);
	/* Our refusal of the console comes back as an error, but the device is registered. */
	if (ret && !par->refused_console) {
		epaper_fbdev_destroy(info);
		return ret;
	}
	epaper_fbdev_attach(fbdev, info);

	return 0;
}

/* Hands what was last written to the worker. */
void epaper_fbdev_flush(struct epaper_fbdev *fbdev)
{
	if (fbdev->info)
		flush_delayed_work(&fbdev->info->deferred_work);
}

void epaper_fbdev_unregister(struct epaper_fbdev *fbdev)
{
	struct fb_info *info = fbdev->info;

	if (!info)
		return;

	epaper_fbdev_flush(fbdev);
	epaper_fbdev_attach(fbdev, NULL);
	unregister_framebuffer(info);
}
