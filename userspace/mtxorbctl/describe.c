// SPDX-License-Identifier: GPL-2.0
/* Describes the panel's model and location, as JSON or in one line. */

#include "ctl.h"

/* Unless the panel has been @identified, its model may be unknown, and no details are given. */
json_object *describe_json(bool identified)
{
	const struct mtxorb_model *model = panel.model;
	const struct mtxorb_port *port = &panel.port;
	unsigned int place = port->speed_or_address;
	json_object *all = json_of("model", json_text(model ? model->name : NULL), "firmware",
				   json_format("%x.%x", port->id.firmware >> 4,
					       port->id.firmware & 0xf), NULL);
	const char *screens = panel_get(&panel, "screens");

	if (identified && model) {
		bool has_leds = panel_has(&panel, MTXORB_HAS_INDICATORS);

		json_object_object_add(all, "columns", json_number(model->columns));
		json_object_object_add(all, "rows", json_number(model->rows));
		json_object_object_add(all, "rom", json_text(mtxorb_rom_names[panel.rom]));
		json_object_object_add(all, "gpos", json_number(model->gpos));
		json_object_object_add(all, "leds", json_number(has_leds ? MTXORB_INDICATORS : 0));
	}
	json_object_object_add(all, "port", json_text(panel.port_name));
	json_object_object_add(all, "speed", port->i2c ? NULL : json_number(place));
	json_object_object_add(all, "address", port->i2c ? json_format("0x%02x", place) : NULL);
	json_object_object_add(all, "device", json_text(*panel.node ? panel.node : NULL));
	json_object_object_add(all, "online", json_bool(!panel.offline));
	if (identified)
		json_object_object_add(all, "screens",
				       screens ? json_number(strtol(screens, NULL, 10)) : NULL);

	return all;
}

void describe_line(void)
{
	if (*panel.node)
		printf("%s: ", panel.node);
	if (panel.model)
		fputs(panel.model->name, stdout);
	else
		printf("unknown type 0x%02x", panel.port.id.type);
	printf(", firmware %x.%x, on %s%s\n", panel.port.id.firmware >> 4,
	       panel.port.id.firmware & 0xf, panel_location(&panel),
	       panel.offline ? ", not answering" : "");
}
