// SPDX-License-Identifier: GPL-2.0
/*
 * Tries every interface as each kind of user, and compares the results with the table in the
 * manual's permissions.md. Debian's udevadm gives the nodes their permissions, from Debian's rules
 * and the shipped one. The slot must be a tty.
 */

#include <arpa/inet.h>
#include <ftw.h>
#include <grp.h>
#include <linux/gpio.h>
#include <linux/input.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>

#include "lib/fixture.h"

#define TABLE		"permissions.md"
#define HEADING		"| action | root | `dialout` | `input` | everybody else |\n"
#define NOBODY		65534
#define FIRST_RESULT	2	/* A child's lower exit statuses are left to rig_fail(). */
#define SERIAL		"0000deadbeef"
#define PLAIN_PORT	"/tmp/port"
#define LATIN1_PORT	"/tmp/latin1"
#define LCDD_PORT	13666
#define OPT_IN_RULES	"/etc/udev/rules.d/99-opt-in.rules"

enum user { ROOT, DIALOUT, INPUT, OTHER, USERS };

/* Each user but root is a member of the group with this name, and of no other. */
static const char *const user_names[USERS] = { "root", "dialout", "input", "nogroup" };

enum row {
	OWN_LCD, CHARLCD, NODE_IO, COMMAND, BORROW, PRIVILEGED_COMMAND, NODE_KEYS, EVENT_DEVICE,
	FORWARDER, LCDD, GPIO_CHIP, SYSFS_READ, SYSFS_WRITE, FREE_PORT, ATTACH, ATTACHED_PORT, ROWS
};

/* How the table's rows begin */
static const char *const row_starts[ROWS] = {
	[OWN_LCD] = "| write to `/dev/lcd` |",
	[CHARLCD] = "| write to `/dev/lcd` if [charlcd]",
	[NODE_IO] = "| read or write `/dev/mtxorbN` |",
	[COMMAND] = "| draw, change a setting,",
	[BORROW] = "| take a [screen of",
	[PRIVILEGED_COMMAND] = "| store, change the data locks",
	[NODE_KEYS] = "| read the panel's [keys]",
	[EVENT_DEVICE] = "| read or remap",
	[FORWARDER] = "| draw, switch outputs and read keys on the [forwarder's]",
	[LCDD] = "| draw and read keys through LCDd's socket",
	[GPIO_CHIP] = "| use the [GPIO chip]",
	[SYSFS_READ] = "| read sysfs",
	[SYSFS_WRITE] = "| write to sysfs |",
	[FREE_PORT] = "| open a serial port that is not attached |",
	[ATTACH] = "| attach a serial port |",
	[ATTACHED_PORT] = "| open an attached serial port |",
};

static bool allowed[ROWS][USERS];

static void read_row(const char *line, enum row row)
{
	const char *cell = line;

	if (strncmp(line, row_starts[row], strlen(row_starts[row])) != 0)
		rig_fail("expected '%s' in " TABLE ", but got '%s'", row_starts[row], line);

	for (enum user user = ROOT; user < USERS; user++) {
		cell = strchr(cell + 1, '|') ?: "";
		allowed[row][user] = !strncmp(cell, "| yes |", 7);
		if (!allowed[row][user] && strncmp(cell, "| no |", 6) != 0)
			rig_fail("a cell is neither yes nor no: %s", line);
	}
}

static void read_table(void)
{
	FILE *page = fopen(TABLE, "r");
	char line[256];
	int row = -2;	/* The heading and the line below it come first. */

	/* The table stands above the first section. */
	while (page && fgets(line, sizeof(line), page) && strncmp(line, "## ", 3) != 0) {
		if (*line != '|')
			continue;
		if (row == -2 && strcmp(line, HEADING) != 0)
			rig_fail("the table has other columns: %s", line);
		if (row == ROWS)
			rig_fail("nothing tests this row: %s", line);
		if (row >= 0)
			read_row(line, row);
		row++;
	}
	if (row != ROWS)
		rig_fail(TABLE " is missing, or lacks rows");
	fclose(page);
}

