// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl's files and raw bytes. The linker puts the __wrap_ functions in place of the real. */

#include <sanitizer/allocator_interface.h>
#include <setjmp.h>
#include <unistd.h>

#include "fuzz.h"
#include "mtxorbctl/commands/commands.h"
#include "mtxorbctl/menu/menu.h"

#define NAME	"/dev/null"

/* A first byte from this one on chooses a menu's file. */
#define MENUS	0xf0

static char *input;
static size_t input_size;
static bool is_printing;
static jmp_buf refused;
static struct item menu;

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
/* Whatever name a file gives, it gets itself. */
FILE *__wrap_fopen(const char *name, const char *mode)
{
	return fmemopen(input, input_size, "r");
}

void __wrap_exit(int status)
{
	/* The fuzzer itself ends through this function too. */
	if (!input)
		_exit(status);
	REQUIRE(status == EXIT_USAGE && *error_text());
	longjmp(refused, 1);
}

void __wrap_errx(int status, const char *format, ...)
{
	__wrap_exit(status);
}

void __wrap_warnx(const char *format, ...)
{
}

int __wrap_panel_open(struct panel *opened)
{
	return 0;
}

/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

static int check_message(struct panel *unused, struct mtxorb_message *message)
{
	REQUIRE(is_printing && !mtxorb_message_stores(message));
	for (const char *bad = "\376\b\n\f\r"; message->flags && *bad; bad++)
		REQUIRE(!memchr(message->bytes, *bad, message->length));

	return 0;
}

static int finish(struct panel *unused)
{
	return 0;
}

static void set_print_flag(const char *name, const char *value)
{
	const struct flag *flag = print_command.flags;

	while (strcmp(flag->name, name) != 0)
		flag++;
	*flag->value = value;
}

/* The rest of the program relies on these without looking. */
static bool is_unusable(const struct item *item)
{
	const char * const *has = item->fields;
	struct editor editor = { };

	if (item->count)
		return has[RUN] || has[GET] || has[SET];
	if (has[SET] && item->type == TYPE_NUMBER)
		return !has[RANGE] || menu_prepare_number(item, &editor);
	if (has[SET] && item->type == TYPE_CHOICE)
		return !has[CHOICES];

	return has[SET] ? item->type == TYPE_NONE : !has[RUN] && !has[GET];
}

/* The tool keeps its menu until it ends. A PIN's name is allocated only if it was relative. */
static void free_item(struct item *item)
{
	for (unsigned int i = 0; i < item->count; i++) {
		free_item(item->children[i]);
		free(item->children[i]);
	}
	if (__sanitizer_get_ownership(item->fields[PIN]))
		free((char *)item->fields[PIN]);
	free(item->children);
	free(item->label);
	*item = (struct item){ };
}

static void run(u8 kind)
{
	/* The configuration is read again only under another name. */
	static const char names[2][sizeof(NAME)] = { NAME, NAME };
	char *args[3] = { "0", NAME, NULL };
	struct config config;

	is_printing = kind == 3;
	if (kind == 0) {
		apply_command.run(args + 1);
	} else if (kind == 1) {
		glyph_command.run(args);
	} else if (kind == 2) {
		startup_command.run(args + 1);
	} else if (kind == 3) {
		print_command.run((char *[]){ input, NULL });
	} else if (kind == 4) {
		raw_command.run((char *[]){ input, NULL });
	} else if (kind == MENUS) {
		menu_read(&menu, NAME);
		REQUIRE(!menu_has(&menu, is_unusable));
	} else {
		target.config = names[target.config == names[0]];
		REQUIRE(!config_read(&config, NAME, -1));
	}

	for (unsigned int i = 0; i < batch.count; i++)
		must(panel_check(&panel, batch.steps[i].what, &batch.steps[i].message));
}

/* The first byte chooses the command and the model, and the size chooses the layout of "print". */
int fuzz_one(const uint8_t *data, size_t size)
{
	static struct backend backend;

	if (!size)
		return 0;

	input_size = size - 1;
	input = memcpy(allocate(size, 1), data + 1, input_size);
	backend = port_backend;
	backend.send = check_message;
	backend.finish = finish;
	batch.count = 0;
	panel = (struct panel){
		.backend = &backend, .model = mtxorb_model_at(*data / 6 % 5),
		.port.id.firmware = 0x84, .rom = *data / 128, .index = -1,
	};
	set_print_flag("wrap", size % 3 == 1 ? "" : NULL);
	set_print_flag("align", size % 3 == 2 ? "right" : NULL);
	set_error_location(NULL, 0);
	if (!setjmp(refused))
		run(*data < MENUS ? *data % 6 : MENUS);
	free_item(&menu);
	free(input);
	input = NULL;

	return 0;
}
