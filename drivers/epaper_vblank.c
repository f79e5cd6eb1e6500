// SPDX-License-Identifier: GPL-2.0-only

#include <linux/math64.h>

#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_managed.h>
#include <drm/drm_modes.h>
#include <drm/drm_vblank.h>

#include "epaper_vblank.h"

/* As the vblank core reckons it, which counts blanks by their timestamps. */
static u32 epaper_period_ns(const struct drm_display_mode *mode)
{
	return div_u64((u64)mode->htotal * mode->vtotal * NSEC_PER_MSEC, mode->clock);
}

static u32 epaper_ns_since_vblank(const struct drm_display_mode *mode, ktime_t now)
{
	u32 rest;

	div_u64_rem(ktime_to_ns(now), epaper_period_ns(mode), &rest);

	return rest;
}

ktime_t epaper_last_vblank(const struct drm_display_mode *mode)
{
	ktime_t now = ktime_get();

	return ktime_sub_ns(now, epaper_ns_since_vblank(mode, now));
}

/* Never too few, although the present jiffy is partly over. */
unsigned long epaper_jiffies_to_vblank(const struct drm_display_mode *mode)
{
	u32 ns = epaper_period_ns(mode) - epaper_ns_since_vblank(mode, ktime_get());

	return usecs_to_jiffies(DIV_ROUND_UP(ns, NSEC_PER_USEC)) + 1;
}

void epaper_vblank_start(struct epaper_vblank *vblank)
{
	queue_delayed_work(system_highpri_wq, &vblank->tick,
			   epaper_jiffies_to_vblank(vblank->mode));
}

static void epaper_vblank_tick(struct work_struct *work)
{
	struct epaper_vblank *vblank = container_of(work, struct epaper_vblank, tick.work);

	if (drm_crtc_handle_vblank(vblank->crtc))
		epaper_vblank_start(vblank);
}

/*
 * Sends a commit's event. Nothing can tear, so the wait for a blank only paces
 * a flip loop: after a whole frame without a flip, there is none.
 */
void epaper_vblank_complete(struct epaper_vblank *vblank, struct drm_crtc_state *state)
{
	struct drm_pending_vblank_event *event = state->event;
	struct drm_crtc *crtc = vblank->crtc;
	bool counted, paced = false;

	if (!event)
		return;

	state->event = NULL;
	counted = state->active && !drm_crtc_vblank_get(crtc);

	spin_lock_irq(&crtc->dev->event_lock);
	if (counted && state->plane_mask) {
		u64 now = drm_crtc_accurate_vblank_count(crtc);

		paced = now <= vblank->flipped + 1;
		vblank->flipped = now + paced;
	}
	if (paced)
		drm_crtc_arm_vblank_event(crtc, event);
	else
		drm_crtc_send_vblank_event(crtc, event);
	spin_unlock_irq(&crtc->dev->event_lock);

	if (counted && !paced)
		drm_crtc_vblank_put(crtc);
}

static void epaper_vblank_release(struct drm_device *drm, void *tick)
{
	cancel_delayed_work_sync(tick);
}

int epaper_vblank_init(struct epaper_vblank *vblank, struct drm_crtc *crtc,
		       const struct drm_display_mode *mode)
{
	struct drm_device *drm = crtc->dev;
	int ret;

	vblank->crtc = crtc;
	vblank->mode = mode;
	INIT_DELAYED_WORK(&vblank->tick, epaper_vblank_tick);

	drm->vblank_disable_immediate = true;
	ret = drm_vblank_init(drm, 1);
	if (ret)
		return ret;

	return drmm_add_action_or_reset(drm, epaper_vblank_release, &vblank->tick);
}
