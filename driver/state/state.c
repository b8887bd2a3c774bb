// SPDX-License-Identifier: GPL-2.0
/*
 * The wanted state's starting values, and the plain settings. Nothing can be read back from a
 * panel, and it may start with its owner's stored contrast or with a relay closed. So a setting is
 * left alone until somebody sets it.
 */

#include "../mtxorb.h"

void mtxorb_state_init(struct mtxorb *mo)
{
	struct mtxorb_settings *settings = &mo->settings;
	enum mtxorb_setting setting;

	mutex_init(&mo->display.write_lock);
	mutex_init(&mo->display.lock);
	init_waitqueue_head(&mo->display.restacked);
	init_waitqueue_head(&mo->display.key_wait);
	INIT_LIST_HEAD(&mo->display.stack);
	INIT_LIST_HEAD(&mo->display.readers);
	mo->display.keep_startup = mo->config.keep_screen;
	spin_lock_init(&settings->lock);
	for (setting = 0; setting < MTXORB_SETTINGS; setting++)
		INIT_LIST_HEAD(&settings->loans[setting]);
	settings->set = BIT(MTXORB_SETTING_MODES) | BIT(MTXORB_SETTING_BACKLIGHT);
	settings->contrast = MTXORB_DEFAULT_CONTRAST;
	settings->debounce = MTXORB_DEFAULT_DEBOUNCE;
	memset(settings->colour, MTXORB_DEFAULT_LEVEL, sizeof(settings->colour));
}

/* Returns as mtxorb_model_configure(). No interface is registered yet, so this needs no lock. */
int mtxorb_set_model(struct mtxorb *mo, const struct mtxorb_model *model)
{
	int ret = mtxorb_model_configure(&mo->own_model, model, &mo->config.options);

	if (ret)
		return ret;

	mo->model = &mo->own_model;
	mtxorb_screen_init(&mo->display.screen, mo->model);
	if (mo->config.rom >= 0)
		mo->display.screen.rom = mo->config.rom;
	mo->settings.polarity = mo->config.polarity >= 0 ? mo->config.polarity : model->polarity;

	return 0;
}

void mtxorb_borrower_init(struct mtxorb_borrower *borrower)
{
	enum mtxorb_setting setting;

	mutex_init(&borrower->write_lock);
	INIT_LIST_HEAD(&borrower->node);
	for (setting = 0; setting < MTXORB_SETTINGS; setting++)
		INIT_LIST_HEAD(&borrower->loans[setting].node);
}

/* Call this after setting a value. The value is sent if it is the first one, or if it @differs. */
void mtxorb_setting_changed(struct mtxorb *mo, enum mtxorb_setting setting, bool differs)
{
	lockdep_assert_held(&mo->settings.lock);

	if (!__test_and_set_bit(setting, &mo->settings.set) || differs)
		__set_bit(setting, &mo->settings.dirty);
	mtxorb_notify(mo, MTXORB_EVENT_SETTING, setting);
}

static void mtxorb_set(struct mtxorb *mo, enum mtxorb_setting setting, u8 *wanted, const u8 *value,
		       size_t size)
{
	unsigned long flags;
	bool differs;

	spin_lock_irqsave(&mo->settings.lock, flags);
	differs = memcmp(wanted, value, size);
	memcpy(wanted, value, size);
	mtxorb_setting_changed(mo, setting, differs);
	spin_unlock_irqrestore(&mo->settings.lock, flags);
}

void mtxorb_set_contrast(struct mtxorb *mo, u8 contrast)
{
	mtxorb_set(mo, MTXORB_SETTING_CONTRAST, &mo->settings.contrast, &contrast, 1);
}

void mtxorb_set_debounce(struct mtxorb *mo, u8 steps)
{
	mtxorb_set(mo, MTXORB_SETTING_DEBOUNCE, &mo->settings.debounce, &steps, 1);
}

void mtxorb_set_colour(struct mtxorb *mo, const u8 *rgb)
{
	mtxorb_set(mo, MTXORB_SETTING_COLOUR, mo->settings.colour, rgb,
		   sizeof(mo->settings.colour));
}
