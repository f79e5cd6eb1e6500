// SPDX-License-Identifier: GPL-2.0-only

#include <linux/ctype.h>
#include <linux/device.h>
#include <linux/firmware.h>
#include <linux/kref.h>
#include <linux/limits.h>
#include <linux/slab.h>

#include "epaper_firmware.h"
#include "epaper_worker.h"

/* Counted, because a refresh may still be using the file that a new one replaces. */
struct epaper_firmware {
	struct kref ref;
	char name[NAME_MAX + 1];
	struct epaper_waveform_set waveforms;
	u8 file[];
};

struct epaper_firmware *epaper_firmware_get(struct epaper_firmware *firmware)
{
	if (firmware)
		kref_get(&firmware->ref);

	return firmware;
}

static void epaper_firmware_free(struct kref *ref)
{
	kvfree(container_of(ref, struct epaper_firmware, ref));
}

void epaper_firmware_put(struct epaper_firmware *firmware)
{
	if (firmware)
		kref_put(&firmware->ref, epaper_firmware_free);
}

const char *epaper_firmware_name(const struct epaper_firmware *firmware)
{
	return firmware ? firmware->name : EPAPER_FACTORY_NAME;
}

const struct epaper_waveform_set *epaper_firmware_waveforms(const struct epaper_firmware *firmware)
{
	return firmware ? &firmware->waveforms : NULL;
}

/* Not every kernel's loader keeps a name inside its folders. */
static bool epaper_is_firmware_name(const char *name)
{
	const char *c;

	for (c = name; *c; c++)
		if (iscntrl(*c))
			return false;

	return c != name && c - name <= NAME_MAX && *name != '/' && !strstr(name, "..");
}

static struct epaper_firmware *epaper_firmware_parse(const char *name, const struct firmware *file,
						     const struct epaper_waveform_target *target,
						     const char **reason)
{
	struct epaper_firmware *firmware;

	if (file->size > EPAPER_WAVEFORM_MAX_SIZE) {
		*reason = "the file is too large to be a waveform";
		return ERR_PTR(-EINVAL);
	}

	firmware = kvzalloc(struct_size(firmware, file, file->size), GFP_KERNEL);
	if (!firmware) {
		*reason = "out of memory";
		return ERR_PTR(-ENOMEM);
	}

	kref_init(&firmware->ref);
	strscpy(firmware->name, name, sizeof(firmware->name));
	memcpy(firmware->file, file->data, file->size);

	*reason = epaper_waveform_parse(&firmware->waveforms, firmware->file, file->size, target);
	if (*reason) {
		epaper_firmware_put(firmware);
		return ERR_PTR(-EINVAL);
	}

	return firmware;
}

static struct epaper_firmware *epaper_firmware_load(struct device *dev, const char *name,
						    const struct epaper_waveform_target *target,
						    const char **reason)
{
	struct epaper_firmware *firmware;
	const struct firmware *file;
	int ret;

	if (!epaper_is_firmware_name(name)) {
		*reason = "not the name of a file under /lib/firmware";
		return ERR_PTR(-EINVAL);
	}
	if (target->chip == EPAPER_CHIP_UNKNOWN) {
		*reason = "the controller is unknown; declare it as uc8253 or uc8171c";
		return ERR_PTR(-EOPNOTSUPP);
	}

	ret = request_firmware_direct(&file, name, dev);
	if (ret) {
		*reason = "no readable file of that name under /lib/firmware";
		return ERR_PTR(ret);
	}

	firmware = epaper_firmware_parse(name, file, target, reason);
	release_firmware(file);

	return firmware;
}

/* Makes @name the waveforms of the next refresh. After a refusal the previous ones stay. */
int epaper_firmware_select(struct epaper_worker *worker, const char *name)
{
	struct epaper_firmware *firmware = NULL;
	struct epaper_waveform_target target;
	const char *reason = NULL;

	mutex_lock(&worker->lock);
	target = epaper_engine_target(worker->board, worker->status.chip);
	mutex_unlock(&worker->lock);

	if (strcmp(name, EPAPER_FACTORY_NAME))
		firmware = epaper_firmware_load(worker->dev, name, &target, &reason);

	mutex_lock(&worker->lock);
	worker->firmware_error = reason;
	if (!reason)
		swap(worker->firmware, firmware);
	mutex_unlock(&worker->lock);

	if (reason) {
		dev_warn_ratelimited(worker->dev, "waveform refused: %s\n", reason);
		return PTR_ERR(firmware);
	}
	epaper_firmware_put(firmware);

	return 0;
}
