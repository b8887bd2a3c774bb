// SPDX-License-Identifier: GPL-2.0
/* Parses the list of facts that the status pages show. */

#include "config.h"

/* Parses NAME or NAME:SOURCE. */
static int parse_fact(char *word, struct fact *fact)
{
	static const char * const names[FACTS] = {
		"host", "address", "load", "disk", "temperature", "uptime", "memory", "disks",
		"clock", "network",
	};
	char *source = word;
	const char *name = strsep(&source, ":");
	int kind = parse_choice("pages", name, names, FACTS);

	*fact = (struct fact){ kind };
	if (kind < 0 || !source)
		return min(kind, 0);

	if (kind != FACT_ADDRESS && kind != FACT_DISK && kind != FACT_TEMPERATURE &&
	    kind != FACT_NETWORK)
		return refusal("pages: %s takes no source", name);
	if (!*source)
		return refusal("pages: give a source after '%s:'", name);
	if (kind == FACT_DISK && *source != '/')
		return refusal("pages: give a disk's whole path, as in disk:/home");
	memcpy(fact->source, source, strlen(source));

	return 0;
}

/* The facts are separated by blanks or commas. Returns their number. */
int parse_facts(const char *text, struct fact facts[MAX_FACTS])
{
	int count = 0, ret = 0;

	while (!ret && text) {
		char word[sizeof(facts->source)];

		if (strcspn(text, " \t,") >= sizeof(word))
			return refusal("pages: '%.60s' is too long", text);
		text = split(text, " \t,", word, sizeof(word));
		if (*word && count == MAX_FACTS)
			return refusal("pages: give at most %d names", MAX_FACTS);
		if (*word)
			ret = parse_fact(word, &facts[count++]);
	}

	return ret ?: count;
}
