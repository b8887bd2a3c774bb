// SPDX-License-Identifier: GPL-2.0
/* Key descriptors: who gets a key, and what stays secret. sharing.c mixes the readers at random. */

#include <linux/input.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>

#include "lib/fixture.h"
#include "lib/readers.h"

#define EXPECT_KEYS(letters, reader)	EXPECT_TEXT(letters, reader_take(&(reader)))

RIG_FIXTURE(routing, rig_start);
RIG_MODEL(routing, lk204_7t_1u, "LK204-7T-1U");

RIG_FIXTURE(keyless, rig_start);
RIG_MODEL(keyless, lcd2041, "LCD2041");

static int ask_for_keys(int node, __u32 flags)
{
	return ioctl(node, MTXORB_IOC_KEYS, &flags);
}

static int poll_now(int fd)
{
	struct pollfd ready = { fd, POLLIN, 0 };

	return poll(&ready, 1, 0) == 1 ? ready.revents : 0;
}

static bool evdev_has_a_key_down(const struct reader *evdev)
{
	const char none[KEY_CNT / 8] = { };
	char down[sizeof(none)];

	if (ioctl(evdev->fd, EVIOCGKEY(sizeof(down)), down) != sizeof(down))
		rig_fail("EVIOCGKEY: %m");

	return memcmp(down, none, sizeof(none)) != 0;
}

static void await_repeats(struct reader *reader, int count)
{
	int enough;

	reader_take(reader);
	enough = reader->repeats + count;
	if (!EVENTUALLY(!*reader_take(reader) && reader->repeats >= enough))
		rig_fail("the key does not repeat");
}

TEST_F(routing, a_secret_screen_reads_as_blanks_through_other_files)
{
	int secret = screen_open(RIG, 50), cover;
	char text[8] = "";

	put(NODE, "shared");
	/* The screen stays secret without its key descriptor. */
	close(ask_for_keys(secret, MTXORB_KEYS_SECRET));
	close(ask_for_keys(secret, 0));
	put(secret, "4711\n\n\nŁ▍");
	EXPECT_EQ(0, strncmp(glass(RIG), "4711|", 5));
	EXPECT_TEXT("", screen(RIG));
	EXPECT_EQ(4, pread(secret, text, 4, 0));
	EXPECT_TEXT("4711", text);

	cover = screen_open(RIG, 80);
	put(cover, "cover");
	EXPECT_TEXT("cover", screen(RIG));
	close(cover);
	EXPECT_TEXT("", screen(RIG));
	close(secret);
	EXPECT_TEXT("shared", screen(RIG));
}

TEST_F(routing, a_pin_reaches_its_prompt_or_nobody)
{
	struct reader evdev = reader_of_evdev(RIG), listener = reader_listening(RIG, 0);
	struct reader prompt = reader_of_screen(RIG, 50, MTXORB_KEYS_SECRET);
	int alert;

	keys_send(RIG, "B");
	EXPECT_FALSE(evdev_has_a_key_down(&evdev));
	alert = screen_open(RIG, 80);
	keys_send(RIG, "bC");
	EXPECT_FALSE(evdev_has_a_key_down(&evdev));
	close(alert);
	keys_send(RIG, "cDd");
	EXPECT_KEYS("BbDd", prompt);

	reader_close(&prompt);
	keys_send(RIG, "E");
	EXPECT_KEYS("E", evdev);
	EXPECT_KEYS("E", listener);
	EXPECT_TRUE(evdev_has_a_key_down(&evdev));
}

TEST_F(routing, a_key_that_is_down_stays_with_its_readers_when_a_screen_opens)
{
	struct reader evdev = reader_of_evdev(RIG), listener = reader_listening(RIG, 0), menu;
	int repeats;

	keys_send(RIG, "H");
	EXPECT_KEYS("H", evdev);
	EXPECT_KEYS("H", listener);
	await_repeats(&listener, 2);

	/* The input core's repeats are the clock. The listener's would reach past the menu. */
	menu = reader_of_screen(RIG, 50, 0);
	EXPECT_KEYS("", listener);
	repeats = listener.repeats;
	await_repeats(&evdev, 5);
	keys_send(RIG, "h");
	EXPECT_KEYS("h", evdev);
	EXPECT_KEYS("h", listener);
	EXPECT_EQ(repeats, listener.repeats);
	EXPECT_EQ(0, poll_now(menu.fd));
}