/* An action returns 0 or an errno. It runs in a child, whose exit closes the files. */
typedef int (*action_fn)(const void *argument);

static int try_as(enum user user, action_fn action, const void *argument)
{
	const struct group *group = getgrnam(user_names[user]);
	pid_t pid = group ? fork() : -1;
	int status;

	if (!pid) {
		if (user != ROOT &&
		    (setgroups(1, &group->gr_gid) || setgid(NOBODY) || setuid(NOBODY)))
			abort();
		_exit(FIRST_RESULT + action(argument));
	}
	if (pid < 0 || waitpid(pid, &status, 0) != pid || !WIFEXITED(status) ||
	    WEXITSTATUS(status) < FIRST_RESULT)
		rig_fail("the test has failed as %s", user_names[user]);

	return WEXITSTATUS(status) - FIRST_RESULT;
}

/* Returns whether @user succeeds or gets the errno @refusal, whichever the table says. */
static bool user_matches(enum user user, enum row row, int refusal, action_fn action,
			 const void *argument)
{
	int expected = allowed[row][user] ? 0 : refusal;
	int seen = try_as(user, action, argument);

	if (seen != expected)
		fprintf(stderr, "# %s: as %s, expected errno %d but got '%s'\n", row_starts[row],
			user_names[user], expected, strerror(seen));

	return seen == expected;
}

/* Root goes last, so that the others find nothing done yet. */
static bool all_match(enum row row, int refusal, action_fn action, const void *argument)
{
	bool match = true;

	for (int user = USERS - 1; user >= ROOT; user--)
		match &= user_matches(user, row, refusal, action, argument);

	return match;
}

static int error_of(long result)
{
	return result < 0 ? errno : 0;
}

static int open_to_read(const void *path)
{
	return error_of(open(path, O_RDONLY | O_NOCTTY | O_NONBLOCK));
}

static int open_to_write(const void *path)
{
	return error_of(open(path, O_WRONLY | O_NOCTTY | O_NONBLOCK));
}

static int read_some(const void *path)
{
	int fd = open(path, O_RDONLY);
	char text[16];

	return error_of(fd < 0 ? fd : read(fd, text, sizeof(text)));
}

static int write_a_one(const void *path)
{
	return file_try(path, "1");
}

/* An ioctl on @path, which the user opens, or else on @fd, which root has opened for the user */
struct call {
	const char *path;
	int fd;
	unsigned long request;
	void *data;
};

static int call_ioctl(const void *argument)
{
	const struct call *call = argument;
	int fd = call->path ? open(call->path, O_RDWR) : call->fd;

	return error_of(fd < 0 ? fd : ioctl(fd, call->request, call->data));
}

/* "udevadm test" sets a node's owner and mode as the daemon does, but runs no RUN program. */
static void apply_udev_rules(const char *device)
{
	if (system(str("udevadm test --action=add %s >/tmp/udevadm.log 2>&1", device)))
		rig_fail("udevadm has failed on '%s': %s", device, file_get("/tmp/udevadm.log"));
}

/* Applies the rules to the panel's device that matches @pattern, and returns its node. */
static const char *child_node(const struct rig *rig, const char *pattern, const char *directory)
{
	if (!EVENTUALLY(*find(attr_path(rig, pattern))))
		rig_fail("the panel has no %s", pattern);
	apply_udev_rules(find(attr_path(rig, pattern)));

	return str("%s%s", directory, strrchr(find(attr_path(rig, pattern)), '/'));
}

static void start(struct rig *rig, const char *slot, const char *model)
{
	read_table();
	rig_start(rig, slot, model);
	apply_udev_rules(attr_path(rig, ""));
	/* Every user has to press the emulator's keys, and to look at its glass. */
	if (chmod(str("/dev/emu/%s", rig->slot), 0666))
		rig_fail("cannot share the emulator: %m");
}

/* This model has every kind of node and attribute that a serial link can have. */
RIG_FIXTURE(users, start);
RIG_MODEL(users, lk204_7t_1u, "LK204-7T-1U");

