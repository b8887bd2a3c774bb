// SPDX-License-Identifier: GPL-2.0
/*
 * Writers, scrollers, alerts, menus and pulses share a panel, and are stopped and killed at random.
 * After each step the panel must show the top screen of a simple model.
 */

#include <signal.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>

#include "lib/fixture.h"

#define COLUMNS		20
#define CELLS		(4 * COLUMNS)
#define ACTORS		4

/* The scroller's field is at the start of the shared screen's last row. */
#define FIELD_START	(3 * COLUMNS)
#define FIELD_WIDTH	6

#ifdef SYS_poll
#define POLL_CALL	SYS_poll
#else
#define POLL_CALL	SYS_ppoll
#endif

#define MENU_PRIORITY	50
#define FOR_EVER	"100000"

/* A cell of the model is an ASCII character, the writer's glyph, or a bar's 1 to 5 dots. */
enum { GLYPH = 0x80, BAR = 0x80 + 1 };

enum role { WRITER, ALERT, MENU, PULSE, ROLES };

struct picture {
	unsigned char cells[CELLS];
	int glyph_row;		/* every row of the glyph has these dots */
	int cursor;		/* the index of the underlined cell, or -1 */
};

struct actor {
	pid_t pid;		/* 0 if this place is free */
	enum role role;
	int fd;			/* a writer's screen, which its process holds too */
	__u32 priority;
	int birth;
	struct picture picture;
};

struct world {
	struct rig *rig;
	unsigned int seed;
	int steps;
	struct picture shared;
	struct actor actors[ACTORS];
	pid_t scroller;
	char scrolled;		/* the letter in the scroller's field, or 0 */
};

RIG_FIXTURE(sharing, rig_start);
RIG_MODEL(sharing, lk204_7t_1u, "LK204-7T-1U");

static int below(struct world *world, int limit)
{
	return rig_random(&world->seed, limit);
}

static void picture_init(struct picture *picture, const char *text)
{
	memset(picture->cells, ' ', CELLS);
	memcpy(picture->cells, text, strlen(text));
	picture->cursor = -1;
}

static void picture_add_bar(struct picture *picture, int row, int dots)
{
	for (int x = 0; dots > 0; x++, dots -= 5)
		picture->cells[row * COLUMNS + x] = BAR + (dots < 5 ? dots : 5) - 1;
}

static void command(int fd, struct mtxorb_message message)
{
	if (ioctl(fd, MTXORB_IOC_COMMAND, &message))
		rig_fail("cannot send %02x: %m", message.bytes[1]);
}

/* Draws a title, then either the firmware's bar or a glyph and a drawn character, and a cursor. */
static void draw(struct world *world, int fd, struct picture *picture)
{
	int dots = 1 + below(world, 99);

	picture_init(picture, str("writer %d", world->steps));
	put(fd, str("\033[Hwriter %d\n\n\n", world->steps));
	if (below(world, 2)) {
		command(fd, (struct mtxorb_message){ 0, 2, { 0xfe, 0x68 } });
		command(fd, (struct mtxorb_message){ 0, 6, { 0xfe, 0x7c, 1, 2, 0, dots } });
		picture_add_bar(picture, 1, dots);
	} else {
		int row = 1 + below(world, 31);

		put(fd, str("\033[LG1%02x%02x%02x%02x%02x%02x%02x%02x;\033[3;1H\001▍",
			    row, row, row, row, row, row, row, row));
		picture->glyph_row = row;
		picture->cells[2 * COLUMNS] = GLYPH;
		picture->cells[2 * COLUMNS + 1] = BAR + 1;
	}

	picture->cursor = below(world, 2) ? below(world, CELLS) : -1;
	put(fd, picture->cursor < 0 ? "\033[Lc" :
		str("\033[LC\033[Lx%dy%d;", picture->cursor % COLUMNS, picture->cursor / COLUMNS));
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

	actor->fd = open(str("/dev/mtxorb%d", world->rig->index), O_RDWR);
	if (ioctl(actor->fd, MTXORB_IOC_SCREEN, &actor->priority) || pipe(ready))
		rig_fail("no screen: %m");
	draw(world, actor->fd, &actor->picture);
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

static void start_actor(struct world *world, struct actor *actor)
{
	int percent = below(world, 101), steps = world->steps;

	*actor = (struct actor){
		.role = below(world, ROLES), .fd = -1, .priority = 49 + below(world, 3),
		.birth = steps,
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
	if (actor->pid)
		close(actor->fd);
	end_process(&actor->pid, signal);
}

/* The old scroller has to end by itself. */
static void replace_scroller(struct world *world)
{
	pid_t old = world->scroller;
	char text[2 * FIELD_WIDTH] = "";
	int status = 0;

	world->scrolled = 'a' + world->steps % 26;
	memset(text, world->scrolled, sizeof(text) - 1);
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
			blocks_in(world->scroller, SYS_clock_nanosleep)))
		rig_fail("the scroller has drawn nothing");
}

