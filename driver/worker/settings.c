// SPDX-License-Identifier: GPL-2.0
/* Turns the wanted settings into commands. Each put function returns the end of what it wrote. */

#include "../mtxorb.h"

/* The longest setting is MTXORB_SETTING_MODES, which is three commands. */
#define SETTING_MAX	8

static u8 *mtxorb_put_opcode(u8 *next, u8 opcode)
{
	*next++ = MTXORB_PREFIX;
	*next++ = opcode;

	return next;
}

static u8 *mtxorb_put_value(u8 *next, u8 opcode, u8 value)
{
	next = mtxorb_put_opcode(next, opcode);
	*next++ = value;

	return next;
}

/* Like mtxorb_put_value(), for a value that a user has chosen */
static u8 *mtxorb_put_translated(const struct mtxorb *mo, u8 *next, u8 opcode, u8 value)
{
	size_t length = mtxorb_put_value(next, opcode, value) - next;

	return next + mtxorb_command_translate(mo->model, next, length);
}

static u8 *mtxorb_put_backlight(struct mtxorb *mo, u8 *next)
{
	struct mtxorb_settings *settings = &mo->settings;
	const struct mtxorb_light *light = &settings->lights[MTXORB_BACKLIGHT];
	u8 level = mtxorb_backlight_in_effect(settings);

	/* Switching the display's backlight may also switch the keypad's light. */
	settings->dirty |= settings->set & BIT(MTXORB_SETTING_KEYPAD_LIGHT);

	/*
	 * After "backlight off", some firmware stays dark until it has had both "set brightness"
	 * and "backlight on". From then on the panel's stored brightness cannot be kept.
	 */
	mo->update.darkened |= !level;
	if ((light->level_set || (level && mo->update.darkened)) &&
	    mtxorb_has(mo, MTXORB_HAS_BRIGHTNESS))
		next = mtxorb_put_translated(mo, next, MTXORB_OP_BRIGHTNESS, level);

	return level ? mtxorb_put_value(next, MTXORB_OP_BACKLIGHT_ON, 0) :
		       mtxorb_put_opcode(next, MTXORB_OP_BACKLIGHT_OFF);
}

static u8 *mtxorb_put_keypad_light(const struct mtxorb *mo, u8 *next)
{
	const struct mtxorb_settings *settings = &mo->settings;
	u8 level = mtxorb_light_level(&settings->lights[MTXORB_KEYPAD_LIGHT]);

	/* A brightness of 0 keeps the keypad dark even when "backlight on" switches it on. */
	next = mtxorb_put_translated(mo, next, MTXORB_OP_KEYPAD_BRIGHTNESS, level);
	if (!level)
		return mtxorb_put_opcode(next, MTXORB_OP_KEYPAD_LIGHT_OFF);

	/* According to the manuals, the keypad stays lit for the time given by "backlight on". */
	return mtxorb_backlight_in_effect(settings) ?
	       mtxorb_put_value(next, MTXORB_OP_BACKLIGHT_ON, 0) : next;
}

/* Firmware that has the LED command might not drive the LEDs from the outputs. */
static u8 *mtxorb_put_indicator(const struct mtxorb *mo, unsigned int number, u8 *next)
{
	const struct mtxorb_settings *settings = &mo->settings;

	if (!mtxorb_has(mo, MTXORB_HAS_LED_COMMAND))
		return mtxorb_put_output(mo, 2 * number + 1,
					 mtxorb_put_output(mo, 2 * number, next));

	next = mtxorb_put_value(next, MTXORB_OP_LED, number);
	*next++ = mtxorb_indicator_in_effect(settings, number);

	return next;
}

static u8 *mtxorb_put_setting(struct mtxorb *mo, enum mtxorb_setting setting, u8 *next)
{
	struct mtxorb_settings *settings = &mo->settings;
	u8 key_mode = mo->port.i2c ? MTXORB_OP_HOLD_KEYS : MTXORB_OP_SEND_KEYS;

	switch (setting) {
	case MTXORB_SETTING_MODES:
		next = mtxorb_put_opcode(next, MTXORB_OP_WRAP_ON);
		if (mtxorb_has(mo, MTXORB_HAS_KEYPAD))
			next = mtxorb_put_opcode(next, key_mode);
		if (mtxorb_has(mo, MTXORB_HAS_KEY_RELEASE))
			next = mtxorb_put_value(next, MTXORB_OP_REPEAT_MODE, MTXORB_REPEAT_HOLD);
		return next;
	case MTXORB_SETTING_CONTRAST:
		return mtxorb_put_translated(mo, next, MTXORB_OP_CONTRAST, settings->contrast);
	case MTXORB_SETTING_DEBOUNCE:
		return mtxorb_put_translated(mo, next, MTXORB_OP_DEBOUNCE, settings->debounce);
	case MTXORB_SETTING_COLOUR:
		memcpy(mtxorb_put_opcode(next, MTXORB_OP_COLOUR), settings->colour,
		       sizeof(settings->colour));
		return next + mtxorb_command_translate(mo->model, next,
						       2 + sizeof(settings->colour));
	case MTXORB_SETTING_BACKLIGHT:
		return mtxorb_put_backlight(mo, next);
	case MTXORB_SETTING_KEYPAD_LIGHT:
		return mtxorb_put_keypad_light(mo, next);
	default:
		if (setting < MTXORB_SETTING_INDICATOR)
			return mtxorb_put_output(mo, setting - MTXORB_SETTING_OUTPUT, next);
		return mtxorb_put_indicator(mo, setting - MTXORB_SETTING_INDICATOR, next);
	}
}

/*
 * Sends those of the settings in the mask @which that have changed. Outputs and LEDs are rechecked
 * after any setting of another kind.
 */
int mtxorb_settings_send(struct mtxorb *mo, unsigned long which)
{
	struct mtxorb_settings *settings = &mo->settings;
	unsigned long done = 0, todo;
	enum mtxorb_setting setting;
	u8 bytes[SETTING_MAX], *end;
	int ret = 0;

	mtxorb_assert_worker(mo);
	while (!ret && !mtxorb_data_locked(mo, MTXORB_LOCK_COMMAND)) {
		spin_lock_irq(&settings->lock);
		todo = settings->dirty & which & ~done;
		if (!todo) {
			spin_unlock_irq(&settings->lock);
			break;
		}
		setting = __ffs(todo);
		__clear_bit(setting, &settings->dirty);
		end = mtxorb_put_setting(mo, setting, bytes);
		spin_unlock_irq(&settings->lock);

		__set_bit(setting, &done);
		if (setting >= MTXORB_SETTING_MODES)
			done &= ~GENMASK(MTXORB_SETTING_MODES - 1, 0);
		ret = mtxorb_send_no_reply(mo, bytes, end - bytes, 0);
		mo->link.may_lose_number = setting < MTXORB_SETTING_MODES;
	}

	return ret;
}