TEST_F(users, dev_lcd)
{
	bool charlcd = exists("/sys/module/charlcd") &&
		       *file_get("/sys/module/mtxorb/parameters/use_charlcd") == 'Y';

	apply_udev_rules("/sys/class/misc/lcd");
	EXPECT_TRUE(all_match(charlcd ? CHARLCD : OWN_LCD, EACCES, write_a_one, "/dev/lcd"));
	EXPECT_SOON(charlcd ? "1" : "11");
}

TEST_F(users, the_panels_node)
{
	EXPECT_TRUE(all_match(NODE_IO, EACCES, read_some, "/dev/mtxorb0"));
	EXPECT_TRUE(all_match(NODE_IO, EACCES, write_a_one, "/dev/mtxorb0"));
	EXPECT_SOON("11");
}

TEST_F(users, everyday_commands)
{
	struct mtxorb_message messages[] = {
		{ 0, 2, { 0xfe, 0x58 } },		/* clear the screen */
		{ MTXORB_MESSAGE_CODES, 1, { 'A' } },
		{ 0, 3, { 0xfe, 0x50, 99 } },		/* set the contrast */
		{ 0, 3, { 0xfe, 0x57, 1 } },		/* switch an output on */
		{ 0, 2, { 0xfe, 0x37 } },		/* read the type */
		{ 0, 2, { 0xfe, 0x35 } },		/* read the customer data */
	};

	for (size_t i = 0; i < ARRAY_SIZE(messages); i++) {
		struct call call = { "/dev/mtxorb0", -1, MTXORB_IOC_COMMAND, &messages[i] };

		EXPECT_TRUE(all_match(COMMAND, EACCES, call_ioctl, &call))
			TH_LOG("message %zu", i);
	}
	EXPECT_SOON("AA");
	EXPECT_EMU("contrast", "99");
}

TEST_F(users, a_screen_and_a_pulse)
{
	struct mtxorb_message pulse = { MTXORB_MESSAGE_UNTIL_CLOSE, 3, { 0xfe, 0x57, 1 } };
	__u32 priority = MTXORB_MAX_PRIORITY;
	struct call calls[] = {
		{ "/dev/mtxorb0", -1, MTXORB_IOC_SCREEN, &priority },
		{ "/dev/mtxorb0", -1, MTXORB_IOC_COMMAND, &pulse },
	};

	for (size_t i = 0; i < ARRAY_SIZE(calls); i++)
		EXPECT_TRUE(all_match(BORROW, EACCES, call_ioctl, &calls[i]));
	EXPECT_EMU("gpo_edges", "4 0 0 0 0 0");
}

TEST_F(users, privileged_commands)
{
	struct mtxorb_message messages[] = {
		{ 0, 3, { 0xfe, 0x91, 99 } },				/* store the contrast */
		{ MTXORB_MESSAGE_REMEMBER, 3, { 0xfe, 0x50, 98 } },
		{ 0, 18, { 0xfe, 0x34, 'x' } },				/* store customer data */
		{ 0, 5, { 0xfe, 0xca, 0xf5, 0xa0, 0 } },		/* set the data locks */
		{ 0, 5, { 0xfe, 0xcb, 0xf5, 0xa0, 0 } },		/* store the data locks */
		{ 0, 6, { 0xfe, 0xfd, 0x4d, 0x4f, 0x75, 0x6e } },	/* reset */
	};

	/* Only this model has the reset command. */
	rig_disconnect(RIG);
	rig_start(RIG, NULL, "LK162A-4T");

	for (size_t i = 0; i < ARRAY_SIZE(messages); i++) {
		struct call call = { NULL, NODE, MTXORB_IOC_COMMAND, &messages[i] };

		EXPECT_TRUE(all_match(PRIVILEGED_COMMAND, EPERM, call_ioctl, &call))
			TH_LOG("message %zu", i);
	}
	/* The driver has to find the panel again after the reset. */
	EXPECT_TRUE(EVENTUALLY(!fsync(NODE)));
	EXPECT_GT(take_stores(RIG), 0);
}