static void take_a_step(struct world *world)
{
	struct actor *actor = &world->actors[below(world, ACTORS)];
	int choice = below(world, 10);

	world->steps++;
	if (choice == 0)
		draw(world, world->rig->node, &world->shared);
	else if (choice == 1)
		replace_scroller(world);
	else if (choice == 2 && world->scroller && below(world, 2))
		kill(world->scroller, SIGSTOP);
	else if (choice == 2)
		end_process(&world->scroller, SIGKILL);
	else if (!actor->pid)
		start_actor(world, actor);
	else if (choice <= 4 && actor->role == WRITER)
		draw(world, actor->fd, &actor->picture);
	else if (choice <= 5)
		kill(actor->pid, choice == 3 ? SIGCONT : SIGSTOP);
	else
		end_actor(actor, choice == 6 ? SIGTERM : SIGKILL);
}

static const struct picture *top_picture(const struct world *world)
{
	const struct actor *top = NULL;

	for (const struct actor *actor = world->actors; actor < world->actors + ACTORS; actor++)
		if (actor->pid && actor->role != PULSE &&
		    (!top || actor->priority > top->priority ||
		     (actor->priority == top->priority && actor->birth > top->birth)))
			top = actor;

	return top ? &top->picture : &world->shared;
}

static bool somebody_is(const struct world *world, enum role role)
{
	for (int i = 0; i < ACTORS; i++)
		if (world->actors[i].pid && world->actors[i].role == role)
			return true;

	return false;
}

static int hex_byte(const char *dump, const char *name, int index)
{
	const char *digits = strstr(dump, name) + strlen(name) + 2 * index;

	return strtol((const char[]){ digits[0], digits[1], 0 }, NULL, 16);
}

static bool cell_matches(const char *dump, const struct picture *picture, int index)
{
	int code = hex_byte(dump, "\"glass\":\"", index), cell = picture->cells[index];
	int row = cell == GLYPH ? picture->glyph_row : (0x1f0 >> (cell - BAR)) & 0x1f;

	if (cell < GLYPH)
		return code == cell;
	if (code >= 8)
		return code == 0xff && row == 0x1f;
	for (int y = 0; y < 8; y++)
		if (hex_byte(dump, "\"glyphs\":\"", 8 * code + y) != row)
			return false;

	return true;
}

/* The field has the newest scroller's letter, and perhaps the gap between two passes. */
static bool field_matches(const char *dump, char letter)
{
	int letters = 0;

	for (int i = FIELD_START; i < FIELD_START + FIELD_WIDTH; i++) {
		int code = hex_byte(dump, "\"glass\":\"", i);

		if (code != letter && code != ' ')
			return false;
		letters += code == letter;
	}

	return letters;
}

/* Returns how the panel differs from the model, or an empty string. */
static const char *difference(const struct world *world)
{
	const struct picture *picture = top_picture(world);
	bool has_field = picture == &world->shared && world->scrolled;
	const char *dump = emu(world->rig, "dump");
	int cursor = picture->cursor;

	for (int i = 0; i < CELLS; i++)
		if (!(has_field && i >= FIELD_START && i < FIELD_START + FIELD_WIDTH) &&
		    !cell_matches(dump, picture, i))
			return str("cell %d of '%.20s' in %s", i, picture->cells, dump);
	if (has_field && !field_matches(dump, world->scrolled))
		return str("the scroller's field in %s", dump);
	if (!strstr(dump, cursor < 0 ? "\"underline\":0" : "\"underline\":1") ||
	    (cursor >= 0 && !strstr(dump, str("\"cursor\":\"%d %d\"", cursor % COLUMNS + 1,
					      cursor / COLUMNS + 1))))
		return str("the cursor %d in %s", cursor, dump);
	if (!strstr(dump, str("\"gpos\":\"%d0%d0", somebody_is(world, PULSE),
			      somebody_is(world, ALERT))))
		return str("the pulse or the LED in %s", dump);

	return "";
}

static const char *await_model(const struct world *world)
{
	const char *seen;

	(void)EVENTUALLY(!*(seen = difference(world)));

	return seen;
}

static void world_start(struct world *world)
{
	world->scrolled = 0;
	put(world->rig->node, "\f");
	draw(world, world->rig->node, &world->shared);
}

static void world_end(struct world *world)
{
	for (int i = 0; i < ACTORS; i++)
		end_actor(&world->actors[i], SIGKILL);
	end_process(&world->scroller, SIGKILL);
}

static void play(struct world *world, int steps)
{
	while (steps--) {
		const char *seen;

		take_a_step(world);
		seen = await_model(world);
		if (*seen)
			rig_fail("after step %d: %s", world->steps, seen);
	}
}

TEST_F_TIMEOUT(sharing, the_glass_follows_the_model, 3600)
{
	struct world world = { RIG, .seed = 1 + strlen(RIG->slot) + RIG->i2c };

	world_start(&world);
	play(&world, repetitions(50, 300));
	world_end(&world);
	EXPECT_TEXT("", await_model(&world));
	EXPECT_TEXT("0", attr(RIG, "screens"));
}

/* The guest's check of the kernel's log and of leaks is the second judge. */
TEST_F_TIMEOUT(sharing, unplugging_and_unloading_leave_nothing_behind, 3600)
{
	struct world world = { RIG, .seed = 9 };

	for (int round = 0; round < repetitions(4, 12); round++) {
		world_start(&world);
		play(&world, 8);
		if (world.actors[round % ACTORS].pid)
			kill(world.actors[round % ACTORS].pid, SIGKILL);
		rig_disconnect(RIG);
		world_end(&world);
		EXPECT_EMU("gpos", "000000");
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
}

TEST_HARNESS_MAIN
