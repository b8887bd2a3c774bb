// SPDX-License-Identifier: GPL-2.0
/*
 * Writers, scrollers, alerts, menus and pulses share a panel, and are stopped and killed at random.
 * Meanwhile keys go down and up. After each step the panel must show the top screen of a simple
 * model, and exactly the readers that the model names must have got the key.
 */

#include <ctype.h>
#include <linux/input.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>

#include "lib/fixture.h"
#include "lib/picture.h"
#include "lib/readers.h"

#define ACTORS		4

#ifdef SYS_poll
#define POLL_CALL	SYS_poll
#else
#define POLL_CALL	SYS_ppoll
#endif

#define MENU_PRIORITY	50
#define FOR_EVER	"100000"

/* Up and down move a menu's mark, and the menu key does nothing there. */
#define UP		'B'
#define DOWN		'H'
#define MENU_KEY	'A'

enum role { WRITER, ALERT, MENU, PULSE, ROLES };

enum route { TO_MENU, TO_WRITER, TO_NOBODY, TO_GRABBER, TO_EVDEV, TO_EVDEV_AND_LISTENER, ROUTES };

struct actor {
	pid_t pid;		/* 0 if this place is free */
	enum role role;
	int fd;			/* a writer's screen, which its process holds too */
	__u32 priority;
	int birth;
	bool is_stopped;
	struct picture picture;

	struct reader keys;	/* open if a writer takes keys */
	bool is_secret;
	char arrow;		/* the last one that a menu has got, until the menu acts on it */
};

struct world {
	struct rig *rig;
	unsigned int seed;
	int steps;
	struct picture shared;
	struct actor actors[ACTORS];
	pid_t scroller;

	struct reader evdev;
	struct reader listener;
	struct reader grabber;	/* a listener that comes and goes */
	bool evdev_is_grabbed;
	unsigned int held;	/* a KEY_BIT() for each key that is down */
	unsigned int routes;	/* a bit for each route that a press has taken */
};

RIG_FIXTURE(sharing, rig_start);
RIG_MODEL(sharing, lk204_7t_1u, "LK204-7T-1U");

static int below(struct world *world, int limit)
{
	return rig_random(&world->seed, limit);
}

static void close_others(int kept)
{
	for (int fd = 3; fd < 64; fd++)
		if (fd != kept)
			close(fd);
}

static pid_t start_tool(const char *arguments)
{
	pid_t pid = fork();

	if (!pid) {
		close_others(-1);
		execl("/bin/sh", "sh", "-c", str("exec mtxorbctl %s", arguments), NULL);
	}
	if (pid <= 0)
		rig_fail("cannot start mtxorbctl: %m");

	return pid;
}

/*
 * An alert, a menu or a pulse first sleeps in poll() when it has drawn or switched all that it has
 * to. The panel cannot tell, since another screen may cover this one or another pulse may be on.
 */
static pid_t start_and_await_tool(const char *arguments)
{
	pid_t pid = start_tool(arguments);
	char copy[128];

	/* The wait reuses the buffers of str(), and one of those may hold @arguments. */
	snprintf(copy, sizeof(copy), "%s", arguments);
	if (!EVENTUALLY(blocks_in(pid, POLL_CALL)))
		rig_fail("mtxorbctl %s has not begun to wait; its system call is %s", copy,
			 file_get(str("/proc/%d/syscall", pid)));

	return pid;
}

static void start_writer(struct world *world, struct actor *actor)
{
	int ready[2];
	char byte;

	if (pipe(ready))
		rig_fail("pipe: %m");
	actor->fd = screen_open(world->rig, actor->priority);
	actor->is_secret = !below(world, 3);
	if (actor->is_secret || below(world, 2))
		actor->keys = reader_of_node(actor->fd, actor->is_secret ? MTXORB_KEYS_SECRET : 0);
	picture_draw(&actor->picture, actor->fd, world->steps, &world->seed);
	actor->pid = fork();
	if (!actor->pid) {
		close_others(actor->fd);
		for (;;)
			pause();
	}

	/* The child must not be stopped while it still holds the other writers' screens. */
	close(ready[1]);
	if (actor->pid < 0 || read(ready[0], &byte, 1))
		rig_fail("cannot start a writer: %m");
	close(ready[0]);
}