/* Taps the key B, and reads from @fd until @words have come. */
static void hear_a_key(const struct rig *rig, int fd, const char *words)
{
	struct pollfd ready = { fd, POLLIN, 0 };
	char heard[1024];
	size_t length = 0;

	emu(rig, "tap B");
	while (!memmem(heard, length, words, strlen(words))) {
		ssize_t got = -1;

		if (poll(&ready, 1, RIG_PATIENCE_MS) == 1)
			got = read(fd, heard + length, sizeof(heard) - length);
		if (got <= 0)
			rig_fail("the key has not come as '%s'", words);
		length += got;
	}
}

static int read_a_key_from_the_node(const void *rig)
{
	int node = open("/dev/mtxorb0", O_RDONLY), keys;
	__u32 flags = 0;

	keys = node < 0 ? node : ioctl(node, MTXORB_IOC_KEYS, &flags);
	if (keys < 0)
		return errno;
	hear_a_key(rig, keys, "B");

	return 0;
}

TEST_F(users, keys_through_the_node)
{
	EXPECT_TRUE(all_match(NODE_KEYS, EACCES, read_a_key_from_the_node, RIG));
}

/* Runs a shell's @command in a child that dies with the test. */
static pid_t start_server(const struct rig *rig, const char *command)
{
	pid_t pid = fork();

	if (pid < 0)
		rig_fail("fork: %m");
	if (pid)
		return pid;

	prctl(PR_SET_PDEATHSIG, SIGKILL);
	/* Holding the port would keep the panel attached. */
	close(rig->tty);
	execlp("sh", "sh", "-c", str("exec %s >>/tmp/servers.log 2>&1", command), NULL);
	abort();
}

static void stop_server(pid_t pid)
{
	kill(pid, SIGTERM);
	waitpid(pid, NULL, 0);
}

static bool is_shared(const char *port)
{
	struct stat status;

	return !stat(port, &status) && (status.st_mode & 0777) == 0660;
}

static pid_t start_forwarder(const struct rig *rig)
{
	pid_t pid = start_server(rig, "mtxorb-forward --latin1 " LATIN1_PORT " /dev/mtxorb0 "
				 PLAIN_PORT);

	if (!EVENTUALLY(is_shared(PLAIN_PORT) && is_shared(LATIN1_PORT)))
		rig_fail("the forwarder has not shared its ports: %s",
			 file_get("/tmp/servers.log"));

	return pid;
}

struct virtual_port {
	const struct rig *rig;
	const char *path;
};

/* Each user draws a word of their own, so that nobody passes on the text of the one before. */
static const char *own_word(void)
{
	return str("user%d", getpid());
}

static void await_own_word(const struct rig *rig)
{
	if (!EVENTUALLY(strstr(emu(rig, "get text"), own_word())))
		rig_fail("the panel does not show '%s'", own_word());
}

static int use_virtual_port(const void *argument)
{
	const struct virtual_port *port = argument;
	int fd = open(port->path, O_RDWR | O_NOCTTY);

	if (fd < 0)
		return errno;
	put(fd, str("\376X%s", own_word()));
	await_own_word(port->rig);
	hear_a_key(port->rig, fd, "B");

	return 0;
}

TEST_F(users, the_forwarders_ports)
{
	struct virtual_port ports[] = { { RIG, PLAIN_PORT }, { RIG, LATIN1_PORT } };
	pid_t forwarder = start_forwarder(RIG);

	for (size_t i = 0; i < ARRAY_SIZE(ports); i++)
		EXPECT_TRUE(all_match(FORWARDER, EACCES, use_virtual_port, &ports[i]));
	stop_server(forwarder);
}

