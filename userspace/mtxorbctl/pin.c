// SPDX-License-Identifier: GPL-2.0
/*
 * Asks for a PIN. The wrong tries are counted in a file for each PIN, so neither giving up nor a
 * new program resets the wait. The file's length is their number, and its time is that of now_ms()
 * at the last of them.
 */

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "ctl.h"

/* The wait doubles from a second, up to 17 minutes. */
#define FIRST_WAIT_MS	1000LL
#define MOST_DOUBLINGS	10

struct tries {
	char name[48];
	s64 count;
	s64 last_ms;
};

/* Returns the digits, or NULL after an error. No message quotes the file. */
static const char *read_pin(const char *name, struct tries *tries)
{
	static char *text;
	struct stat file;
	char *digits, *end;

	free(text);
	if (text_read(name, &text))
		return NULL;
	digits = text + strspn(text, " \t\n");
	end = digits + strspn(digits, "0123456789");
	if (end == digits || end - digits > EDITOR_TEXT_MAX || end[strspn(end, " \t\n")] ||
	    stat(name, &file)) {
		refusal("%s: the file must hold a PIN of up to %d digits, and nothing else", name,
			EDITOR_TEXT_MAX);
		return NULL;
	}
	*end = '\0';
	snprintf(tries->name, sizeof(tries->name), "%jx-%jx", (uintmax_t)file.st_dev,
		 (uintmax_t)file.st_ino);

	return digits;
}

/* Also checks that wrong tries can be counted. */
int pin_check_file(const char *name)
{
	struct tries tries;
	int directory = read_pin(name, &tries) ? run_directory_open("pins", NULL) : -EDOM;

	return directory < 0 ? directory : close(directory);
}

/* Returns the time until the next try. */
static s64 load_tries(int directory, struct tries *tries)
{
	struct stat file = { };

	fstatat(directory, tries->name, &file, AT_SYMLINK_NOFOLLOW);
	tries->count = file.st_size;
	tries->last_ms = file.st_mtim.tv_sec * 1000LL + file.st_mtim.tv_nsec / 1000000;
	if (!tries->count)
		return 0;

	return min(tries->last_ms, now_ms()) - now_ms() +
	       (FIRST_WAIT_MS << min(tries->count - 1, MOST_DOUBLINGS));
}

static int count_try(int directory, const struct tries *tries)
{
	s64 now = now_ms();
	struct timespec times[2] = { [1] = { now / 1000, now % 1000 * 1000000 } };
	int fd = run_file_create(directory, tries->name), ret = 0;

	if (fd < 0)
		return fd;
	if (ftruncate(fd, tries->count + 1) || futimens(fd, times))
		ret = system_failure("cannot count the try");
	close(fd);

	return ret;
}

/* The screen keeps its keys meanwhile, so a PIN that is typed too early reaches nobody. */
static enum dialog_state sit_out_wait(int directory, struct tries *tries, const char *title)
{
	s64 left_ms, key_at = now_ms();
	struct viewer viewer;
	char text[48];

	while ((left_ms = load_tries(directory, tries)) > 0) {
		snprintf(text, sizeof(text), "Wrong PIN\nWait %d s",
			 (int)DIV_ROUND_UP(left_ms, 1000));
		viewer_begin(&viewer, title, text);
		viewer.dialog.key_at = key_at;
		dialog_show(&viewer.dialog);
		dialog_await(&viewer.dialog, NULL, 0, (left_ms - 1) % 1000 + 1);
		key_at = viewer.dialog.key_at;
		/* OK ends an early PIN, so it gives up only if no other key can. */
		if (viewer.dialog.state == DIALOG_ACCEPTED && !dialogs_have(ACTION_BACK) &&
		    !dialogs_have(ACTION_LEFT))
			return DIALOG_LEFT;
		if (viewer.dialog.state > DIALOG_ACCEPTED)
			return viewer.dialog.state;
	}

	return DIALOG_OPEN;
}

/* Returns DIALOG_OPEN for a wrong PIN. A try counts before it is compared, whatever comes then. */
static int ask_once(int directory, const char *name, const char *title)
{
	struct editor editor = { .secret = true, .only_digits = true };
	struct tries tries;
	const char *pin;
	int ret = read_pin(name, &tries) ? (int)sit_out_wait(directory, &tries, title) : -EDOM;

	if (ret != DIALOG_OPEN)
		return ret;
	dialog_begin(&editor.dialog, title);
	editor_start(&editor, now_ms());
	while (editor.dialog.state == DIALOG_OPEN)
		dialog_await(&editor.dialog, NULL, 0, dialog_show(&editor.dialog));
	if (editor.dialog.state != DIALOG_ACCEPTED)
		return editor.dialog.state;
	if (!*editor.text)
		return DIALOG_LEFT;

	pin = read_pin(name, &tries);
	if (!pin)
		return -EDOM;
	/* Another keypad may have had a wrong try meanwhile. */
	flock(directory, LOCK_EX);
	if (load_tries(directory, &tries) <= 0) {
		ret = count_try(directory, &tries);
		if (!ret && !strcmp(pin, value_text(&editor, 1))) {
			unlinkat(directory, tries.name, 0);
			ret = DIALOG_ACCEPTED;
		}
	}
	flock(directory, LOCK_UN);

	return ret;
}

/* Asks until the digits equal those in the file @name. Returns the enum dialog_state at the end. */
int pin_ask(const char *name, const char *title)
{
	int directory = run_directory_open("pins", NULL), ret = DIALOG_OPEN;

	if (directory < 0)
		return directory;
	while (ret == DIALOG_OPEN)
		ret = ask_once(directory, name, title);
	close(directory);

	return ret;
}
