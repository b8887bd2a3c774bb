// SPDX-License-Identifier: GPL-2.0
/*
 * Runs the commands of a menu in the background, so that none can hold up a key. A value reaches a
 * command only through the environment.
 */

#include <sys/wait.h>

#include "menu.h"

#define GET_MS		10000
#define CHOICES_MS	30000
#define MOST_ACTIONS	8

/* A command that ends within this time needs no screen that says it is running. */
#define BRIEF_MS	200

/* When the menu ends, a value that waits for a slow action has this long to be set. */
#define FINISH_MS	5000

static struct get {
	struct item *item;	/* or NULL if this one is free */
	struct job job;
} gets[MTXORB_MAX_ROWS];

static struct job choices = { .fd = -1 };
static struct item *acting[MOST_ACTIONS];

static void start(struct job *job, const char *command, int limit_ms)
{
	job_start(job, (const char *[]){ "/bin/sh", "-c", command, NULL }, limit_ms, JOB_BYTES);
}

static char *copy_of(const char *text)
{
	return memcpy(allocate(strlen(text) + 1, 1), text, strlen(text));
}

/* Returns the output of a job that has ended, after a line on its failure, if any. */
const char *job_report(struct job *job)
{
	static char text[JOB_BYTES + 64];
	size_t length = 0;

	if (job->status == -ETIME)
		length = sprintf(text, "Failed: too slow\n");
	else if (job->status == -EFBIG)
		length = sprintf(text, "Failed: too much output\n");
	else if (job->status < 0)
		length = sprintf(text, "Failed: %.40s\n", strerror(-job->status));
	else if (job->status)
		length = sprintf(text, "Failed (%d)\n", job->status);
	text_clean(memcpy(text + length, job->bytes, job->length), job->length);

	return text;
}

/* A shell gives the statuses from 126 on if it has not even run the command, or was killed. */
static const char *value_of(const struct item *item, struct job *job)
{
	char *line = job->bytes;
	bool is_whole = job->status == -EFBIG && memchr(line, '\n', job->length);
	static char value[4 * EDITOR_TEXT_MAX + 2];
	size_t length = min(job->length, sizeof(value) - 1);
	int state;

	text_clean(memcpy(value, line, length), length);
	value[strcspn(value, "\n")] = '\0';
	line = value;
	if (item->type != TYPE_TEXT && item->type != TYPE_SECRET && item->type != TYPE_CHOICE) {
		line += strspn(line, " \t");
		for (length = strlen(line); length && isblank((unsigned char)line[length - 1]);)
			line[--length] = '\0';
	}

	if (item->type != TYPE_SWITCH)
		return !job->status || is_whole ? line : NULL;
	state = parse_switch("state", line);
	if (state < 0 && (job->status < 0 || job->status >= 126))
		return NULL;
	if (state < 0)
		state = !job->status;

	return state ? "on" : "off";
}

static void end_get(struct get *get)
{
	struct item *item = get->item;
	const char *value = value_of(item, &get->job);

	free(item->value);
	free(item->failure);
	item->value = value ? copy_of(value) : NULL;
	/* What a secret's command has printed before it failed may be the secret. */
	if (item->type == TYPE_SECRET)
		get->job.length = 0;
	item->failure = value ? NULL : copy_of(job_report(&get->job));
	item->got_at = now_ms();
	get->item = NULL;
}

/* Starts the item's get, unless that is running. There is room for one in each row. */
void item_get(struct item *item)
{
	struct get *free_one = NULL;

	for (struct get *get = gets; get < gets + ARRAY_SIZE(gets); get++) {
		if (get->item == item)
			return;
		if (!get->item)
			free_one = get;
	}
	if (!free_one)
		return;

	free_one->item = item;
	start(&free_one->job, item->fields[GET], GET_MS);
	if (free_one->job.fd < 0)
		end_get(free_one);
}

/* Stops the choices, and each get whose item is not among the @count @wanted. */
void commands_drop_gets(struct item * const *wanted, unsigned int count)
{
	job_stop(&choices);
	for (struct get *get = gets; get < gets + ARRAY_SIZE(gets); get++) {
		bool is_wanted = !get->item;

		for (unsigned int i = 0; i < count; i++)
			is_wanted |= wanted[i] == get->item;
		if (is_wanted)
			continue;
		job_stop(&get->job);
		get->item = NULL;
	}
}

struct job *choices_start(const struct item *item)
{
	job_stop(&choices);
	start(&choices, item->fields[CHOICES], CHOICES_MS);

	return &choices;
}

bool item_is_busy(const struct item *item)
{
	return item->action && item->action->fd >= 0;
}

void item_forget_action(struct item *item)
{
	if (item_is_busy(item))
		return;
	free(item->action);
	item->action = NULL;
}

/*
 * Starts the item's set with @value, or its run if that is NULL. An item has one action at a time,
 * and only the newest value waits for it. Returns false if too many actions are running.
 */