static void start_actor(struct world *world, struct actor *actor, enum role role)
{
	int percent = below(world, 101), steps = world->steps;

	*actor = (struct actor){
		.role = role, .fd = -1, .priority = 49 + below(world, 3), .birth = steps,
		.keys = NO_READER,
	};
	switch (actor->role) {
	case WRITER:
		start_writer(world, actor);
		break;
	case ALERT:
		picture_init(&actor->picture, str("alert %d", steps));
		picture_add_bar(&actor->picture, 3, percent);
		actor->pid = start_and_await_tool(str("alert --for " FOR_EVER " --led 2=red %s %d",
						      str("--priority %u --bar %d alert",
							  actor->priority, percent), steps));
		break;
	case MENU:
		actor->priority = MENU_PRIORITY;
		picture_init(&actor->picture, str("menu-%-15d> a%17s  b", steps, ""));
		actor->pid = start_and_await_tool(str("menu --title menu-%d a b", steps));
		break;
	default:
		actor->pid = start_and_await_tool("gpo 1 on --for " FOR_EVER);
	}
}

static void end_process(pid_t *pid, int signal)
{
	if (!*pid)
		return;

	kill(*pid, signal);
	kill(*pid, SIGCONT);
	waitpid(*pid, NULL, 0);
	*pid = 0;
}

static void end_actor(struct actor *actor, int signal)
{
	if (!actor->pid)
		return;

	reader_close(&actor->keys);
	close(actor->fd);
	end_process(&actor->pid, signal);
}

/* A covered menu shows nothing, so the sign that it has moved its mark is that it waits again. */
static void let_menu_act(struct actor *menu)
{
	if (!menu->arrow || menu->is_stopped)
		return;

	menu->picture.cells[COLUMNS] = menu->arrow == UP ? '>' : ' ';
	menu->picture.cells[2 * COLUMNS] = menu->arrow == DOWN ? '>' : ' ';
	menu->arrow = 0;
	if (!EVENTUALLY(blocks_in(menu->pid, POLL_CALL)))
		rig_fail("a menu has not gone back to waiting");
}

static void stop_or_continue(struct actor *actor)
{
	actor->is_stopped = !actor->is_stopped;
	kill(actor->pid, actor->is_stopped ? SIGSTOP : SIGCONT);
	if (actor->is_stopped)
		waitpid(actor->pid, NULL, WUNTRACED);
	let_menu_act(actor);
}

/* The old scroller has to end by itself. */
static void replace_scroller(struct world *world)
{
	pid_t old = world->scroller;
	char text[2 * FIELD_WIDTH] = "";
	int status = 0;

	world->shared.scrolled = 'a' + world->steps % 26;
	memset(text, world->shared.scrolled, sizeof(text) - 1);
	if (old)
		kill(old, SIGCONT);
	world->scroller = start_tool(str("print --at 1,4 --width %d --scroll %s", FIELD_WIDTH,
					 text));
	/* As any print does, the scroller's first write leaves the cursor behind its text. */
	if (world->shared.cursor >= 0)
		world->shared.cursor = FIELD_START + FIELD_WIDTH;
	if (old && (!EVENTUALLY(waitpid(old, &status, WNOHANG) == old) || status))
		rig_fail("the old scroller has not ended well");

	/* Once the scroller has the lock on its field, it draws before it next sleeps. */
	if (!EVENTUALLY(strstr(file_get("/proc/locks"), "WRITE") &&
			blocks_in(world->scroller, POLL_CALL)))
		rig_fail("the scroller has drawn nothing");
}

static struct actor *top_actor(struct world *world)
{
	struct actor *top = NULL;

	for (struct actor *actor = world->actors; actor < world->actors + ACTORS; actor++)
		if (actor->pid && actor->role != PULSE &&
		    (!top || actor->priority > top->priority ||
		     (actor->priority == top->priority && actor->birth > top->birth)))
			top = actor;

	return top;
}

static enum route route_of_a_press(struct world *world)
{
	const struct actor *top = top_actor(world);

	if (top && top->role == MENU)
		return TO_MENU;
	if (top && top->keys.fd >= 0)
		return TO_WRITER;
	for (int i = 0; i < ACTORS; i++)
		if (world->actors[i].pid && world->actors[i].is_secret)
			return TO_NOBODY;
	if (world->grabber.fd >= 0)
		return TO_GRABBER;

	return world->evdev_is_grabbed ? TO_EVDEV : TO_EVDEV_AND_LISTENER;
}

static bool gets_a_press(struct world *world, const struct reader *reader)
{
	switch (route_of_a_press(world)) {
	case TO_WRITER:
		return reader == &top_actor(world)->keys;
	case TO_GRABBER:
		return reader == &world->grabber;
	case TO_EVDEV:
		return reader == &world->evdev;
	case TO_EVDEV_AND_LISTENER:
		return reader == &world->evdev || reader == &world->listener;
	default:
		return false;
	}
}

