// SPDX-License-Identifier: GPL-2.0
/*
 * The display's backlight and the keypad's. The sysfs attributes, the LED class devices and the
 * escapes all change the same state.
 *
 * The panel has a timeout of its own and can light up on a key press, but the driver does both
 * itself. The panel's auto-backlight command always writes the EEPROM, and each refresh would
 * restart the panel's timer.
 */

#include "../mtxorb.h"

/* A flash lasts as long as it does in the kernel's charlcd. */
#define FLASH_JIFFIES	(4 * HZ)

u8 mtxorb_light_level(const struct mtxorb_light *light)
{
	return light->on && !light->asleep ? light->level : 0;
}

/* Returns the level that the backlight has, given its loans. */
u8 mtxorb_backlight_in_effect(const struct mtxorb_settings *settings)
{
	const struct mtxorb_loan *loan = mtxorb_top_loan(settings, MTXORB_SETTING_BACKLIGHT);
	const struct mtxorb_light *light = &settings->lights[MTXORB_BACKLIGHT];

	if (!loan)
		return mtxorb_light_level(light);

	return loan->value ? light->level : 0;
}

u8 mtxorb_light_get(struct mtxorb *mo, enum mtxorb_light_id id)
{
	unsigned long flags;
	u8 level;

	spin_lock_irqsave(&mo->settings.lock, flags);
	level = mtxorb_light_level(&mo->settings.lights[id]);
	spin_unlock_irqrestore(&mo->settings.lock, flags);

	return level;
}

static void mtxorb_light_assign(struct mtxorb *mo, enum mtxorb_light_id id, struct mtxorb_light to)
{
	struct mtxorb_light *light = &mo->settings.lights[id];
	bool differs = mtxorb_light_level(&to) != mtxorb_light_level(light) ||
		       to.level_set != light->level_set;

	*light = to;
	mtxorb_setting_changed(mo, MTXORB_SETTING_BACKLIGHT + id, differs);
}

/* Sends the lights in the mask @which to sleep, or wakes them. Returns true if that was visible. */
static bool mtxorb_lights_sleep(struct mtxorb *mo, unsigned int which, bool asleep)
{
	struct mtxorb_settings *settings = &mo->settings;
	enum mtxorb_light_id id;
	bool changed = false;

	if (!mtxorb_has(mo, MTXORB_HAS_KEYPAD_LIGHT))
		which &= BIT(MTXORB_BACKLIGHT);

	for (id = 0; id < MTXORB_LIGHTS; id++) {
		struct mtxorb_light light = settings->lights[id];

		if ((which & BIT(id)) && light.asleep != asleep) {
			light.asleep = asleep;
			mtxorb_light_assign(mo, id, light);
			changed |= light.on;
		}
	}

	if (!asleep && settings->timeout_s)
		mod_delayed_work(mo->worker, &settings->sleep, settings->timeout_s * HZ);

	return changed;
}

static void mtxorb_light_switch(struct mtxorb *mo, enum mtxorb_light_id id, bool on)
{
	struct mtxorb_light light = mo->settings.lights[id];

	if (id == MTXORB_BACKLIGHT)
		mo->settings.flashing = false;
	light.on = on;
	mtxorb_light_assign(mo, id, light);
	if (on)
		mtxorb_lights_sleep(mo, id == MTXORB_BACKLIGHT ? ~0U : BIT(id), false);
}

/* A @level of 0 switches the light off. The previous level returns when it is switched on. */
void mtxorb_light_set(struct mtxorb *mo, enum mtxorb_light_id id, u8 level)
{
	struct mtxorb_light light;
	unsigned long flags;

	spin_lock_irqsave(&mo->settings.lock, flags);
	light = mo->settings.lights[id];
	light.level = level ?: light.level;
	light.level_set = true;
	mtxorb_light_assign(mo, id, light);
	mtxorb_light_switch(mo, id, level);
	if (id == MTXORB_BACKLIGHT)
		mtxorb_notify(mo, MTXORB_EVENT_BACKLIGHT, 0);
	spin_unlock_irqrestore(&mo->settings.lock, flags);
}

void mtxorb_light_request(struct mtxorb *mo, enum mtxorb_light_request request)
{
	struct mtxorb_settings *settings = &mo->settings;
	bool flash;

	spin_lock_irq(&settings->lock);
	flash = request == MTXORB_LIGHT_FLASH &&
		(settings->flashing || !settings->lights[MTXORB_BACKLIGHT].on);
	mtxorb_light_switch(mo, MTXORB_BACKLIGHT, request != MTXORB_LIGHT_OFF);
	settings->flashing = flash;
	if (flash)
		mod_delayed_work(mo->worker, &settings->flash, FLASH_JIFFIES);
	else
		mtxorb_notify(mo, MTXORB_EVENT_BACKLIGHT, 0);
	spin_unlock_irq(&settings->lock);
}

