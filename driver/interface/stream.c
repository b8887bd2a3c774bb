// SPDX-License-Identifier: GPL-2.0
/* Parses the text and escape sequences written to one open file, and updates the wanted screen. */

#include <linux/sched/signal.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "../mtxorb.h"

/* A write of up to this many bytes is atomic: the worker sees all of it or none of it. */
#define STREAM_PIECE	2048

struct mtxorb_stream {
	struct mtxorb_borrower *borrower;
	struct mtxorb_parser parser;
	u8 piece[STREAM_PIECE];
};

/* @borrower is NULL for a file that can only draw on the shared screen. */
struct mtxorb_stream *mtxorb_stream_alloc(struct mtxorb_borrower *borrower)
{
	struct mtxorb_stream *stream = kzalloc(sizeof(*stream), GFP_KERNEL_ACCOUNT);

	if (stream)
		stream->borrower = borrower;

	return stream;
}

/* Ends any unfinished sequence and frees @stream. @mo is NULL if the panel is gone. */
void mtxorb_stream_free(struct mtxorb *mo, struct mtxorb_stream *stream)
{
	struct mtxorb_screen *screen;

	if (mo && mtxorb_parser_is_midway(&stream->parser)) {
		mutex_lock(&mo->display.lock);
		screen = mtxorb_screen_of(mo, stream->borrower);
		mtxorb_parse_end(screen, &stream->parser);
		mtxorb_screen_changed(mo, screen, true);
		mutex_unlock(&mo->display.lock);
	}
	kfree(stream);
}

static void mtxorb_stream_parse(struct mtxorb *mo, struct mtxorb_stream *stream, size_t count,
				bool last)
{
	enum mtxorb_light_request request;
	struct mtxorb_screen *screen;
	size_t i;

	mutex_lock(&mo->display.lock);
	screen = mtxorb_screen_of(mo, stream->borrower);
	for (i = 0; i < count; i++) {
		request = mtxorb_parse(screen, &stream->parser, stream->piece[i]);
		if (request != MTXORB_LIGHT_KEEP)
			mtxorb_light_request(mo, request);
	}
	mtxorb_screen_changed(mo, screen, last && !mtxorb_parser_is_midway(&stream->parser));
	mutex_unlock(&mo->display.lock);
}

/* If @flow is true, the sysfs attributes wrap and autoscroll apply; otherwise both are off. */
ssize_t mtxorb_stream_write(struct mtxorb *mo, struct mtxorb_stream *stream,
			    const char __user *buf, size_t count, bool flow)
{
	struct mtxorb_display *display = &mo->display;
	size_t done, piece;
	bool shared;
	int ret;

	ret = mtxorb_write_begin(mo, stream->borrower, &shared);
	if (ret)
		return ret;

	stream->parser.writer.wrap = flow && READ_ONCE(display->wrap);
	stream->parser.writer.autoscroll = flow && READ_ONCE(display->autoscroll);

	for (done = 0; done < count; done += piece) {
		piece = min(count - done, sizeof(stream->piece));
		if (mtxorb_is(mo, MTXORB_GONE))
			ret = -ENODEV;
		else if (fatal_signal_pending(current))
			ret = -EINTR;
		else if (copy_from_user(stream->piece, buf + done, piece))
			ret = -EFAULT;
		if (ret)
			break;

		mtxorb_stream_parse(mo, stream, piece, done + piece == count);
		cond_resched();
	}
	mtxorb_write_end(mo, stream->borrower, shared);

	return done ?: ret;
}
