// SPDX-License-Identifier: GPL-2.0-only

#include <linux/capability.h>
#include <linux/device.h>
#include <linux/slab.h>
#include <linux/sysfs.h>

#include "epaper_compat.h"
#include "epaper_drive.h"
#include "epaper_due.h"
#include "epaper_firmware.h"
#include "epaper_sysfs.h"
#include "epaper_worker.h"

#define EPAPER_GROUP			"epaper"
#define EPAPER_TEMPERATURE_LIFE_MS	3600000

static struct epaper_worker *to_worker(struct device *dev)
{
	return dev_get_drvdata(dev);
}

/**
 * struct epaper_setting - an int in struct epaper_settings
 * @attr: its file
 * @offset: of the int
 * @words: the names of its values, or NULL for a number
 * @min: least value
 * @max: greatest value
 * @has_auto: "auto" stands for EPAPER_NO_TEMPERATURE
 * @apply: may refuse the new value, or act on it; runs under the lock
 */
struct epaper_setting {
	struct device_attribute attr;
	size_t offset;
	const char * const *words;
	int min, max;
	bool has_auto;
	int (*apply)(struct epaper_worker *worker, int value);
};

static int *epaper_setting_value(struct epaper_worker *worker, const struct epaper_setting *setting)
{
	return (void *)&worker->settings + setting->offset;
}

static ssize_t epaper_setting_show(struct device *dev, struct device_attribute *attr, char *text)
{
	const struct epaper_setting *setting = container_of(attr, struct epaper_setting, attr);
	struct epaper_worker *worker = to_worker(dev);
	int value;

	mutex_lock(&worker->lock);
	epaper_worker_outside_temperature(worker);
	value = *epaper_setting_value(worker, setting);
	mutex_unlock(&worker->lock);

	if (setting->words)
		return sysfs_emit(text, "%s\n", setting->words[value]);
	if (setting->has_auto && value == EPAPER_NO_TEMPERATURE)
		return sysfs_emit(text, "auto\n");

	return sysfs_emit(text, "%d\n", value);
}

static int epaper_setting_parse(const struct epaper_setting *setting, const char *text, int *value)
{
	int ret;

	if (setting->words) {
		*value = __sysfs_match_string(setting->words, setting->max + 1, text);
		return min(*value, 0);
	}
	if (setting->has_auto && sysfs_streq(text, "auto")) {
		*value = EPAPER_NO_TEMPERATURE;
		return 0;
	}

	ret = kstrtoint(text, 10, value);
	if (ret)
		return ret;

	return *value < setting->min || *value > setting->max ? -ERANGE : 0;
}

static ssize_t epaper_setting_store(struct device *dev, struct device_attribute *attr,
				    const char *text, size_t count)
{
	const struct epaper_setting *setting = container_of(attr, struct epaper_setting, attr);
	struct epaper_worker *worker = to_worker(dev);
	int value, ret;

	ret = epaper_setting_parse(setting, text, &value);
	if (ret)
		return ret;

	mutex_lock(&worker->lock);
	if (setting->apply)
		ret = setting->apply(worker, value);
	if (!ret) {
		*epaper_setting_value(worker, setting) = value;
		epaper_worker_kick(worker);
	}
	mutex_unlock(&worker->lock);

	return ret ?: count;
}

static int epaper_apply_mode(struct epaper_worker *worker, int mode)
{
	return mode == EPAPER_MODE_FAST && epaper_worker_fast_needs(worker) ? -EOPNOTSUPP : 0;
}

/* The next frame is converted whole, whatever its damage says. */
static int epaper_apply_conversion(struct epaper_worker *worker, int value)
{
	worker->wanted_is_stale = true;

	return 0;
}

static int epaper_apply_greys(struct epaper_worker *worker, int on)
{
	if (on && !(worker->board->panel->flags & EPAPER_PANEL_GREYS))
		return -EOPNOTSUPP;

	return epaper_apply_conversion(worker, on);
}

static int epaper_apply_quick_full(struct epaper_worker *worker, int on)
{
	return on && !worker->board->panel->drive->quick.script ? -EOPNOTSUPP : 0;
}

static int epaper_apply_temperature(struct epaper_worker *worker, int temperature)
{
	worker->temperature_expires = ktime_add_ms(ktime_get_boottime(),
						   EPAPER_TEMPERATURE_LIFE_MS);

	return 0;
}

static const char * const epaper_modes[] = { "auto", "full", "fast", "none" };
static const char * const epaper_accents[] = { "ink", "black" };
static const char * const epaper_dithers[] = { "ordered", "threshold" };
static const char * const epaper_switch[] = { "off", "on" };

