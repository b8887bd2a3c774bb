// SPDX-License-Identifier: GPL-2.0
/* The contents of the EEPROM when the panel leaves the factory. */
#include <string.h>

#include "internal.h"

/* The names are part of the EEPROM file's format. */
const struct emu_setting_info emu_settings[EMU_SETTINGS] = {
	[EMU_SPEED] = { "speed", 19200, EMU_MIN_SPEED, EMU_MAX_SPEED },
	[EMU_ADDRESS] = { "address", 0x28, 0, 0x7f },
	[EMU_SERIAL] = { "protocol", 1, 0, 1 },
	[EMU_SCROLL] = { "scroll", 1, 0, 1 },
	[EMU_WRAP] = { "wrap", 1, 0, 1 },
	[EMU_UNDERLINE] = { "underline", 0, 0, 1 },
	[EMU_BLOCK] = { "block", 0, 0, 1 },
	[EMU_AUTOTRANSMIT] = { "autotransmit", 1, 0, 1 },
	[EMU_REPEAT] = { "repeat", EMU_TYPEMATIC, 0, EMU_NO_REPEAT },
	[EMU_DEBOUNCE] = { "debounce", 8, 0, 255 },
	[EMU_BACKLIGHT] = { "backlight", 1, 0, 1 },
	[EMU_BACKLIGHT_MINUTES] = { "backlight_minutes", 0, 0, 255 },
	[EMU_BRIGHTNESS] = { "brightness", 255, 0, 255 },
	[EMU_CONTRAST] = { "contrast", 128, 0, 255 },
	[EMU_RED] = { "red", 255, 0, 255 },
	[EMU_GREEN] = { "green", 255, 0, 255 },
	[EMU_BLUE] = { "blue", 255, 0, 255 },
	[EMU_KEYPAD_BRIGHTNESS] = { "keypad_brightness", 255, 0, 255 },
	[EMU_AUTO_BACKLIGHT] = { "auto_backlight", 0, 0, 11 },
	[EMU_REMEMBER] = { "remember", 0, 0, 1 },
	[EMU_DATA_LOCK] = { "lock", 0, 0, EMU_DATA_LOCK_ALL },
	[EMU_OUTPUT1] = { "gpo1", 0, 0, 1 },
	[EMU_OUTPUT1 + 1] = { "gpo2", 0, 0, 1 },
	[EMU_OUTPUT1 + 2] = { "gpo3", 0, 0, 1 },
	[EMU_OUTPUT1 + 3] = { "gpo4", 0, 0, 1 },
	[EMU_OUTPUT1 + 4] = { "gpo5", 0, 0, 1 },
	[EMU_OUTPUT1 + 5] = { "gpo6", 0, 0, 1 },
	[EMU_LED1] = { "led1", 0, 0, EMU_LED_YELLOW },
	[EMU_LED1 + 1] = { "led2", 0, 0, EMU_LED_YELLOW },
	[EMU_LED1 + 2] = { "led3", 0, 0, EMU_LED_YELLOW },
};

static void centre(uint8_t *row, size_t columns, const char *text)
{
	size_t length = strnlen(text, columns);

	memcpy(row + (columns - length) / 2, text, length);
}

uint32_t emu_factory_setting(const struct emu_model *model, enum emu_setting setting)
{
	bool backpack = model->features & EMU_BACKPACK;

	if (setting == EMU_WRAP && (model->features & EMU_FACTORY_WRAP_OFF))
		return 0;
	if (backpack && setting == EMU_SPEED)
		return 9600;
	/* The backpack has no I2C port, and no panel answers at address 0. */
	if (backpack && setting == EMU_ADDRESS)
		return 0;
	return emu_settings[setting].factory;
}

void emu_eeprom_factory(struct emu_eeprom *eeprom, const struct emu_model *model)
{
	uint8_t *row = &eeprom->screen[(model->rows / 2 - 1) * model->columns];

	memset(eeprom, 0, sizeof(*eeprom));
	for (int i = 0; i < EMU_SETTINGS; i++)
		eeprom->setting[i] = emu_factory_setting(model, i);

	eeprom->columns = model->columns;
	eeprom->rows = model->rows;
	memset(eeprom->screen, ' ', sizeof(eeprom->screen));
	if (!(model->features & EMU_ANY_SIZE)) {
		centre(row, model->columns, "Matrix Orbital");
		centre(row + model->columns, model->columns, model->name);
	}

	emu_builtin_glyphs(EMU_BUILTIN_HBAR, eeprom->bank[EMU_BANK_HBAR]);
	emu_builtin_glyphs(EMU_BUILTIN_VBAR_WIDE, eeprom->bank[EMU_BANK_VBAR]);
	emu_builtin_glyphs(EMU_BUILTIN_MEDIUM, eeprom->bank[EMU_BANK_MEDIUM]);
	emu_builtin_glyphs(EMU_BUILTIN_LARGE, eeprom->bank[EMU_BANK_LARGE]);

	for (int i = 0; i < EMU_KEYS; i++) {
		eeprom->key_down[i] = 'A' + i;
		eeprom->key_up[i] = 'a' + i;
	}
}