/* Sends no MTXORB_EVENT_BACKLIGHT. This is for a caller that times its own flashes. */
void mtxorb_backlight_switch_quietly(struct mtxorb *mo, bool on)
{
	spin_lock_irq(&mo->settings.lock);
	mtxorb_light_switch(mo, MTXORB_BACKLIGHT, on);
	spin_unlock_irq(&mo->settings.lock);
}

static void mtxorb_flash_over(struct work_struct *work)
{
	struct mtxorb *mo = container_of(work, struct mtxorb, settings.flash.work);

	spin_lock_irq(&mo->settings.lock);
	if (mo->settings.flashing)
		mtxorb_light_switch(mo, MTXORB_BACKLIGHT, false);
	spin_unlock_irq(&mo->settings.lock);
}

static void mtxorb_timeout_over(struct work_struct *work)
{
	struct mtxorb *mo = container_of(work, struct mtxorb, settings.sleep.work);

	spin_lock_irq(&mo->settings.lock);
	if (mo->settings.timeout_s && mtxorb_lights_sleep(mo, ~0U, true))
		mtxorb_notify(mo, MTXORB_EVENT_BACKLIGHT, 0);
	spin_unlock_irq(&mo->settings.lock);
}

/*
 * Programs send "backlight on" with 0 minutes merely to switch the light on. So that command ends
 * only a timeout that the same command has set, and leaves the administrator's alone.
 */
void mtxorb_lights_set_timeout(struct mtxorb *mo, unsigned int seconds, bool by_command)
{
	spin_lock_irq(&mo->settings.lock);
	if (seconds || !by_command || mo->settings.timeout_by_command) {
		mo->settings.timeout_s = seconds;
		mo->settings.timeout_by_command = by_command;
	}
	if (mtxorb_lights_sleep(mo, ~0U, false))
		mtxorb_notify(mo, MTXORB_EVENT_BACKLIGHT, 0);
	spin_unlock_irq(&mo->settings.lock);
}

/* Starts the timeout anew for a dialog, unless the keys light the display anyway. */
void mtxorb_lights_wake(struct mtxorb *mo)
{
	spin_lock_irq(&mo->settings.lock);
	if (!(mo->settings.auto_backlight & MTXORB_AUTO_DISPLAY) &&
	    mtxorb_lights_sleep(mo, ~0U, false))
		mtxorb_notify(mo, MTXORB_EVENT_BACKLIGHT, 0);
	spin_unlock_irq(&mo->settings.lock);
}

/* @mode is a mask of MTXORB_AUTO_*. */
void mtxorb_lights_set_auto(struct mtxorb *mo, u8 mode)
{
	spin_lock_irq(&mo->settings.lock);
	mo->settings.auto_backlight = mode;
	spin_unlock_irq(&mo->settings.lock);
}

/* Returns true if the key press has only lit the panel, and must not be reported. */
bool mtxorb_lights_key_pressed(struct mtxorb *mo)
{
	static const u8 bits[MTXORB_LIGHTS] = {
		[MTXORB_BACKLIGHT] = MTXORB_AUTO_DISPLAY,
		[MTXORB_KEYPAD_LIGHT] = MTXORB_AUTO_KEYPAD,
	};
	struct mtxorb_settings *settings = &mo->settings;
	enum mtxorb_light_id id;
	bool lit = false;

	spin_lock_irq(&settings->lock);
	for (id = 0; id < MTXORB_LIGHTS; id++) {
		struct mtxorb_light light = settings->lights[id];

		if (!(settings->auto_backlight & bits[id]) ||
		    (id == MTXORB_KEYPAD_LIGHT && !mtxorb_has(mo, MTXORB_HAS_KEYPAD_LIGHT)))
			continue;

		if (!mtxorb_light_level(&light)) {
			light.on = true;
			light.asleep = false;
			mtxorb_light_assign(mo, id, light);
			mtxorb_notify(mo, MTXORB_EVENT_BACKLIGHT, 0);
			lit = true;
		}
		mtxorb_lights_sleep(mo, BIT(id), false);
	}
	/* A loan decides whether the backlight is on, so then this key has not lit the screen. */
	lit = lit && (settings->auto_backlight & MTXORB_AUTO_OMIT_KEY) &&
	      !mtxorb_top_loan(settings, MTXORB_SETTING_BACKLIGHT);
	spin_unlock_irq(&settings->lock);

	return lit;
}

void mtxorb_lights_init(struct mtxorb *mo)
{
	enum mtxorb_light_id id;

	for (id = 0; id < MTXORB_LIGHTS; id++) {
		mo->settings.lights[id].level = MTXORB_DEFAULT_LEVEL;
		mo->settings.lights[id].on = true;
	}
	INIT_DELAYED_WORK(&mo->settings.sleep, mtxorb_timeout_over);
	INIT_DELAYED_WORK(&mo->settings.flash, mtxorb_flash_over);
}