#define EPAPER_SETTING(file, field, ...)						\
	static struct epaper_setting setting_##file = {					\
		.attr = __ATTR(file, 0644, epaper_setting_show, epaper_setting_store),	\
		.offset = offsetof(struct epaper_settings, field),			\
		__VA_ARGS__								\
	}

EPAPER_SETTING(mode, policy.mode, .words = epaper_modes, .max = EPAPER_MODE_FAST,
	       .apply = epaper_apply_mode);
EPAPER_SETTING(next_mode, next_mode, .words = epaper_modes, .max = EPAPER_MODE_NONE,
	       .apply = epaper_apply_mode);
EPAPER_SETTING(fast_limit, policy.fast_limit, .max = 1000000);
EPAPER_SETTING(full_percent, policy.full_percent, .max = 100);
EPAPER_SETTING(fast_min_celsius, policy.fast_min_celsius, .has_auto = true,
	       .min = EPAPER_MIN_CELSIUS, .max = EPAPER_MAX_CELSIUS);
EPAPER_SETTING(fast_max_celsius, policy.fast_max_celsius, .has_auto = true,
	       .min = EPAPER_MIN_CELSIUS, .max = EPAPER_MAX_CELSIUS);
EPAPER_SETTING(quick_full, policy.quick_full, .words = epaper_switch, .max = 1,
	       .apply = epaper_apply_quick_full);
EPAPER_SETTING(accent, accent_as_black, .words = epaper_accents, .max = 1,
	       .apply = epaper_apply_conversion);
EPAPER_SETTING(dither, threshold, .words = epaper_dithers, .max = 1,
	       .apply = epaper_apply_conversion);
EPAPER_SETTING(redraw_interval_s, redraw_interval_s, .max = 2000000);
EPAPER_SETTING(min_interval_ms, min_interval_ms, .max = EPAPER_DAY_MS);
EPAPER_SETTING(sleep_delay_ms, sleep_delay_ms, .max = EPAPER_DAY_MS);
EPAPER_SETTING(settle_ms, settle_ms, .max = EPAPER_MAX_SETTLE_MS);
EPAPER_SETTING(greys, greys, .words = epaper_switch, .max = 1, .apply = epaper_apply_greys);
EPAPER_SETTING(temperature, temperature, .has_auto = true, .min = EPAPER_MIN_CELSIUS * 1000,
	       .max = EPAPER_MAX_CELSIUS * 1000, .apply = epaper_apply_temperature);

static const char * const epaper_pigments[] = {
	"black", "white", "red", "yellow", "green", "blue", "orange"
};

/* Returns the index of the ink that @text names, or an error. */
static int epaper_parse_ink(const struct epaper_palette *palette, const char *text)
{
	int pigment = sysfs_match_string(epaper_pigments, text), ink;

	if (sysfs_streq(text, "accent"))
		return palette->count > EPAPER_INK_ACCENT ? EPAPER_INK_ACCENT : -EOPNOTSUPP;
	if (pigment < 0)
		return pigment;

	for (ink = 0; ink < palette->count; ink++) {
		if (palette->pigments[ink] == pigment)
			return ink;
	}

	return -EOPNOTSUPP;
}

static ssize_t border_show(struct device *dev, struct device_attribute *attr, char *text)
{
	struct epaper_worker *worker = to_worker(dev);
	const struct epaper_palette *palette = worker->board->panel->palette;
	int ink = READ_ONCE(worker->settings.policy.border);

	if (ink == EPAPER_INK_ACCENT && palette->count == 3)
		return sysfs_emit(text, "accent\n");

	return sysfs_emit(text, "%s\n", epaper_pigments[palette->pigments[ink]]);
}

static ssize_t border_store(struct device *dev, struct device_attribute *attr, const char *text,
			    size_t count)
{
	struct epaper_worker *worker = to_worker(dev);
	int ink = epaper_parse_ink(worker->board->panel->palette, text), ret = 0;

	if (ink < 0)
		return ink;

	mutex_lock(&worker->lock);
	if (!epaper_has_border(worker->board, worker->status.chip, ink)) {
		ret = -EOPNOTSUPP;
	} else if (ink != worker->settings.policy.border) {
		WRITE_ONCE(worker->settings.policy.border, ink);
		/* If there is no picture yet, the first one brings the border. */
		epaper_worker_redraw(worker);
	}
	mutex_unlock(&worker->lock);

	return ret ?: count;
}
static DEVICE_ATTR_RW(border);

static ssize_t picture_read(struct file *file, struct kobject *kobj, epaper_bin_attribute *attr,
			    char *inks, loff_t first, size_t count)
{
	return epaper_worker_read(to_worker(kobj_to_dev(kobj)), inks, min_t(loff_t, first, INT_MAX),
				  count);
}

