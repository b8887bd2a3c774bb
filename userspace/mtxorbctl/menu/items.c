// SPDX-License-Identifier: GPL-2.0
/*
 * What happens when the user chooses an item that is no submenu. Each step returns the state of its
 * last dialog, and only DIALOG_ACCEPTED leads to the next step.
 */

#include "menu.h"

#define MOST_CHOICES	1000

/* The value that the user has reached, the one before that, and the last one that was set */
static char value[4 * EDITOR_TEXT_MAX + 1], old[sizeof(value)], applied[sizeof(value)];

/* Whether set could be given the old value. What get prints may be no number, or no choice. */
static bool is_old_valid;

bool menu_can_go_back(void)
{
	return dialogs_have(ACTION_BACK) || dialogs_have(ACTION_LEFT);
}

enum dialog_state item_show_text(const struct item *item, const char *text)
{
	struct viewer viewer;

	viewer_begin(&viewer, item->label, text);
	while (viewer.dialog.state == DIALOG_OPEN)
		commands_await(&viewer.dialog, dialog_show(&viewer.dialog));

	return viewer.dialog.state == DIALOG_TIMED_OUT ? DIALOG_TIMED_OUT : DIALOG_LEFT;
}

/* Any key that would end a text also ends this wait, and the command goes on. */
static enum dialog_state wait_while(bool (*is_pending)(const struct item *item),
				    const struct item *item)
{
	struct viewer viewer;

	commands_await_briefly(is_pending, item);
	if (!is_pending(item))
		return DIALOG_ACCEPTED;

	viewer_begin(&viewer, item->label, "...");
	while (viewer.dialog.state == DIALOG_OPEN && is_pending(item))
		commands_await(&viewer.dialog, dialog_show(&viewer.dialog));
	if (viewer.dialog.state == DIALOG_OPEN)
		return DIALOG_ACCEPTED;

	return viewer.dialog.state == DIALOG_TIMED_OUT ? DIALOG_TIMED_OUT : DIALOG_LEFT;
}

/* Silent success shows nothing. */
static enum dialog_state show_result(struct item *item)
{
	enum dialog_state state = wait_while(item_is_busy, item);
	const char *report;

	if (state != DIALOG_ACCEPTED || !item->action)
		return state;
	report = job_report(item->action);
	item_forget_action(item);

	return report[strspn(report, " \t\n")] ? item_show_text(item, report) : state;
}

static enum dialog_state act(struct item *item, const char *new_value)
{
	if (!item_act(item, new_value))
		return item_show_text(item, "Too many commands are running");

	return show_result(item);
}

/* The question names the new value, unless that is a secret. */
static enum dialog_state confirm(const struct item *item)
{
	struct line answers[] = { dialog_row("No"), dialog_row("Yes") };
	struct menu menu = { .items = answers, .count = ARRAY_SIZE(answers) };
	char question[sizeof(value) + 200];

	if (item->fields[RUN] || item->type == TYPE_SECRET)
		snprintf(question, sizeof(question), "%.160s?", item->label);
	else if (item->type == TYPE_SWITCH)
		snprintf(question, sizeof(question), "%.160s %s?", item->label, value);
	else
		snprintf(question, sizeof(question), "%s?", value);

	dialog_begin(&menu.dialog, question);
	/* A title does not scroll, so a question that is cut off is repeated in its answer. */
	if (panel.model->rows == 1 || menu.dialog.title->length > panel.model->columns) {
		char yes[sizeof(question) + 8];

		snprintf(yes, sizeof(yes), "Yes: %.*s", (int)strlen(question) - 1, question);
		free(answers[1].cells);
		answers[1] = dialog_row(yes);
	}
	menu_start(&menu, now_ms());
	while (menu.dialog.state == DIALOG_OPEN)
		commands_await(&menu.dialog, dialog_show(&menu.dialog));
	free(answers[0].cells);
	free(answers[1].cells);

	return menu.dialog.state == DIALOG_ACCEPTED && !menu.current ? DIALOG_LEFT :
								       menu.dialog.state;
}

static void start_from(const char *text, bool is_valid)
{
	snprintf(old, sizeof(old), "%s", text);
	memcpy(value, old, sizeof(old));
	memcpy(applied, old, sizeof(old));
	is_old_valid = is_valid;
}

/* Takes the value that the user has reached. A live item sets it at once, if it can be undone. */
static void follow(struct item *item, const char *reached)
{
	snprintf(value, sizeof(value), "%s", reached);
	if (item->live && is_old_valid && strcmp(value, applied) != 0 && item_act(item, value))
		memcpy(applied, value, sizeof(value));
}

