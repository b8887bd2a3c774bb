// SPDX-License-Identifier: GPL-2.0
/* What the commands that take a screen of their own have in common */

#include "ctl.h"

/* @text is the value of --priority. Returns 0 if that is NULL. */
unsigned int parse_priority(const char *text)
{
	if (!text)
		return 0;

	return must(parse_number("--priority", text, MTXORB_MIN_PRIORITY, MTXORB_MAX_PRIORITY));
}

/* Unless a priority is given, the new screen does not go below the one that we were started on. */
void borrow_screen(unsigned int given_priority, unsigned int usual_priority)
{
	unsigned int enclosing = driver_enclosing_screen(&panel).priority;

	if (enclosing > usual_priority)
		usual_priority = enclosing;
	must(panel_borrow(&panel, given_priority ?: usual_priority));
}

/* Makes one row of @argument, whatever that contains. */
struct line dialog_row(const char *argument)
{
	char *text = text_of_arguments((char *[]){ (char *)argument, NULL });
	struct reader reader = { text, allocate(strlen(text) + 1, sizeof(*reader.cells)) };
	struct line line;

	for (char *c = text; (c = strchr(c, '\n'));)
		*c = ' ';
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
			dialog->keys[count] = must(parse_key(name));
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
		      const u8 *letters)
{
	static const char * const names[] = { "UP", "DOWN", "OK", "BACK", "LEFT", "RIGHT" };
	struct mtxorb_keymap keymap;
	const u16 *codes = keymap.codes;

	must(panel_require_keys(&panel) ?: panel.backend->read_keymap(&panel, &keymap));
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

static void converse(struct dialog *dialog)
{
	struct mtxorb_screen *draft = panel_draft(&panel, true);
	enum wakeup why = WAKE_TIME;

	while (dialog->state == DIALOG_OPEN && why != WAKE_SIGNAL) {
		int wait_ms = dialog_draw(dialog, draft, now_ms());
		struct mtxorb_key key;

		must(panel_paint(&panel));
		/* Drawing is slower than the keys can be, so first take all that are waiting. */
		while (dialog->state == DIALOG_OPEN) {
			why = must(panel_await(&panel, NULL, 0, wait_ms, &key));
			if (why != WAKE_KEY)
				break;
			dialog_key(dialog, key.code, key.state != MTXORB_KEY_RELEASED,
				   key.state == MTXORB_KEY_REPEATED, now_ms());
			wait_ms = 0;
		}
		if (why == WAKE_RETURN)
			draft = panel_draft(&panel, true);
		dialog_tick(dialog, now_ms());
	}
}

/* Calls @start once the keys are known. Returns only if the user has accepted something. */
void dialog_run(struct dialog *dialog, const struct dialog_options *options,
		void (*start)(struct dialog *dialog))
{
	static struct line title;
	u8 letters[NAMED_ACTIONS] = { };

	dialog->timeout_ms = parse_seconds("--timeout", options->timeout);
	parse_keys(dialog, options, letters);
	if (options->title) {
		title = dialog_row(options->title);
		dialog->title = &title;
	}

	open_panel();
	find_keys(dialog, options, letters);
	borrow_screen(0, USUAL_PRIORITY);
	must(panel_take_keys(&panel, options->secret ? MTXORB_KEYS_SECRET : 0));
	start(dialog);
	converse(dialog);
	must(panel_give_back(&panel));
	if (dialog->state != DIALOG_ACCEPTED)
		exit(EXIT_NO_KEY);
}
