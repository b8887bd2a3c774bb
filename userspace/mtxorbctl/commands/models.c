// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl models */

#include "commands.h"

static const char *json;

/* @fully is the word for a panel that has every level of brightness. */
static const char *dimming(unsigned int features, const char *fully)
{
	if (features & MTXORB_IS_VFD)
		return "4-step";

	return features & MTXORB_HAS_BRIGHTNESS ? fully : "on/off";
}

static void print_model(const struct mtxorb_model *model)
{
	unsigned int features = model->features;
	char size[16] = "--size", types[16] = "-";
	size_t length = 0;

	if (model->columns)
		snprintf(size, sizeof(size), "%ux%u", model->columns, model->rows);
	for (size_t i = 0; i < sizeof(model->types) && model->types[i]; i++)
		length += sprintf(types + length, "%s%02x", i ? "," : "", model->types[i]);

	printf("%-19s%-10s%-8s%-6s%-9u%-10s%-9s%s\n", model->name, types, size,
	       features & MTXORB_HAS_KEYPAD ? "yes" : "no", model->gpos,
	       features & MTXORB_HAS_CONTRAST ? "yes" : "no", dimming(features, "yes"),
	       features & MTXORB_IS_DOCUMENTED ? "full" : "partial");
}

static json_object *json_of_model(const struct mtxorb_model *model)
{
	json_object *types = json_object_new_array();
	unsigned int features = model->features;

	for (size_t i = 0; i < sizeof(model->types) && model->types[i]; i++)
		json_object_array_add(types, json_format("0x%02x", model->types[i]));

	return json_of("model", json_text(model->name), "types", types,
		       "columns", model->columns ? json_number(model->columns) : NULL,
		       "rows", model->columns ? json_number(model->rows) : NULL,
		       "keys", json_bool(!!(features & MTXORB_HAS_KEYPAD)),
		       "gpos", json_number(model->gpos),
		       "contrast", json_bool(!!(features & MTXORB_HAS_CONTRAST)),
		       "dimming", json_text(dimming(features, "full")),
		       "manual", json_text(features & MTXORB_IS_DOCUMENTED ? "full" : "partial"),
		       NULL);
}

static void run(char **args)
{
	if (json) {
		json_object *all = json_object_new_array();

		for (unsigned int i = 0; mtxorb_model_at(i); i++)
			json_object_array_add(all, json_of_model(mtxorb_model_at(i)));
		json_print(all);
		return;
	}

	puts("MODEL              TYPES     SIZE    KEYS  OUTPUTS  CONTRAST  DIMMING  MANUAL");
	for (unsigned int i = 0; mtxorb_model_at(i); i++)
		print_model(mtxorb_model_at(i));
}

const struct command models_command = {
	"models", "", "list the models, and what is known to work on each", 0, 0,
	{ { "json", NULL, &json, "print a JSON array" } },
	.run = run,
};