static enum dialog_state choose(struct item *item)
{
	static char *names[MOST_CHOICES];
	static struct line rows[MOST_CHOICES];
	struct job *job = choices_start(item);
	struct menu menu = { .items = rows };
	enum dialog_state state = wait_while(choices_are_pending, item);
	unsigned int first;

	if (state != DIALOG_ACCEPTED)
		return state;
	if (job->status)
		return item_show_text(item, job_report(job));

	/* A choice reaches set as it was printed, even if it is not UTF-8. */
	job->bytes[job->length] = '\0';
	for (char *rest = job->bytes, *name; (name = strsep(&rest, "\r\n"));) {
		if (!*name)
			continue;
		if (menu.count == MOST_CHOICES || strlen(name) >= sizeof(value))
			return item_show_text(item, "Failed: too many or too long choices");
		if (!strcmp(name, old)) {
			menu.current = menu.count;
			is_old_valid = true;
		}
		free(rows[menu.count].cells);
		rows[menu.count] = dialog_row(name);
		names[menu.count++] = name;
	}
	if (!menu.count)
		return item_show_text(item, "No choices");

	first = menu.current;
	dialog_begin(&menu.dialog, item->label);
	menu_start(&menu, now_ms());
	while (menu.dialog.state == DIALOG_OPEN) {
		commands_await(&menu.dialog, dialog_show(&menu.dialog));
		if (menu.dialog.state == DIALOG_ACCEPTED || menu.current != first) {
			follow(item, names[menu.current]);
			first = MOST_CHOICES;
		}
	}

	return menu.dialog.state;
}

static enum dialog_state edit(struct item *item)
{
	struct editor editor = { .secret = item->type == TYPE_SECRET };
	bool is_known = true;
	int ret = 0;

	if (item->type == TYPE_NUMBER) {
		must(menu_prepare_number(item, &editor));
		is_known = value_approximate(&editor, old);
	} else if (item->type == TYPE_IP) {
		ret = value_parse_address(&editor, old);
	} else {
		ret = value_parse_text(&editor, old);
	}
	if (ret)
		return item_show_text(item, "Failed: this value cannot be edited");

	dialog_begin(&editor.dialog, item->label);
	editor_start(&editor, now_ms());
	/* The old value counts as the editor spells it, so "38.4 %" may become 38. */
	start_from(is_known ? value_text(&editor, 1) : "", is_known);
	while (editor.dialog.state == DIALOG_OPEN) {
		commands_await(&editor.dialog, dialog_show(&editor.dialog));
		if (!editor.typed || editor.dialog.state == DIALOG_ACCEPTED)
			follow(item, value_text(&editor, 1));
	}

	return editor.dialog.state;
}

static enum dialog_state change(struct item *item)
{
	enum dialog_state state = DIALOG_ACCEPTED;

	start_from(item->value ?: "", item->type == TYPE_SWITCH);
	if (item->type == TYPE_SWITCH)
		follow(item, strcmp(old, "on") ? "on" : "off");
	else if (item->type == TYPE_CHOICE)
		state = choose(item);
	else
		state = edit(item);

	if (state != DIALOG_ACCEPTED)
		follow(item, old);
	if (state == DIALOG_TIMED_OUT)
		return state;
	if (!strcmp(value, applied))
		return show_result(item);

	/* Without a key for going back, the user leaves by accepting the old value, or says No. */
	if (item->confirm || (!is_old_valid && !menu_can_go_back()))
		state = confirm(item);
	else
		state = DIALOG_ACCEPTED;

	return state == DIALOG_ACCEPTED ? act(item, value) : state;
}

static bool value_is_pending(const struct item *item)
{
	return !item->got_at;
}

enum dialog_state item_use(struct item *item)
{
	enum dialog_state state = DIALOG_ACCEPTED;

	if (item->action)
		return show_result(item);
	if (item->fields[RUN]) {
		state = item->confirm ? confirm(item) : state;
		return state == DIALOG_ACCEPTED ? act(item, NULL) : state;
	}

	commands_drop_gets(&item, 1);
	if (item->fields[GET] && !item->got_at) {
		item_get(item);
		state = wait_while(value_is_pending, item);
	}
	if (state != DIALOG_ACCEPTED)
		return state;
	if (item->failure)
		return item_show_text(item, item->failure);
	if (!item->fields[SET])
		return item->type == TYPE_SECRET ? state : item_show_text(item, item->value);

	return change(item);
}