/* Not for everyone to read, any more than /dev/fbN is. */
static epaper_bin_attribute epaper_picture = {
	.attr = { .name = "picture", .mode = 0440 },
	.read = picture_read,
};

static ssize_t waveform_show(struct device *dev, struct device_attribute *attr, char *text)
{
	struct epaper_worker *worker = to_worker(dev);
	ssize_t size;

	mutex_lock(&worker->lock);
	size = sysfs_emit(text, "%s\n", epaper_firmware_name(worker->firmware));
	mutex_unlock(&worker->lock);

	return size;
}

static ssize_t waveform_store(struct device *dev, struct device_attribute *attr, const char *text,
			      size_t count)
{
	char *name;
	int ret;

	/* A bad waveform can ruin the glass, so a lax udev rule is not enough. */
	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;

	name = kstrndup(text, count, GFP_KERNEL);
	if (!name)
		return -ENOMEM;

	ret = epaper_firmware_select(to_worker(dev), strim(name));
	kfree(name);

	return ret ?: count;
}
static DEVICE_ATTR_RW(waveform);

static ssize_t redraw_store(struct device *dev, struct device_attribute *attr, const char *text,
			    size_t count)
{
	struct epaper_worker *worker = to_worker(dev);
	int ret;

	if (!sysfs_streq(text, "1"))
		return -EINVAL;

	mutex_lock(&worker->lock);
	ret = epaper_worker_insist(worker);
	mutex_unlock(&worker->lock);

	return ret ?: count;
}
static DEVICE_ATTR_WO(redraw);

static ssize_t check_store(struct device *dev, struct device_attribute *attr, const char *text,
			   size_t count)
{
	if (!sysfs_streq(text, "1"))
		return -EINVAL;

	return epaper_worker_check(to_worker(dev)) ?: count;
}
static DEVICE_ATTR_WO(check);

/* A read-only file whose text is written under the worker's lock. */
struct epaper_fact {
	struct device_attribute attr;
	int (*print)(struct epaper_worker *worker, char *text);
};

static ssize_t epaper_fact_show(struct device *dev, struct device_attribute *attr, char *text)
{
	struct epaper_worker *worker = to_worker(dev);
	int size;

	mutex_lock(&worker->lock);
	size = container_of(attr, struct epaper_fact, attr)->print(worker, text);
	mutex_unlock(&worker->lock);

	return size;
}

static int epaper_print_word(char *text, const char *word)
{
	return sysfs_emit(text, "%s\n", word);
}

static int epaper_print_number(char *text, u64 number)
{
	return sysfs_emit(text, "%llu\n", number);
}

static int epaper_print_answer(char *text, const struct epaper_answer *answer)
{
	if (!answer->size)
		return epaper_print_word(text, "unknown");

	return sysfs_emit(text, "%*phN\n", answer->size, answer->bytes);
}

static int epaper_print_vcom(char *text, unsigned int mv)
{
	return mv ? sysfs_emit(text, "-%u\n", mv) : epaper_print_word(text, "unknown");
}

static int epaper_print_inks(char *text, const struct epaper_palette *palette)
{
	int ink, size = 0;

	for (ink = 0; ink < palette->count; ink++)
		size += sysfs_emit_at(text, size, "%s%c", epaper_pigments[palette->pigments[ink]],
				      ink + 1 < palette->count ? ' ' : '\n');

	return size;
}

/* Rounded up, so that 0 means that no failed frame waits. */
static u64 epaper_seconds_to_retry(const struct epaper_worker *worker)
{
	s64 ms = ktime_ms_delta(epaper_draw_due(worker), ktime_get_boottime());

	if (worker->status.state != EPAPER_STATE_ERROR || !epaper_frame_waits(worker))
		return 0;

	return DIV_ROUND_UP_ULL(max_t(s64, ms, 1), MSEC_PER_SEC);
}

static const char * const epaper_states[] = { "asleep", "idle", "waiting", "refreshing", "error" };
static const char * const epaper_faults[] = { "none", "busy-stuck", "no-panel", "bus" };
static const char * const epaper_kinds[] = { "none", "full", "window", "fast" };
static const char * const epaper_supplies[] = { "unknown", "ok", "low" };
static const char * const epaper_glasses[] = { "unknown", "ok", "broken" };
static const char * const epaper_needs[] = {
	"nothing", "option", "controller", "vcom", "impossible"
};

#define EPAPER_FACT(file, type, value)						\
	static int print_##file(struct epaper_worker *worker, char *text)	\
	{									\
		return epaper_print_##type(text, value);			\
	}									\
	static struct epaper_fact fact_##file = {				\
		.attr = __ATTR(file, 0444, epaper_fact_show, NULL),		\
		.print = print_##file,						\
	}