static int use_lcdd(const void *rig)
{
	struct sockaddr_in server = { AF_INET, htons(LCDD_PORT), { htonl(INADDR_LOOPBACK) } };
	int fd = socket(AF_INET, SOCK_STREAM, 0);

	if (connect(fd, (struct sockaddr *)&server, sizeof(server)))
		return errno;
	put(fd, "hello\nclient_add_key -shared Up\nscreen_add s\nwidget_add s w string\n");
	put(fd, str("screen_set s -priority foreground\nwidget_set s w 1 2 %s\n", own_word()));
	await_own_word(rig);
	hear_a_key(rig, fd, "key Up");

	return 0;
}

TEST_F(users, lcdds_socket)
{
	pid_t forwarder = start_forwarder(RIG), lcdd;

	ASSERT_EQ(0, system("sed 's|^Device=.*|Device=" LATIN1_PORT "|' LCDd.conf >/tmp/conf"));
	lcdd = start_server(RIG, "LCDd -f -c /tmp/conf");
	EXPECT_TRUE(EVENTUALLY(strstr(emu(RIG, "get text"), "Clients: 0")));
	EXPECT_TRUE(all_match(LCDD, EACCES, use_lcdd, RIG));
	stop_server(lcdd);
	stop_server(forwarder);
}

static bool udev_has_set(const char *property)
{
	return !system(str("grep -qx %s /tmp/udevadm.log", property));
}

/* libinput ignores an event device that has this property with any value but 0. */
TEST_F(users, a_desktop_ignores_the_keypad_unless_a_later_rule_says_otherwise)
{
	FILE *rules;

	child_node(RIG, "input*/event*", "/dev/input");
	EXPECT_TRUE(udev_has_set("LIBINPUT_IGNORE_DEVICE=1"));

	/* This is the PC's own keyboard. */
	apply_udev_rules(find("/sys/devices/platform/i8042/serio0/input/input*/event*"));
	EXPECT_TRUE(udev_has_set("ID_INPUT_KEYBOARD=1"));
	EXPECT_FALSE(udev_has_set("LIBINPUT_IGNORE_DEVICE=1"));

	rules = fopen(OPT_IN_RULES, "w");
	ASSERT_NE(NULL, rules);
	fputs("SUBSYSTEM==\"input\", SUBSYSTEMS==\"mtxorb\", ENV{LIBINPUT_IGNORE_DEVICE}=\"0\"\n",
	      rules);
	fclose(rules);
	child_node(RIG, "input*/event*", "/dev/input");
	unlink(OPT_IN_RULES);
	EXPECT_TRUE(udev_has_set("LIBINPUT_IGNORE_DEVICE=0"));
}

TEST_F(users, the_event_device)
{
	char *node = strdup(child_node(RIG, "input*/event*", "/dev/input"));
	unsigned int mapping[2] = { 'A', KEY_F1 };
	struct call remap = { node, -1, EVIOCSKEYCODE, mapping };

	EXPECT_TRUE(all_match(EVENT_DEVICE, EACCES, open_to_read, node));
	EXPECT_TRUE(all_match(EVENT_DEVICE, EACCES, call_ioctl, &remap));
	free(node);
}

TEST_F(users, the_gpio_chip)
{
	struct gpio_v2_line_request request = {
		.num_lines = 1,
		.config.flags = GPIO_V2_LINE_FLAG_OUTPUT,
	};
	char *node = strdup(child_node(RIG, "gpiochip*", "/dev"));
	struct call call = { node, -1, GPIO_V2_GET_LINE_IOCTL, &request };

	EXPECT_TRUE(all_match(GPIO_CHIP, EACCES, open_to_read, node));
	EXPECT_TRUE(all_match(GPIO_CHIP, EACCES, call_ioctl, &call));
	free(node);
}

/* The attributes that have any bit of @modes are tried with @open. @result is the first one's. */
static struct {
	mode_t modes;
	action_fn open;
	int result;
} walk;

static int try_attribute(const char *path, const struct stat *status, int type, struct FTW *place)
{
	int result;

	if (type == FTW_DNR || type == FTW_NS)
		rig_fail("cannot look at %s", path);
	if (type != FTW_F || !(status->st_mode & walk.modes))
		return 0;

	result = walk.open(path);
	if (walk.result >= 0 && result != walk.result)
		rig_fail("%s gives '%s', unlike the attributes before it", path, strerror(result));
	walk.result = result;

	return 0;
}