/* @letter is the press or release that has just been sent, or 0. */
static void check_reader(struct world *world, struct reader *reader, const char *name, char letter)
{
	const char *seen;
	bool is_due;

	if (reader->fd < 0)
		return;

	if (isupper(letter))
		is_due = gets_a_press(world, reader);
	else
		is_due = letter && reader->down & KEY_BIT(letter);
	seen = reader_take(reader);
	if (strcmp(seen, (const char[]){ is_due ? letter : 0, 0 }) != 0)
		rig_fail("in step %d, %s has got '%s' for '%.1s'", world->steps, name, seen,
			 &letter);
}

static void check_readers(struct world *world, char letter)
{
	check_reader(world, &world->evdev, "the event device", letter);
	check_reader(world, &world->listener, "the listener", letter);
	check_reader(world, &world->grabber, "the grabbing listener", letter);
	for (int i = 0; i < ACTORS; i++)
		if (world->actors[i].pid)
			check_reader(world, &world->actors[i].keys, "a writer", letter);
}

static void move_key(struct world *world, char key)
{
	char letter = world->held & KEY_BIT(key) ? tolower(key) : key;
	struct actor *top = top_actor(world);

	world->held ^= KEY_BIT(key);
	if (letter == key)
		world->routes |= 1 << route_of_a_press(world);
	keys_send(world->rig, (const char[]){ letter, 0 });
	check_readers(world, letter);
	if (top && top->role == MENU && (letter == UP || letter == DOWN)) {
		top->arrow = letter;
		let_menu_act(top);
	}
}

/* With both arrows down, a menu's mark would depend on the moment of a repeat. */
static void move_some_key(struct world *world)
{
	char arrow = below(world, 2) ? UP : DOWN;

	if (world->held & KEY_BIT(UP))
		arrow = UP;
	if (world->held & KEY_BIT(DOWN))
		arrow = DOWN;
	move_key(world, below(world, 3) ? arrow : MENU_KEY);
}

/* There is one grab at a time. */
static void change_grab(struct world *world)
{
	if (world->grabber.fd >= 0) {
		reader_close(&world->grabber);
	} else if (!world->evdev_is_grabbed && below(world, 2)) {
		world->grabber = reader_listening(world->rig, MTXORB_KEYS_GRAB);
	} else {
		world->evdev_is_grabbed = !world->evdev_is_grabbed;
		if (ioctl(world->evdev.fd, EVIOCGRAB, (long)world->evdev_is_grabbed))
			rig_fail("EVIOCGRAB: %m");
	}
}

static void take_a_step(struct world *world)
{
	struct actor *actor = &world->actors[below(world, ACTORS)];
	int choice = below(world, 11);

	world->steps++;
	if (choice == 0)
		picture_draw(&world->shared, world->rig->node, world->steps, &world->seed);
	else if (choice == 1)
		replace_scroller(world);
	else if (choice == 2 && world->scroller && below(world, 2))
		kill(world->scroller, SIGSTOP);
	else if (choice == 2)
		end_process(&world->scroller, SIGKILL);
	else if (choice == 10)
		change_grab(world);
	else if (!actor->pid)
		start_actor(world, actor, below(world, ROLES));
	else if (choice == 3 && actor->keys.fd >= 0)
		reader_close(&actor->keys);
	else if (choice <= 4 && actor->role == WRITER)
		picture_draw(&actor->picture, actor->fd, world->steps, &world->seed);
	else if (choice <= 5)
		stop_or_continue(actor);
	else
		end_actor(actor, choice == 6 ? SIGTERM : SIGKILL);
}

static bool somebody_is(const struct world *world, enum role role)
{
	for (int i = 0; i < ACTORS; i++)
		if (world->actors[i].pid && world->actors[i].role == role)
			return true;

	return false;
}

/* Returns how the panel differs from the model, or an empty string. */
static const char *difference(struct world *world)
{
	const struct actor *top = top_actor(world);
	const char *dump = emu(world->rig, "dump");

	if (!strstr(dump, str("\"gpos\":\"%d0%d0", somebody_is(world, PULSE),
			      somebody_is(world, ALERT))))
		return str("the pulse or the LED in %s", dump);

	return picture_difference(top ? &top->picture : &world->shared, dump);
}

static const char *await_model(struct world *world)
{
	const char *seen;

	(void)EVENTUALLY(!*(seen = difference(world)));

	return seen;
}

