// SPDX-License-Identifier: GPL-2.0
/*
 * Finds out whether another node of the device tree uses a panel's outputs. The driver core's
 * device links cannot tell, because it may move them to an ancestor of the panel's node.
 */

#include <linux/of.h>
#include <linux/string.h>

#include "core.h"

/* A line number that equals the phandle also matches, which only makes the probe wait longer. */
static bool mtxorb_names_gpio_of(const struct property *property, phandle provider)
{
	const __be32 *cells = property->value;
	unsigned int i;

	if (!strstr(property->name, "gpio"))
		return false;

	for (i = 0; i < property->length / sizeof(*cells); i++)
		if (be32_to_cpu(cells[i]) == provider)
			return true;

	return false;
}

bool mtxorb_outputs_have_consumers(struct device *dev)
{
	phandle provider = dev->of_node ? dev->of_node->phandle : 0;
	struct device_node *node = NULL;
	struct property *property;

	while (provider && (node = of_find_all_nodes(node))) {
		for_each_property_of_node(node, property) {
			if (mtxorb_names_gpio_of(property, provider)) {
				of_node_put(node);
				return true;
			}
		}
	}

	return false;
}