TEST_F(routing, a_key_that_ends_a_screen_goes_no_further)
{
	struct reader evdev = reader_of_evdev(RIG), listener = reader_listening(RIG, 0);
	struct reader menu = reader_of_screen(RIG, 50, 0), alert = reader_of_screen(RIG, 80, 0);

	keys_send(RIG, "H");
	EXPECT_KEYS("H", alert);
	await_repeats(&alert, 2);
	reader_close(&alert);
	keys_send(RIG, "B");
	EXPECT_KEYS("B", menu);
	await_repeats(&menu, 2);
	keys_send(RIG, "h");
	EXPECT_KEYS("", menu);

	reader_close(&menu);
	keys_send(RIG, "bEe");
	EXPECT_KEYS("Ee", evdev);
	EXPECT_KEYS("Ee", listener);
}

TEST_F(routing, repeats_do_not_pile_up_for_a_reader_that_is_stopped)
{
	int node = screen_open(RIG, 50);
	struct reader stopped = reader_of_node(node, 0), running = reader_of_node(node, 0);

	keys_send(RIG, "H");
	await_repeats(&running, 5);
	keys_send(RIG, "h");
	EXPECT_KEYS("h", running);
	EXPECT_KEYS("Hh", stopped);
	EXPECT_EQ(0, stopped.repeats);
}

/* A queue holds about 500 taps. On I2C, only five of those fit between two polls. */
TEST_F(routing, a_full_queue_drops_whole_taps_and_no_release)
{
	struct reader menu = reader_of_screen(RIG, 50, 0);
	const int taps = 520, at_once = RIG->i2c ? 5 : 40;
	char burst[4 * 40 + 1] = "";
	const char *seen;

	attr_set(RIG, "refresh_ms", "0");
	keys_send(RIG, "AC");
	for (int i = 0; i < at_once; i++)
		snprintf(burst + 4 * i, 5, "4262");
	for (int sent = 0; sent < taps; sent += at_once) {
		emu(RIG, "emit %s", burst);
		keys_send(RIG, "");
	}
	keys_send(RIG, "Hach");

	seen = reader_take(&menu);
	EXPECT_EQ(0, menu.down);
	ASSERT_GT(strlen(seen), 900);
	EXPECT_TEXT("Bbac", seen + strlen(seen) - 4);
	keys_send(RIG, "Hh");
	EXPECT_KEYS("Hh", menu);
}

TEST_F(routing, a_release_has_the_code_of_its_press)
{
	struct reader evdev = reader_of_evdev(RIG), listener = reader_listening(RIG, 0);
	struct mtxorb_key key = { };

	/* The input core itself releases a code only if no other key has it. */
	ASSERT_EQ(0, ioctl(evdev.fd, EVIOCSKEYCODE, (unsigned int[]){ 'C', KEY_UP }));
	keys_send(RIG, "B");
	ASSERT_EQ(0, ioctl(evdev.fd, EVIOCSKEYCODE, (unsigned int[]){ 'B', KEY_7 }));
	keys_send(RIG, "b");
	do {
		ASSERT_EQ(sizeof(key), read(listener.fd, &key, sizeof(key)));
		EXPECT_EQ(KEY_UP, key.code);
	} while (key.state != MTXORB_KEY_RELEASED);
	EXPECT_FALSE(evdev_has_a_key_down(&evdev));
}

