// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl models */

#include <stdio.h>

#include "commands.h"
#include "json.h"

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

static void print_json(const struct mtxorb_model *model)
{
	unsigned int features = model->features;

	json_begin_object(NULL);
	json_string("model", model->name);
	json_begin_array("types");
	for (size_t i = 0; i < sizeof(model->types) && model->types[i]; i++)
		json_hex(NULL, model->types[i]);
	json_end_array();
	if (model->columns) {
		json_number("columns", "%u", model->columns);
		json_number("rows", "%u", model->rows);
	} else {
		json_null("columns");
		json_null("rows");
	}
	json_bool("keys", features & MTXORB_HAS_KEYPAD);
	json_number("gpos", "%u", model->gpos);
	json_bool("contrast", features & MTXORB_HAS_CONTRAST);
	json_string("dimming", dimming(features, "full"));
	json_string("manual", features & MTXORB_IS_DOCUMENTED ? "full" : "partial");
	json_end_object();
}

static void run(char **args)
{
	if (json) {
		json_begin_array(NULL);
		for (unsigned int i = 0; mtxorb_model_at(i); i++)
			print_json(mtxorb_model_at(i));
		json_end_array();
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
