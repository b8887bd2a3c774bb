// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl print --follow */

#include <err.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "print.h"

/* Under a flood of lines, the screen is drawn this often. */
#define FLOOD_MS	100

/* A byte of Latin-1 is two bytes of UTF-8, and one of CP1252 may be three. */
#define LINE_CELLS	(3 * sizeof(tail.lines[0]))

static struct tail tail;

/* Each line is decoded by itself, so that one in Latin-1 does not spoil the others. */
static void push_line(struct layout *layout, const char *bytes, u32 *cells)
{
	char *text = decode_text(bytes, strlen(bytes));
	struct reader reader = { text ?: bytes, .backslashes = layout->backslashes };
	struct reader again = reader;

	reader.cells = cells;
	do {
		block_push(&layout->block, line_read(&reader), layout->height, layout->wrap);
	} while (*reader.next);

	/* The newest line moves up if it is too long by itself. */
	if (layout->wrap && layout->scroll && bytes == tail_line(&tail, 0)) {
		static u32 roll_cells[LINE_CELLS];

		again.cells = roll_cells;
		roll_read(&layout->roll, &again);
	}
	free(text);
}

static void lay_out(struct layout *layout)
{
	static u32 cells[MTXORB_MAX_ROWS][LINE_CELLS];

	layout->block.count = 0;
	for (unsigned int age = layout->height; age--;)
		if (tail_line(&tail, age))
			push_line(layout, tail_line(&tail, age), cells[age]);
	while (layout->block.count < layout->height)
		block_push(&layout->block, (struct line){ }, layout->height, false);
}

/* Waits up to @wait_ms for input or the bell, and takes the input. Returns false at its end. */
static bool take_input(int fd, int bell_fd, int wait_ms)
{
	struct pollfd ready[] = { { fd, POLLIN, 0 }, { bell_fd, POLLIN, 0 } };
	s64 start = -1;
	char bytes[65536];

	while (poll(ready, ARRAY_SIZE(ready), start < 0 ? wait_ms : 0) > 0 && ready->revents) {
		ssize_t count = read(fd, bytes, sizeof(bytes));

		if (count < 0 && errno != EAGAIN)
			err(EXIT_FAILURE, "cannot read the text");
		if (!count)
			return false;
		tail_add(&tail, bytes, count < 0 ? 0 : count);
		if (start < 0)
			start = now_ms();
		if (now_ms() - start > FLOOD_MS)
			break;
	}

	return true;
}

int follow_open(const char *name)
{
	int fd = strcmp(name, "-") ? open(name, O_RDONLY | O_CLOEXEC) : STDIN_FILENO;

	if (fd < 0)
		refuse("%s: %s", name, strerror(errno));

	return fd;
}

/*
 * Shows the lines from @fd until they end. A newer program that takes the rows over only stops the
 * scrolling. The next line takes the rows back, and makes all scrolling start again.
 */
void follow(struct layout *layout, struct batch *batch, int fd)
{
	bool goes_on = true, moves = false;
	u64 drawn = 0, steps = 0;
	s64 last = 0;

	tail.splits = layout->wrap;
	while (goes_on) {
		s64 left = layout->step_ms - min(now_ms() - last, layout->step_ms);

		if (layout->scroll && !moves)
			layout_leave_rows(layout, batch);
		goes_on = moves ? take_input(fd, layout->bell_fd, left) : take_input(fd, -1, -1);
		moves = moves && layout_keep_rows(layout, batch);
		if (!goes_on)
			tail_end(&tail);

		if (tail.ended != drawn || (!goes_on && moves)) {
			lay_out(layout);
			if (layout->scroll)
				layout_take_rows(layout, batch);
			drawn = tail.ended;
			steps = 0;
		} else if (moves && now_ms() - last >= layout->step_ms) {
			steps++;
		} else {
			continue;
		}
		last = now_ms();
		moves = layout_draw(layout, steps) && layout_moves(layout);
		layout_send(layout, batch);
		moves = moves && layout_keep_rows(layout, batch);
	}
	panel_finish(&batch->panel);
}
