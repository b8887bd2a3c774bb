// SPDX-License-Identifier: GPL-2.0
/* What the commands that take a screen of their own have in common */

#include <stdlib.h>

#include "commands.h"

/* @given is the value of --priority, or NULL. */
unsigned int dialog_priority(const struct panel *panel, const char *given, unsigned int usual)
{
	if (given)
		return parse_number("--priority", given, MTXORB_MIN_PRIORITY, MTXORB_MAX_PRIORITY);

	return panel_priority(panel, usual);
}

/* Makes one row of @argument, whatever that contains. */
struct line dialog_row(const char *argument)
{
	char *text = decode_text(argument, strlen(argument));
	struct reader reader = { .next = text };
	struct line line;

	if (!text)
		refuse("an item or the title is neither UTF-8 nor Latin-1");
	for (char *c = text; (c = strchr(c, '\n'));)
		*c = ' ';
	reader.cells = allocate(strlen(text) + 1, sizeof(*reader.cells));
	line = line_read(&reader);
	line_trim(&line, 0);
	free(text);

	return line;
}

/* Fills @letters with the letter of each key that --keys names in that way. */
static void parse_keys(struct dialog *dialog, const struct dialog_options *options, u8 *letters)
{
	const char *text = options->keys;
	unsigned int count;

	dialog->has_own_keys = text;
	for (count = 0; text && count < options->most_keys; count++) {
		char name[64];
		int letter;

		text = split(text, ",", name, sizeof(name));
		letter = strlen(name) == 1 ? toupper((unsigned char)*name) : 0;
		if (mtxorb_is_key(letter))
			letters[count] = letter;
		else if (*name || count != ACTION_UP)
			dialog->keys[count] = parse_key(name);
	}

	if (dialog->has_own_keys && (text || count <= ACTION_OK))
		refuse("give three or four keys%s: %s",
		       options->most_keys > ACTION_LEFT ? ", or six" : "", options->form);
}

static noreturn void refuse_keys(const struct dialog *dialog, const struct dialog_options *options,
				 const char *name)
{
	refuse("the keypad has no %skey for %s; give %s, %s, or a keymap in %s",
	       dialog->has_own_keys ? "such " : "", name, options->form,
	       "with the letters that 'mtxorbctl keys' prints", CONFIG_FILE);
}

/* Looks the letters up in the keymap, and refuses keys with which the dialog could not be used. */
static void find_keys(struct dialog *dialog, const struct dialog_options *options,
		      const u8 *letters, const struct keypad *keypad)
{
	static const char * const names[] = { "UP", "DOWN", "OK", "BACK", "LEFT", "RIGHT" };
	const u16 *codes = keypad->keymap.codes;

	for (enum action action = ACTION_UP; action < NAMED_ACTIONS; action++)
		if (letters[action])
			dialog->keys[action] = codes[letters[action] - MTXORB_KEY_FIRST];
	for (unsigned int i = 0; i < MTXORB_KEYS; i++)
		dialog->available |= BIT(dialog_action_of(dialog, codes[i]));

	for (enum action action = ACTION_UP; action < NAMED_ACTIONS; action++) {
		enum action first = dialog_action_of(dialog, dialog->keys[action]);

		if (first < action)
			refuse("--keys: %s and %s are the same key", names[first], names[action]);
		if (dialog->keys[action] && !dialog_has(dialog, action))
			refuse_keys(dialog, options, names[action]);
	}

	if (!dialog_has(dialog, ACTION_DOWN) &&
	    !(options->edits && dialog_has(dialog, ACTION_DIGIT)))
		refuse_keys(dialog, options, "DOWN");
	if (!dialog_has(dialog, ACTION_OK) && (options->edits || !dialog_has(dialog, ACTION_RIGHT)))
		refuse_keys(dialog, options, "OK");
}

static void converse(struct dialog *dialog, struct keypad *keypad, struct batch *batch)
{
	struct canvas canvas;

	canvas_init(&canvas, &batch->panel, true);
	while (dialog->state == DIALOG_OPEN && !keypad_is_cancelled(keypad)) {
		int wait_ms = dialog_draw(dialog, &canvas.draft, now_ms());
		struct key key;

		canvas_paint(&canvas, batch);
		batch_send(batch);

		/* Drawing is slower than the keys can be, so first take all that are waiting. */
		while (dialog->state == DIALOG_OPEN && keypad_next(keypad, &key, wait_ms)) {
			dialog_key(dialog, key.code, key.down, key.repeat, now_ms());
			wait_ms = 0;
		}
		dialog_tick(dialog, now_ms());
	}

	if (canvas.draft.underline)
		batch_add_workaround(batch, "cursor", MTXORB_OP_UNDERLINE_OFF, NO_BYTES);
}

/* Calls @start once the keys are known. Returns only if the user has accepted something. */
void dialog_run(struct dialog *dialog, const struct dialog_options *options,
		void (*start)(struct dialog *dialog))
{
	static struct batch batch;
	static struct line title;
	u8 letters[NAMED_ACTIONS] = { };
	struct keypad keypad;
	int signal_fd;

	dialog->timeout_ms = parse_seconds("--timeout", options->timeout);
	parse_keys(dialog, options, letters);
	if (options->title) {
		title = dialog_row(options->title);
		dialog->title = &title;
	}

	panel_open(&batch.panel);
	keypad_open(&keypad, &batch.panel);
	find_keys(dialog, options, letters, &keypad);
	keypad.repeats = true;

	signal_fd = borrow_begin(&batch, panel_priority(&batch.panel, USUAL_PRIORITY));
	keypad_take_keys(&keypad, options->secret ? MTXORB_KEYS_SECRET : 0, signal_fd);
	start(dialog);
	converse(dialog, &keypad, &batch);
	borrow_end(&batch);
	if (dialog->state != DIALOG_ACCEPTED)
		exit(EXIT_NO_KEY);
}
