/* SPDX-License-Identifier: GPL-2.0-only */
/* Maps a framebuffer's memory into user space, and tells of the writes to it. */
#ifndef EPAPER_FBMAP_H
#define EPAPER_FBMAP_H

#include <linux/list.h>
#include <linux/mutex.h>

struct fb_info;
struct vm_area_struct;

/**
 * struct epaper_fbmap - has to last as long as any file of @info is open
 * @info: its screen_buffer is from vmalloc
 * @touch: called before the first write to a page, and again after epaper_fbmap_rearm()
 * @lock: guards @views
 * @views: one for each mmap() of which a part is left
 */
struct epaper_fbmap {
	struct fb_info *info;
	void (*touch)(struct fb_info *info, unsigned long offset, unsigned long size);

	struct mutex lock; /* see above */
	struct list_head views;
};

void epaper_fbmap_init(struct epaper_fbmap *map, struct fb_info *info,
		       void (*touch)(struct fb_info *info, unsigned long offset,
				     unsigned long size));
int epaper_fbmap_mmap(struct epaper_fbmap *map, struct vm_area_struct *vma);
void epaper_fbmap_rearm(struct epaper_fbmap *map, unsigned long start, unsigned long end);

#endif