EPAPER_FACT(state, word, epaper_states[worker->status.state]);
EPAPER_FACT(frame_queued, number, worker->status.frame_queued);
EPAPER_FACT(frame_shown, number, worker->status.frame_shown);
EPAPER_FACT(frame_failed, number, worker->status.frame_failed);
EPAPER_FACT(error, word, epaper_faults[worker->status.error]);
EPAPER_FACT(error_count, number, worker->status.error_count);
EPAPER_FACT(spoilt_refreshes, number, worker->retry.spoilt);
EPAPER_FACT(retry_in_s, number, epaper_seconds_to_retry(worker));
EPAPER_FACT(busy_limit_ms, number, epaper_worker_limit_ms(worker));
EPAPER_FACT(last_refresh, word, epaper_kinds[worker->status.last_kind]);
EPAPER_FACT(last_busy_ms, number, worker->status.last_busy_ms);
EPAPER_FACT(full_count, number, worker->status.counts[EPAPER_KIND_FULL]);
EPAPER_FACT(window_count, number, worker->status.counts[EPAPER_KIND_WINDOW]);
EPAPER_FACT(fast_count, number, worker->status.counts[EPAPER_KIND_FAST]);
EPAPER_FACT(waveform_error, word, worker->firmware_error ?: "none");
EPAPER_FACT(panel, word, worker->board->panel->name);
EPAPER_FACT(controller, word, epaper_chip_name(worker->status.chip));
EPAPER_FACT(inks, inks, worker->board->panel->palette);
EPAPER_FACT(rotation, number, worker->board->mounting.rotation);
EPAPER_FACT(reads, word,
	    worker->board->read_refused ? "refused" : worker->board->can_read ? "yes" : "no");
EPAPER_FACT(fast_needs, word, epaper_needs[epaper_worker_fast_needs(worker)]);
EPAPER_FACT(chip_revision, answer, &worker->status.health.revision);
EPAPER_FACT(user_id, answer, &worker->status.health.user_id);
EPAPER_FACT(stored_vcom_mv, vcom, worker->status.health.vcom_mv);
EPAPER_FACT(supply, word, epaper_supplies[worker->status.health.supply]);
EPAPER_FACT(glass, word, epaper_glasses[worker->status.health.glass]);

static struct attribute *epaper_attributes[] = {
	&setting_mode.attr.attr,
	&setting_next_mode.attr.attr,
	&setting_fast_limit.attr.attr,
	&setting_full_percent.attr.attr,
	&setting_fast_min_celsius.attr.attr,
	&setting_fast_max_celsius.attr.attr,
	&setting_quick_full.attr.attr,
	&setting_accent.attr.attr,
	&setting_dither.attr.attr,
	&setting_redraw_interval_s.attr.attr,
	&setting_min_interval_ms.attr.attr,
	&setting_sleep_delay_ms.attr.attr,
	&setting_settle_ms.attr.attr,
	&setting_greys.attr.attr,
	&setting_temperature.attr.attr,
	&dev_attr_border.attr,
	&dev_attr_waveform.attr,
	&dev_attr_redraw.attr,
	&dev_attr_check.attr,
	&fact_state.attr.attr,
	&fact_frame_queued.attr.attr,
	&fact_frame_shown.attr.attr,
	&fact_frame_failed.attr.attr,
	&fact_error.attr.attr,
	&fact_error_count.attr.attr,
	&fact_spoilt_refreshes.attr.attr,
	&fact_retry_in_s.attr.attr,
	&fact_busy_limit_ms.attr.attr,
	&fact_last_refresh.attr.attr,
	&fact_last_busy_ms.attr.attr,
	&fact_full_count.attr.attr,
	&fact_window_count.attr.attr,
	&fact_fast_count.attr.attr,
	&fact_waveform_error.attr.attr,
	&fact_panel.attr.attr,
	&fact_controller.attr.attr,
	&fact_inks.attr.attr,
	&fact_rotation.attr.attr,
	&fact_reads.attr.attr,
	&fact_fast_needs.attr.attr,
	&fact_chip_revision.attr.attr,
	&fact_user_id.attr.attr,
	&fact_stored_vcom_mv.attr.attr,
	&fact_supply.attr.attr,
	&fact_glass.attr.attr,
	NULL
};

static epaper_bin_attribute *epaper_bin_attributes[] = { &epaper_picture, NULL };

static const struct attribute_group epaper_group = {
	.name = EPAPER_GROUP,
	.attrs = epaper_attributes,
	.bin_attrs = epaper_bin_attributes,
};

const struct attribute_group *epaper_groups[] = { &epaper_group, NULL };

/* Wakes whoever polls "state". */
void epaper_sysfs_notify(struct device *dev)
{
	sysfs_notify(&dev->kobj, EPAPER_GROUP, "state");
}