/* On I2C this also shows that a key descriptor alone has the bus polled, and only meanwhile. */
TEST_F(routing, a_descriptor_gives_whole_records_with_the_keymaps_codes)
{
	struct reader listener;
	struct mtxorb_keymap keymap;
	struct mtxorb_key keys[3];
	int evdev = keypad_open(RIG);

	ASSERT_EQ(0, ioctl(evdev, EVIOCSKEYCODE, (unsigned int[]){ 'B', KEY_7 }));
	close(evdev);
	ASSERT_EQ(0, ioctl(NODE, MTXORB_IOC_KEYMAP, &keymap));
	EXPECT_EQ(KEY_MENU, keymap.codes[0]);
	EXPECT_EQ(KEY_7, keymap.codes[1]);

	listener = reader_listening(RIG, 0);
	EXPECT_EQ(FD_CLOEXEC, fcntl(listener.fd, F_GETFD));
	EXPECT_ERRNO(EAGAIN, read(listener.fd, keys, sizeof(keys)));
	keys_send(RIG, "Bb");
	EXPECT_EQ(POLLIN, poll_now(listener.fd));
	EXPECT_ERRNO(EINVAL, read(listener.fd, keys, sizeof(*keys) - 1));
	EXPECT_ERRNO(EBADF, write(listener.fd, keys, sizeof(*keys)));
	for (int state = MTXORB_KEY_PRESSED; state >= MTXORB_KEY_RELEASED; state--) {
		ASSERT_EQ(sizeof(*keys), read(listener.fd, keys, 2 * sizeof(*keys) - 1));
		EXPECT_EQ('B', keys->letter);
		EXPECT_EQ(state, keys->state);
		EXPECT_EQ(KEY_7, keys->code);
	}
	reader_close(&listener);

	/* A refresh is the clock: two of them take many poll intervals. */
	attr_set(RIG, "refresh_ms", "200");
	settle(RIG);
	restart_counters(RIG);
	EXPECT_TRUE(EVENTUALLY(emu_count(RIG, "7e") >= 2));
	EXPECT_EQ(0, emu_count(RIG, "26"));
}

TEST_F(routing, bad_requests_change_nothing)
{
	int writer = node_open(RIG, O_WRONLY), own = screen_open(RIG, 50);
	struct reader grabber = reader_listening(RIG, MTXORB_KEYS_GRAB);

	EXPECT_ERRNO(EFAULT, ioctl(NODE, MTXORB_IOC_KEYS, NULL));
	EXPECT_ERRNO(EFAULT, ioctl(NODE, MTXORB_IOC_KEYMAP, NULL));
	EXPECT_ERRNO(EINVAL, ask_for_keys(own, MTXORB_KEYS_SECRET | 0x04));
	EXPECT_ERRNO(ENODATA, ask_for_keys(NODE, MTXORB_KEYS_SECRET));
	EXPECT_ERRNO(EBADF, ask_for_keys(writer, 0));
	EXPECT_ERRNO(EBUSY, ask_for_keys(NODE, MTXORB_KEYS_GRAB));

	put(own, "public");
	EXPECT_TEXT("public", screen(RIG));
	keys_send(RIG, "Ee");
	EXPECT_KEYS("Ee", grabber);
	reader_close(&grabber);
	grabber = reader_listening(RIG, MTXORB_KEYS_GRAB);
}

TEST_F(keyless, there_is_neither_a_key_descriptor_nor_a_keymap)
{
	struct mtxorb_keymap keymap;

	EXPECT_ERRNO(EOPNOTSUPP, ask_for_keys(NODE, 0));
	EXPECT_ERRNO(EOPNOTSUPP, ioctl(NODE, MTXORB_IOC_KEYMAP, &keymap));
}

TEST_F(routing, a_descriptor_outlives_its_node_and_the_panel)
{
	int node = screen_open(RIG, 50), waiting = ask_for_keys(NODE, 0), status = -1;
	struct reader menu = reader_of_node(node, 0);
	struct mtxorb_keymap keymap;
	struct mtxorb_key key;
	pid_t pid;

	put(node, "menu");
	close(node);
	keys_send(RIG, "BbH");
	EXPECT_TEXT("menu", glass(RIG));

	pid = fork();
	if (!pid) {
		close(RIG->tty);
		_exit(read(waiting, &key, sizeof(key)) < 0 ? errno : 0);
	}
	close(waiting);
	ASSERT_TRUE(EVENTUALLY(blocks_in(pid, SYS_read)));
	node = dup(NODE);
	rig_disconnect(RIG);
	ASSERT_TRUE(EVENTUALLY(waitpid(pid, &status, WNOHANG) == pid));
	EXPECT_EQ(W_EXITCODE(ENODEV, 0), status);
	EXPECT_ERRNO(ENODEV, ask_for_keys(node, 0));
	EXPECT_ERRNO(ENODEV, ioctl(node, MTXORB_IOC_KEYMAP, &keymap));
	close(node);

	EXPECT_NE(0, system("rmmod mtxorb 2>/dev/null"));
	EXPECT_TRUE(poll_now(menu.fd) & POLLIN);
	EXPECT_KEYS("BbHh", menu);
	EXPECT_EQ(POLLHUP, poll_now(menu.fd));
	EXPECT_ERRNO(ENODEV, read(menu.fd, &key, sizeof(key)));
	reader_close(&menu);
}

TEST_HARNESS_MAIN