static void world_start(struct world *world)
{
	/* With a refresh, the driver would release a key that a slow step keeps down. */
	attr_set(world->rig, "refresh_ms", "0");
	world->evdev = reader_of_evdev(world->rig);
	world->evdev_is_grabbed = false;
	world->listener = reader_listening(world->rig, 0);
	world->grabber = NO_READER;

	world->shared.scrolled = 0;
	put(world->rig->node, "\f");
	picture_draw(&world->shared, world->rig->node, world->steps, &world->seed);
}

static void world_end(struct world *world)
{
	for (int i = 0; i < ACTORS; i++)
		end_actor(&world->actors[i], SIGKILL);
	end_process(&world->scroller, SIGKILL);

	reader_close(&world->evdev);
	reader_close(&world->listener);
	reader_close(&world->grabber);
	for (char key = 'A'; world->held; key++) {
		if (world->held & KEY_BIT(key))
			emu(world->rig, "release %c", key);
		world->held &= ~KEY_BIT(key);
	}
}

static void play(struct world *world, int steps)
{
	while (steps--) {
		const char *seen;

		take_a_step(world);
		check_readers(world, 0);
		move_some_key(world);
		seen = await_model(world);
		if (*seen)
			rig_fail("after step %d: %s", world->steps, seen);
	}
}

TEST_F_TIMEOUT(sharing, the_glass_follows_the_model, 3600)
{
	/* The usual seed takes every route within a hundred steps. A soak varies the seed. */
	struct world world = { RIG, .seed = repetitions(5, 1 + strlen(RIG->slot) + RIG->i2c) };

	world_start(&world);
	play(&world, repetitions(50, 300));
	while (world.routes != (1 << ROUTES) - 1)
		play(&world, 1);
	TH_LOG("every route has been taken within %d steps", world.steps);
	world_end(&world);
	EXPECT_TEXT("", await_model(&world));
	EXPECT_TEXT("0", attr(RIG, "screens"));
}

static void expect_all_keys_up(struct reader *reader)
{
	reader_take(reader);
	if (reader->down)
		rig_fail("the keys %#x have stayed down without a panel", reader->down);
}

/* The guest's check of the kernel's log and of leaks is the second judge. */
TEST_F_TIMEOUT(sharing, unplugging_and_unloading_leave_nothing_behind, 3600)
{
	struct world world = { RIG, .seed = 9 };

	for (int round = 0; round < repetitions(4, 12); round++) {
		struct actor *pulse = &world.actors[round % ACTORS];
		struct actor *victim = &world.actors[(round + 1) % ACTORS];

		world_start(&world);
		play(&world, 8);

		/* The pulse's process outlives the panel, so only the driver can end the pulse. */
		end_actor(pulse, SIGKILL);
		start_actor(&world, pulse, PULSE);
		stop_or_continue(pulse);
		if (!(world.held & KEY_BIT(MENU_KEY)))
			move_key(&world, MENU_KEY);
		EXPECT_TEXT("", await_model(&world));
		ASSERT_EQ('1', *emu(RIG, "get gpos"));

		if (victim->pid)
			kill(victim->pid, SIGKILL);
		rig_disconnect(RIG);
		EXPECT_EMU("gpos", "000000");

		expect_all_keys_up(&world.listener);
		expect_all_keys_up(&world.grabber);
		for (int i = 0; i < ACTORS; i++)
			if (world.actors[i].pid)
				expect_all_keys_up(&world.actors[i].keys);
		world_end(&world);
		if (round % 2)
			ASSERT_EQ(0, system("rmmod mtxorb && modprobe mtxorb"));
		rig_connect(RIG);
	}
}

TEST_F_TIMEOUT(sharing, sigkill_at_any_moment_gives_everything_back, 3600)
{
	static const char * const commands[] = {
		"alert --for " FOR_EVER " --led 2=red alert", "gpo 1 on --for " FOR_EVER,
	};
	struct world world = { RIG, .seed = 5 };
	int rounds = repetitions(20, 60);

	world_start(&world);
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		long start = now_ms(), took_ms;
		pid_t pid = start_tool(commands[i]);

		EXPECT_EMU("gpos", i ? "100000" : "001000");
		took_ms = now_ms() - start;

		/* The kills are spread from the program's start to beyond its first effect. */
		for (int round = 0; round <= rounds; round++) {
			end_process(&pid, SIGKILL);
			EXPECT_TEXT("0", attr(RIG, "screens"));
			settle(RIG);
			EXPECT_TEXT("", difference(&world));
			pid = start_tool(commands[i]);
			usleep(1200 * took_ms * round / rounds);
		}
		end_process(&pid, SIGKILL);
		EXPECT_TEXT("", await_model(&world));
	}
	world_end(&world);
}

TEST_HARNESS_MAIN