bool item_act(struct item *item, const char *value)
{
	struct item **slot = acting;

	if (item_is_busy(item)) {
		free(item->next_value);
		item->next_value = value ? copy_of(value) : NULL;
		return true;
	}
	while (*slot)
		if (++slot == acting + MOST_ACTIONS)
			return false;

	item->action = item->action ?: allocate(1, sizeof(*item->action));
	if (value)
		setenv("VALUE", value, 1);
	start(item->action, item->fields[value ? SET : RUN], JOB_UNLIMITED);
	unsetenv("VALUE");
	*slot = item_is_busy(item) ? item : NULL;

	return true;
}

/* An action may have changed any value, so all that its submenu shows are out of date. */
static void end_action(struct item **slot)
{
	struct item *item = *slot;
	char *next_value = item->next_value;

	*slot = NULL;
	item->next_value = NULL;
	for (struct get *get = gets; get < gets + ARRAY_SIZE(gets); get++) {
		/* This one may have read the old value. A screen may be waiting for its result. */
		if (get->item) {
			job_stop(&get->job);
			start(&get->job, get->item->fields[GET], GET_MS);
		}
	}
	for (unsigned int i = 0; i < item->parent->count; i++)
		item->parent->children[i]->got_at = 0;

	if (item->action->status)
		warnx("line %u: the command has failed with status %d",
		      item->lines[item->fields[SET] ? SET : RUN], item->action->status);
	if (next_value)
		item_act(item, next_value);
	else if (!item->action->status && !item->action->length)
		item_forget_action(item);
	free(next_value);
}

/* Fills @fds with the running jobs, and lowers *@end to their first deadline. */
static unsigned int list_jobs(struct pollfd *fds, s64 *end)
{
	struct job *jobs[MAX_WAITED] = { &choices };
	unsigned int listed = 1, count = 0;

	for (size_t i = 0; i < ARRAY_SIZE(gets); i++)
		if (gets[i].item)
			jobs[listed++] = &gets[i].job;
	for (size_t i = 0; i < MOST_ACTIONS; i++)
		if (acting[i])
			jobs[listed++] = acting[i]->action;

	for (unsigned int i = 0; i < listed; i++) {
		if (jobs[i]->fd < 0)
			continue;
		fds[count++] = (struct pollfd){ jobs[i]->fd, POLLIN, 0 };
		*end = min(*end, jobs[i]->deadline);
	}

	return count;
}

static void continue_jobs(void)
{
	job_continue(&choices);
	for (struct item **slot = acting; slot < acting + MOST_ACTIONS; slot++) {
		if (*slot)
			job_continue((*slot)->action);
		if (*slot && !item_is_busy(*slot))
			end_action(slot);
	}
	for (struct get *get = gets; get < gets + ARRAY_SIZE(gets); get++) {
		if (get->item)
			job_continue(&get->job);
		if (get->item && get->job.fd < 0)
			end_get(get);
	}

	/* These are the keepers that were stuck when their jobs were stopped. */
	while (waitpid(-1, NULL, WNOHANG) > 0)
		;
}

/* Does what dialog_await() does, and also returns when a command has got further. */
void commands_await(struct dialog *dialog, int wait_ms)
{
	s64 end = wait_ms < 0 ? INT64_MAX : now_ms() + wait_ms;
	struct pollfd fds[MAX_WAITED];
	unsigned int count = list_jobs(fds, &end);

	dialog_await(dialog, fds, count, ms_until(end));
	continue_jobs();
}

/* Keeps the actions going while the menu is closed. Returns whether @key has been filled. */
bool commands_await_key(struct mtxorb_key *key)
{
	struct pollfd fds[MAX_WAITED];
	s64 end = INT64_MAX;
	unsigned int count = list_jobs(fds, &end);
	enum wakeup why = must(panel_wait(&panel, fds, count, ms_until(end), key));

	continue_jobs();

	return why == WAKE_KEY;
}

static void await_jobs(s64 end)
{
	struct pollfd fds[MAX_WAITED];
	unsigned int count = list_jobs(fds, &end);

	poll(fds, count, ms_until(end));
	continue_jobs();
}

/* Keys wait meanwhile, and then go to the screen that the user expects. */
void commands_await_briefly(bool (*is_pending)(const struct item *item), const struct item *item)
{
	for (s64 end = now_ms() + BRIEF_MS; is_pending(item) && ms_until(end);)
		await_jobs(end);
}

bool choices_are_pending(const struct item *item)
{
	return choices.fd >= 0;
}

/* Actions go on by themselves, but one that waits for another would be lost. */
void commands_finish(void)
{
	s64 end = now_ms() + FINISH_MS;

	for (size_t i = 0; i < MOST_ACTIONS; i++)
		while (acting[i] && acting[i]->next_value && ms_until(end))
			await_jobs(end);
}
