/* SPDX-License-Identifier: GPL-2.0 */
/* The readers of a keypad, and the keys that each has got. */
#ifndef READERS_H
#define READERS_H

#include "rig.h"

/* A key descriptor or the event device. Its reads do not block. */
struct reader {
	int fd;			/* -1 while closed */
	bool is_evdev;
	unsigned int down;	/* a KEY_BIT() for each key that has been read as pressed */
	int repeats;		/* how many have been read */
};

#define NO_READER	((struct reader){ .fd = -1 })
#define KEY_BIT(letter)	(1U << ((letter) & 0x1f))

int node_open(const struct rig *rig, int mode);
int screen_open(const struct rig *rig, __u32 priority);

struct reader reader_of_node(int node, __u32 flags);
struct reader reader_of_screen(const struct rig *rig, __u32 priority, __u32 flags);
struct reader reader_listening(const struct rig *rig, __u32 flags);
struct reader reader_of_evdev(const struct rig *rig);
void reader_close(struct reader *reader);

/* In these strings an upper-case letter is a key's press, and a lower-case one is its release. */
void keys_send(const struct rig *rig, const char *letters);
const char *reader_take(struct reader *reader);

#endif
