// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl print --follow */

#include <fcntl.h>
#include <unistd.h>

#include "print.h"

/* Under a flood of lines, the screen is drawn this often. */
#define FLOOD_MS	100

#define LINE_CELLS	sizeof(tail.lines[0])

static struct tail tail;

static void push_line(struct layout *layout, const char *bytes, u32 *cells)
{
	char text[sizeof(tail.lines[0])];
	struct reader reader = { text, .backslashes = layout->backslashes };
	struct reader again = reader;

	text_clean(memcpy(text, bytes, sizeof(text)), strlen(bytes));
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

/* Waits up to @wait_ms for input or for the panel, and takes the input. False is its end. */
static bool take_input(int fd, int wait_ms)
{
	struct pollfd ready = { fd, POLLIN, 0 };
	struct mtxorb_key none;
	char bytes[65536];

	must(panel_wait(&panel, &ready, 1, wait_ms, &none));
	for (s64 start = now_ms(); now_ms() - start <= FLOOD_MS && poll(&ready, 1, 0) > 0;) {
		ssize_t count = read(fd, bytes, sizeof(bytes));

		if (count < 0 && errno != EAGAIN)
			err(EXIT_FAILURE, "cannot read the text");
		if (!count)
			return false;
		tail_add(&tail, bytes, count < 0 ? 0 : count);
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
void follow(struct layout *layout, int fd)
{
	bool goes_on = true, moves = false;
	u64 drawn = 0, steps = 0;
	s64 last = 0;

	tail.splits = layout->wrap;
	while (goes_on) {
		s64 left = layout->step_ms - min(now_ms() - last, layout->step_ms);

		if (layout->scroll && !moves)
			layout_leave_rows(layout);
		goes_on = take_input(fd, moves ? left : -1);
		moves = moves && layout_keep_rows(layout);
		if (!goes_on)
			tail_end(&tail);

		if (tail.ended != drawn || (!goes_on && moves)) {
			lay_out(layout);
			if (layout->scroll)
				layout_take_rows(layout);
			drawn = tail.ended;
			steps = 0;
		} else if (moves && panel.fd >= 0 && now_ms() - last >= layout->step_ms) {
			steps++;
		} else {
			continue;
		}
		last = now_ms();
		moves = layout_draw(layout, steps) && layout_moves(layout);
		layout_send();
		moves = moves && layout_keep_rows(layout);
	}
}