/* Returns the result that all the attributes have in common, or ENOENT if there are none. */
static int try_attributes(const void *directory)
{
	walk.result = -1;
	if (nftw(str("%s/.", (const char *)directory), try_attribute, 16, FTW_PHYS))
		return errno;

	return walk.result < 0 ? ENOENT : walk.result;
}

/* sysfs checks permissions at open(). Not even root can open a file in a way that it lacks. */
static bool attributes_match(const char *directory)
{
	bool match;

	walk.modes = 0444;
	walk.open = open_to_read;
	match = all_match(SYSFS_READ, EACCES, try_attributes, directory);
	walk.modes = 0222;
	walk.open = open_to_write;

	return all_match(SYSFS_WRITE, EACCES, try_attributes, directory) && match;
}

/* The LEDs, the input device, the GPIO chip and the nvmem device lie below the panel. */
TEST_F(users, every_attribute)
{
	EXPECT_TRUE(attributes_match("/sys/class/misc/lcd"));
	EXPECT_TRUE(attributes_match("/sys/module/mtxorb/parameters"));
	EXPECT_TRUE(attributes_match(attr_path(RIG, "")));
}

TEST_F(users, settings_and_customer_data)
{
	EXPECT_TRUE(all_match(SYSFS_READ, EACCES, read_some, attr_path(RIG, "contrast")));
	EXPECT_TRUE(all_match(SYSFS_WRITE, EACCES, write_a_one, attr_path(RIG, "contrast")));
	EXPECT_TRUE(all_match(SYSFS_READ, EACCES, read_some, nvmem_path(RIG)));
	EXPECT_TRUE(all_match(SYSFS_WRITE, EACCES, write_a_one, nvmem_path(RIG)));
	EXPECT_EMU("contrast", "1");
	EXPECT_EQ(1, take_stores(RIG));
}

TEST_F(users, the_one_wire_bus)
{
	emu(RIG, "w1 add ds18b20 " SERIAL);
	thermometer_await(RIG, SERIAL);
	EXPECT_TRUE(attributes_match(attr_path(RIG, "w1_master")));
	EXPECT_TRUE(all_match(SYSFS_READ, EACCES, read_some,
			      "/sys/bus/w1/devices/28-" SERIAL "/temperature"));
}

TEST_F(users, the_serial_port)
{
	const char *port = self->rig.device;
	int ldisc = RIG_LDISC;
	struct call discipline = { NULL, -1, TIOCSETD, &ldisc };
	struct call attach = { NULL, -1, MTXORB_IOC_ATTACH, &self->rig.attach };

	rig_disconnect(RIG);
	apply_udev_rules(str("/sys/class/tty%s", strrchr(port, '/')));
	EXPECT_TRUE(all_match(FREE_PORT, EACCES, open_to_read, port));
	EXPECT_TRUE(all_match(FREE_PORT, EACCES, open_to_write, port));

	self->rig.tty = open(port, O_RDWR | O_NOCTTY | O_NONBLOCK);
	discipline.fd = self->rig.tty;
	attach.fd = self->rig.tty;
	EXPECT_TRUE(all_match(ATTACH, EPERM, call_ioctl, &discipline));
	EXPECT_TRUE(all_match(ATTACH, EPERM, call_ioctl, &attach));
	rig_open_node(RIG);

	/* The port's mode still admits dialout, so there it is the driver that refuses. */
	for (enum user user = ROOT; user < USERS; user++) {
		int refusal = allowed[FREE_PORT][user] ? EBUSY : EACCES;

		EXPECT_TRUE(user_matches(user, ATTACHED_PORT, refusal, open_to_read, port));
		EXPECT_TRUE(user_matches(user, ATTACHED_PORT, refusal, open_to_write, port));
	}
}

TEST_HARNESS_MAIN
