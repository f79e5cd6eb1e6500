// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each device node has an address space of its own, and a container makes its
 * own node. fb_deferred_io_mmap() remembers only the last one that was used: it
 * misses writes through the others, and follows its pointer after that node
 * has gone. Here an address space is known for as long as a mapping holds it.
 */

#include <linux/fb.h>
#include <linux/kref.h>
#include <linux/mm.h>
#include <linux/pagemap.h>
#include <linux/slab.h>
#include <linux/vmalloc.h>

#include "epaper_fbmap.h"

/* One mmap(), with a reference for each area that a fork or a split has made of it. */
struct epaper_fbview {
	struct epaper_fbmap *map;
	struct address_space *space;
	struct list_head link;
	struct kref areas;
};

static struct page *epaper_fbmap_page(struct epaper_fbmap *map, pgoff_t index)
{
	return vmalloc_to_page(map->info->screen_buffer + (index << PAGE_SHIFT));
}

static void epaper_fbview_open(struct vm_area_struct *vma)
{
	struct epaper_fbview *view = vma->vm_private_data;

	kref_get(&view->areas);
}

static void epaper_fbview_release(struct kref *areas)
{
	struct epaper_fbview *view = container_of(areas, struct epaper_fbview, areas);

	mutex_lock(&view->map->lock);
	list_del(&view->link);
	mutex_unlock(&view->map->lock);
	kfree(view);
}

/* The area lets go of its file only after this. */
static void epaper_fbview_close(struct vm_area_struct *vma)
{
	struct epaper_fbview *view = vma->vm_private_data;

	kref_put(&view->areas, epaper_fbview_release);
}

static vm_fault_t epaper_fbview_fault(struct vm_fault *vmf)
{
	struct epaper_fbview *view = vmf->vma->vm_private_data;

	if (vmf->pgoff >= DIV_ROUND_UP(view->map->info->screen_size, PAGE_SIZE))
		return VM_FAULT_SIGBUS;

	vmf->page = epaper_fbmap_page(view->map, vmf->pgoff);
	get_page(vmf->page);

	return 0;
}

/* The page stays locked until it has been made writable. */
static vm_fault_t epaper_fbview_mkwrite(struct vm_fault *vmf)
{
	struct epaper_fbview *view = vmf->vma->vm_private_data;

	lock_page(vmf->page);
	view->map->touch(view->map->info, vmf->pgoff << PAGE_SHIFT, PAGE_SIZE);

	return VM_FAULT_LOCKED;
}

static const struct vm_operations_struct epaper_fbview_ops = {
	.open = epaper_fbview_open,
	.close = epaper_fbview_close,
	.fault = epaper_fbview_fault,
	.page_mkwrite = epaper_fbview_mkwrite,
};

int epaper_fbmap_mmap(struct epaper_fbmap *map, struct vm_area_struct *vma)
{
	struct epaper_fbview *view = kzalloc(sizeof(*view), GFP_KERNEL);

	if (!view)
		return -ENOMEM;

	view->map = map;
	view->space = vma->vm_file->f_mapping;
	kref_init(&view->areas);
	vma->vm_private_data = view;
	vma->vm_ops = &epaper_fbview_ops;

	mutex_lock(&map->lock);
	list_add(&view->link, &map->views);
	mutex_unlock(&map->lock);

	return 0;
}

/*
 * Has the next write to each of these bytes reported. The caller forgets the old
 * reports before this, and reads the bytes after it.
 */
void epaper_fbmap_rearm(struct epaper_fbmap *map, unsigned long start, unsigned long end)
{
	pgoff_t first = start >> PAGE_SHIFT, last = (end - 1) >> PAGE_SHIFT, index;
	struct epaper_fbview *view;

	/* A write that was reported may not have its page yet. */
	for (index = first; index <= last; index++) {
		struct page *page = epaper_fbmap_page(map, index);

		lock_page(page);
		unlock_page(page);
	}

	mutex_lock(&map->lock);
	list_for_each_entry(view, &map->views, link)
		unmap_mapping_range(view->space, first << PAGE_SHIFT,
				    (last + 1 - first) << PAGE_SHIFT, false);
	mutex_unlock(&map->lock);
}

void epaper_fbmap_init(struct epaper_fbmap *map, struct fb_info *info,
		       void (*touch)(struct fb_info *info, unsigned long offset,
				     unsigned long size))
{
	map->info = info;
	map->touch = touch;
	mutex_init(&map->lock);
	INIT_LIST_HEAD(&map->views);
}
