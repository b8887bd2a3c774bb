// SPDX-License-Identifier: GPL-2.0
/*
 * The panel, as the status pages use it. Unlike mtxorbctl, they carry on while the panel is silent
 * or unplugged.
 */

#include <err.h>
#include <fcntl.h>
#include <linux/input-event-codes.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "status.h"

/* Logs a trouble once, however long it lasts. NULL means that all is well again. */
static void complain(struct display *display, const char *trouble)
{
	if (trouble && (!display->trouble || strcmp(trouble, display->trouble) != 0))
		warnx("%s: %s", target.device, trouble);
	display->trouble = trouble;
}

void display_close(struct display *display)
{
	if (display->node >= 0)
		close(display->node);
	if (display->keys >= 0)
		close(display->keys);
	display->node = -1;
	display->keys = -1;
}

/* The pages have no screen of their own, so they get the keys that no dialog takes. */
static void open_keys(struct display *display)
{
	u32 flags = 0;

	display->keys = ioctl(display->node, MTXORB_IOC_KEYS, &flags);
	if (display->keys >= 0)
		fcntl(display->keys, F_SETFL, O_NONBLOCK);
	else if (errno != EOPNOTSUPP && errno != ENODEV)
		warn("%s: cannot read the keys", target.device);
}

/* Opens the panel unless it is open already. Returns true if there is a new panel. */
bool display_open(struct display *display)
{
	if (display->node >= 0)
		return false;

	display->node = open(target.device, O_RDWR | O_NOCTTY | O_CLOEXEC);
	if (display->node < 0) {
		complain(display, errno == EACCES ? "permission denied" : "the panel is gone");
		return false;
	}
	if (!panel_find(&display->batch.panel, NULL)) {
		display_close(display);
		return false;
	}
	open_keys(display);

	return true;
}

/* Returns by how many pages the waiting keys turn. Sets @pressed if there was any key. */
int display_take_keys(const struct display *display, bool *pressed)
{
	struct mtxorb_key key;
	int turns = 0;

	while (read(display->keys, &key, sizeof(key)) == sizeof(key)) {
		if (key.state != MTXORB_KEY_PRESSED)
			continue;
		turns += key.code == KEY_UP || key.code == KEY_LEFT ? -1 : 1;
		*pressed = true;
	}

	return turns;
}

/* Returns as page_draw() does. */
int display_show(struct display *display, const struct page *page, const struct reading *reading)
{
	struct batch *batch = &display->batch;
	struct canvas canvas;
	int lasts_ms;

	canvas_init(&canvas, &batch->panel, true);
	lasts_ms = page_draw(page, reading, &canvas.draft);
	canvas_paint(&canvas, batch);

	/* A script keeps the pages off its text by holding this lock. */
	if (flock(display->node, LOCK_EX | LOCK_NB))
		return lasts_ms;
	if (write(display->node, batch->text, strlen(batch->text)) < 0)
		complain(display, errno == EPERM ? "blocked by a data lock" : "the panel is gone");
	else if (!strcmp(panel_get(&batch->panel, "online") ?: "", "0"))
		complain(display, "the panel does not answer");
	else
		complain(display, NULL);
	flock(display->node, LOCK_UN);

	return lasts_ms;
}
