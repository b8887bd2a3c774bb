// SPDX-License-Identifier: GPL-2.0
/* The readers of a keypad, and the keys that each has got. */

#include <ctype.h>
#include <fcntl.h>
#include <linux/input.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "readers.h"

int node_open(const struct rig *rig, int mode)
{
	int node = open(str("/dev/mtxorb%d", rig->index), mode | O_CLOEXEC);

	if (node < 0)
		rig_fail("cannot open the node: %m");

	return node;
}

int screen_open(const struct rig *rig, __u32 priority)
{
	int node = node_open(rig, O_RDWR);

	if (ioctl(node, MTXORB_IOC_SCREEN, &priority))
		rig_fail("no screen: %m");

	return node;
}

static struct reader reader_of(int fd, bool is_evdev)
{
	if (fd < 0 || fcntl(fd, F_SETFL, O_NONBLOCK))
		rig_fail("no keys: %m");

	return (struct reader){ fd, is_evdev };
}

struct reader reader_of_node(int node, __u32 flags)
{
	return reader_of(ioctl(node, MTXORB_IOC_KEYS, &flags), false);
}

/* The key descriptor alone keeps the open file, so closing the reader closes everything. */
static struct reader reader_in_place_of(int node, __u32 flags)
{
	struct reader reader = reader_of_node(node, flags);

	close(node);

	return reader;
}

struct reader reader_of_screen(const struct rig *rig, __u32 priority, __u32 flags)
{
	return reader_in_place_of(screen_open(rig, priority), flags);
}

struct reader reader_listening(const struct rig *rig, __u32 flags)
{
	return reader_in_place_of(node_open(rig, O_RDONLY), flags);
}

struct reader reader_of_evdev(const struct rig *rig)
{
	return reader_of(keypad_open(rig), true);
}

void reader_close(struct reader *reader)
{
	close(reader->fd);
	*reader = NO_READER;
}

/* Returns once the driver has routed the keys. On I2C some reader must be open, and ten fit. */
void keys_send(const struct rig *rig, const char *letters)
{
	struct mtxorb_message ping = { .length = 2, .bytes = { 0xfe, 0x36 } };

	for (; *letters; letters++)
		emu(rig, "%s %c", isupper(*letters) ? "press" : "release", toupper(*letters));

	/* The answer follows the keys on a serial line, and the last poll on a bus. */
	if (!EVENTUALLY(!emu_number(rig, "keys_buffered")))
		rig_fail("the keys are not fetched");
	if (ioctl(rig->node, MTXORB_IOC_COMMAND, &ping) != 1)
		rig_fail("the panel did not answer: %m");
}

/* A repeat has no scan code, and can come between another event and that event's scan code. */
static bool read_event(int fd, struct mtxorb_key *key)
{
	struct input_event event;

	while (read(fd, &event, sizeof(event)) == sizeof(event)) {
		if (event.type == EV_MSC)
			key->letter = event.value;
		if (event.type == EV_KEY) {
			key->state = event.value;
			return true;
		}
	}

	return false;
}

static bool read_key(const struct reader *reader, struct mtxorb_key *key)
{
	if (reader->is_evdev)
		return read_event(reader->fd, key);

	return read(reader->fd, key, sizeof(*key)) == sizeof(*key);
}

/* Returns the presses and releases that are waiting. Fails the test if one is out of turn. */
const char *reader_take(struct reader *reader)
{
	struct mtxorb_key key = { };
	char letters[4000];
	size_t count = 0;

	while (count < sizeof(letters) && read_key(reader, &key)) {
		bool pressed = key.state == MTXORB_KEY_PRESSED;
		bool repeated = key.state == MTXORB_KEY_REPEATED;

		reader->repeats += repeated;
		if (repeated && reader->is_evdev)
			continue;
		if (key.letter < 'A' || key.letter > 'Y' ||
		    pressed == !!(reader->down & KEY_BIT(key.letter)))
			rig_fail("key %#x has come with state %d, while the keys %#x are down",
				 key.letter, key.state, reader->down);
		if (repeated)
			continue;

		reader->down ^= KEY_BIT(key.letter);
		letters[count++] = pressed ? key.letter : tolower(key.letter);
	}

	return str("%.*s", (int)count, letters);
}
