// SPDX-License-Identifier: GPL-2.0
/* Parses the list of facts that the status pages show. */

#include "input.h"

/* Parses NAME or NAME:SOURCE. */
static void parse_fact(char *word, struct fact *fact)
{
	static const char * const names[FACTS] = {
		"host", "address", "load", "disk", "temperature", "uptime", "memory", "disks",
		"clock", "network",
	};
	char *source = word;
	const char *name = strsep(&source, ":");

	*fact = (struct fact){ parse_choice("pages", name, names, FACTS) };
	if (!source)
		return;

	if (fact->kind != FACT_ADDRESS && fact->kind != FACT_DISK &&
	    fact->kind != FACT_TEMPERATURE && fact->kind != FACT_NETWORK)
		refuse("pages: %s takes no source", name);
	if (!*source)
		refuse("pages: give a source after '%s:'", name);
	if (fact->kind == FACT_DISK && *source != '/')
		refuse("pages: give a disk's whole path, as in disk:/home");
	memcpy(fact->source, source, strlen(source));
}

/* The facts are separated by blanks or commas. Returns their number. */
unsigned int parse_facts(const char *text, struct fact facts[MAX_FACTS])
{
	unsigned int count = 0;

	while (text) {
		char word[sizeof(facts->source)];

		text = split(text, " \t,", word, sizeof(word));
		if (*word && count == MAX_FACTS)
			refuse("pages: give at most %d names", MAX_FACTS);
		if (*word)
			parse_fact(word, &facts[count++]);
	}

	return count;
}
