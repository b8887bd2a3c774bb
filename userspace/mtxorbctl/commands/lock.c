// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl lock */

#include "commands.h"

static const char *store_flag;

u8 lock_parse(const char *words)
{
	static const char * const names[] = { "address", "setting", "command", "display", "none" };
	static const u8 bits[ARRAY_SIZE(names)] = {
		MTXORB_LOCK_ADDRESS, MTXORB_LOCK_SETTING, MTXORB_LOCK_COMMAND, MTXORB_LOCK_DISPLAY,
	};
	char word[32];
	u8 locks = 0;

	do {
		words = split(words + strspn(words, " \t"), ", \t", word, sizeof(word));
		locks |= bits[must(parse_choice("lock", word, names, ARRAY_SIZE(names)))];
	} while (words);

	return locks;
}

struct mtxorb_message lock_message(u8 locks, bool store)
{
	return message_of(store ? MTXORB_OP_STORE_LOCK : MTXORB_OP_LOCK,
			  BYTES(MTXORB_LOCK_KEY_1, MTXORB_LOCK_KEY_2, locks));
}

static void run(char **args)
{
	u8 locks = 0;

	for (; *args; args++)
		locks |= lock_parse(*args);
	batch_push("the lock", lock_message(locks, store_flag));
}

const struct command lock_command = {
	"lock", "WHAT...", "set data locks: any of address, setting, command and display", 1, ANY,
	{ { "store", NULL, &store_flag, "store the data locks, to survive a power cycle" } },
	.run = run,
};
