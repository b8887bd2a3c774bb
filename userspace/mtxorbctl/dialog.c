// SPDX-License-Identifier: GPL-2.0
/* Takes a screen and its keys, and runs one dialog after another there. */

#include "ctl.h"

/* Each dialog starts as a copy of this one, which has the keys and the timeout. */
static struct dialog usual;

/* For each action, the letter of the key that --keys names in that way, or 0 */
static u8 letters[NAMED_ACTIONS];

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

/* Returns the code of a key's name. For a key's letter, sets *@letter and returns 0. */
int parse_key_or_letter(const char *name, u8 *letter)
{
	*letter = strlen(name) == 1 ? toupper((unsigned char)*name) : 0;
	if (mtxorb_is_key(*letter))
		return 0;
	*letter = 0;

	return parse_key(name);
}

int dialogs_parse_keys(const struct dialog_options *options)
{
	const char *text = options->keys;
	unsigned int count;

	usual = (struct dialog){ .has_own_keys = text };
	memset(letters, 0, sizeof(letters));
	for (count = 0; text && count < options->most_keys; count++) {
		char name[64];
		int code = 0;

		text = split(text + strspn(text, " \t"), ",", name, sizeof(name));
		for (size_t end = strlen(name); end && isblank((unsigned char)name[end - 1]);)
			name[--end] = '\0';
		if (*name || count != ACTION_UP)
			code = parse_key_or_letter(name, &letters[count]);
		if (code < 0)
			return code;
		usual.keys[count] = code;
	}

	if (!usual.has_own_keys || (!text && count > ACTION_OK))
		return 0;

	return refusal("give three or four keys%s: %s",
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
static void find_keys(struct dialog *dialog, const struct dialog_options *options)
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

/* Parses the options, opens the panel, and checks that its keys will do. */
void dialogs_prepare(const struct dialog_options *options)
{
	parse_priority(options->priority);
	must(dialogs_parse_keys(options));
	usual.timeout_ms = parse_seconds("--timeout", options->timeout);
	open_panel();
	find_keys(&usual, options);
}

void dialogs_take_screen(const struct dialog_options *options)
{
	borrow_screen(parse_priority(options->priority), USUAL_PRIORITY);
	must(panel_take_keys(&panel, options->secret ? MTXORB_KEYS_SECRET : 0));
}

enum action dialogs_action_of(unsigned int code)
{
	return dialog_action_of(&usual, code);
}

bool dialogs_have(enum action action)
{
	return dialog_has(&usual, action);
}

/* Opens @dialog on a blank screen. The caller then starts its widget. @title may be NULL. */
void dialog_begin(struct dialog *dialog, const char *title)
{
	static struct line row;

	free(row.cells);
	row = dialog_row(title ?: "");
	*dialog = usual;
	dialog->title = title ? &row : NULL;
	panel_draft(&panel, true);
}

/* Returns the longest time for dialog_await(), or -1 for no limit. */
int dialog_show(struct dialog *dialog)
{
	int wait_ms = dialog_draw(dialog, &panel.canvas.draft, now_ms());

	must(panel_paint(&panel));

	return wait_ms;
}

/*
 * Waits for keys, or for one of the @others. A signal ends every dialog as a timeout would, and
 * ends the program in dialogs_end().
 */
void dialog_await(struct dialog *dialog, struct pollfd *others, unsigned int count, int wait_ms)
{
	enum wakeup why = WAKE_KEY;
	struct mtxorb_key key;

	/* Drawing is slower than the keys can be, so first take all that are waiting. */
	for (; why == WAKE_KEY && dialog->state == DIALOG_OPEN; wait_ms = 0) {
		why = must(panel_await(&panel, others, count, wait_ms, &key));
		if (why == WAKE_KEY)
			dialog_key(dialog, key.code, key.state != MTXORB_KEY_RELEASED,
				   key.state == MTXORB_KEY_REPEATED, now_ms());
	}
	if (why == WAKE_RETURN)
		panel_draft(&panel, true);
	if (why == WAKE_SIGNAL)
		dialog->state = DIALOG_TIMED_OUT;
	dialog_tick(dialog, now_ms());
}

/* Gives the screen back. Returns only if the user has accepted something. */
void dialogs_end(enum dialog_state state)
{
	must(panel_give_back(&panel));
	if (state != DIALOG_ACCEPTED)
		exit(EXIT_NO_KEY);
}

/* Opens a dialog that shows @text, which must be UTF-8. */
void viewer_begin(struct viewer *viewer, const char *title, const char *text)
{
	struct reader reader = reader_of(text, strlen(text), false);

	dialog_begin(&viewer->dialog, title);
	viewer->roll = (struct roll){ .field.width = panel.model->columns };
	roll_read(&viewer->roll, &reader);
	viewer_start(viewer, now_ms());
}
