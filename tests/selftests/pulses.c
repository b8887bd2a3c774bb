// SPDX-License-Identifier: GPL-2.0
/*
 * Whatever happens during a pulse, the output is back once the panel can hear, no other output has
 * moved, and the status of mtxorbctl is true. The refresh is off, so it mends nothing. With
 * RIG_LONG there are more mishaps, and the output must be back within a second.
 */

#include <signal.h>
#include <sys/wait.h>

#include "lib/fixture.h"
#include "lib/tool.h"

#define DOCUMENTED	"LK204-7T-1U"
#define RELATIVE	"LK202-24-USB"

/* The guest has only one USB device. */
#define USB_DEVICE	"/sys/bus/usb/devices/[0-9]-[0-9]/"

#define LIMIT_MS	1000
#define SHORT_MS	50
#define USUAL_MS	300
/* What finish() returns for a command that SIGKILL has ended */
#define KILLED		(-SIGKILL)

struct pulse {
	struct rig *rig;
	unsigned int seed;
	int output;		/* counts from 1 */
	bool on;		/* the output's state during the pulse */
	int ms;

	const char *mishap;
	char before[8];		/* all outputs, as the emulator lists them */
	pid_t command;		/* 0 once it has ended */
	int status;
	long deaf_until;	/* in microseconds of the emulator's clock, or 0 */

	int count;
	long worst_ms;
};

static void require(const struct pulse *pulse, bool condition, const char *complaint)
{
	if (!condition)
		rig_fail("gpo %d %s for %d ms, %s: %s; status %d, outputs %s, edges %s",
			 pulse->output, pulse->on ? "on" : "off", pulse->ms, pulse->mishap,
			 complaint, pulse->status, emu(pulse->rig, "get gpos"),
			 emu(pulse->rig, "get gpo_edges"));
}

static pid_t start_gpo(const struct rig *rig, const char *arguments)
{
	int null = open("/dev/null", O_WRONLY | O_CLOEXEC);
	pid_t pid;

	pid = tool_spawn(str("mtxorbctl --device /dev/mtxorb%d gpo %s", rig->index, arguments),
			 null);
	close(null);

	return pid;
}

/* Returns the exit status, or minus the signal. The harness ends a test that hangs here. */
static int finish(pid_t pid)
{
	int status;

	if (waitpid(pid, &status, 0) != pid)
		rig_fail("waitpid: %m");

	return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
}

static int gpo(const struct rig *rig, const char *arguments)
{
	return finish(start_gpo(rig, arguments));
}

/* Returns once the driver has the panel again, and has nothing left to send. */
static void await_calm(const struct rig *rig)
{
	if (!EVENTUALLY(attr_number(rig, "online") && !fsync(rig->node)))
		rig_fail("the panel stays offline");
	emu_await(rig, "idle", "1");
}

/* Leaves the wire to the outputs, so that a fault hits them and nothing else mends it. */
static void connect_quietly(struct rig *rig)
{
	rig->attach.flags |= MTXORB_ATTACH_NO_W1;
	rig_connect(rig);
	attr_set(rig, "refresh_ms", "0");
	if (*find("/sys/bus/w1/devices/w1_bus_master*"))
		w1_stop_searching(rig);
	await_calm(rig);
}

static void start_quietly(struct rig *rig, const char *slot, const char *model)
{
	rig_prepare(rig, slot, model);
	connect_quietly(rig);
}

/* Without traffic, the driver does not notice that the panel has stopped answering. */
static void let_the_driver_notice(const struct rig *rig)
{
	attr_set(rig, "refresh_ms", "100");
	if (!EVENTUALLY(!attr_number(rig, "online")))
		rig_fail("the panel stays online");
	attr_set(rig, "refresh_ms", "0");
}

static bool is_switched(const struct pulse *pulse)
{
	return emu(pulse->rig, "get gpos")[pulse->output - 1] == '0' + pulse->on;
}

static void await_start(const struct pulse *pulse)
{
	require(pulse, EVENTUALLY(emu_edge_us(pulse->rig, pulse->output, pulse->on)),
		"the pulse never began");
}

static void await_end(const struct pulse *pulse)
{
	require(pulse, EVENTUALLY(!is_switched(pulse)), "the output stays switched");
}

static void begin(struct pulse *pulse)
{
	if (is_switched(pulse)) {
		pulse->status = gpo(pulse->rig,
				    str("%d %s", pulse->output, pulse->on ? "off" : "on"));
		require(pulse, !pulse->status, "the output cannot be prepared");
		restart_counters(pulse->rig);
	}

	snprintf(pulse->before, sizeof(pulse->before), "%s", emu(pulse->rig, "get gpos"));
	pulse->deaf_until = 0;
	pulse->command = start_gpo(pulse->rig, str("%d %s --for %d.%03d", pulse->output,
						   pulse->on ? "on" : "off", pulse->ms / 1000,
						   pulse->ms % 1000));
}

/* Status 0 says that the whole pulse is over, and says so at once. */
static void await_command(struct pulse *pulse)
{
	if (!pulse->command)
		return;

	pulse->status = finish(pulse->command);
	pulse->command = 0;
	if (!pulse->status) {
		emu_await(pulse->rig, "idle", "1");
		require(pulse, emu_edge_us(pulse->rig, pulse->output, !pulse->on),
			"the command claims a pulse that is not complete");
	}
}

/* Call this when the panel can hear. It checks the outcome, and restarts the counters. */
static void conclude(struct pulse *pulse)
{
	const struct rig *rig = pulse->rig;
	long start, end, due, late_ms;
	char *edges;

	await_command(pulse);
	await_end(pulse);
	await_calm(rig);

	start = emu_edge_us(rig, pulse->output, pulse->on);
	end = emu_edge_us(rig, pulse->output, !pulse->on);
	edges = strdupa(emu(rig, "get gpo_edges"));
	for (int output = 1; *edges; output++) {
		long expected = output == pulse->output && start ? 2 : 0;

		require(pulse, strtol(edges, &edges, 10) == expected, "an output moved unasked");
	}
	require(pulse, !strcmp(pulse->before, emu(rig, "get gpos")), "the outputs have changed");
	require(pulse, !take_stores_after_fault(rig), "the EEPROM has been written");

	due = start + 1000L * pulse->ms;
	if (due < pulse->deaf_until)
		due = pulse->deaf_until;
	late_ms = (end - due) / 1000;
	if (late_ms > LIMIT_MS)
		printf("# %s: the output was back after %ld ms\n", pulse->mishap, late_ms);
	if (late_ms > pulse->worst_ms)
		pulse->worst_ms = late_ms;
	pulse->count++;
}

static void report(const struct pulse *pulse, const char *what)
{
	printf("# figure: %s on %s: %d pulses with %s, each over within %ld ms\n",
	       emu(pulse->rig, "get model"), pulse->rig->slot, pulse->count, what, pulse->worst_ms);
	fflush(stdout);
	if (getenv("RIG_LONG") && pulse->worst_ms > LIMIT_MS)
		rig_fail("an output was back only after %ld ms", pulse->worst_ms);
}

/* An undisturbed pulse shows how many bytes there are to lose. */
static void lose_each_byte(struct rig *rig)
{
	struct pulse pulse = { rig, .output = 1, .on = true, .ms = SHORT_MS, .mishap = "no fault" };
	long sent, answered;
	char fault[32];

	restart_counters(rig);
	begin(&pulse);
	await_command(&pulse);
	require(&pulse, !pulse.status, "the command has failed");
	sent = emu_number(rig, "rx_bytes");
	answered = emu_number(rig, "tx_bytes");
	conclude(&pulse);

	pulse.count = 0;
	pulse.mishap = fault;
	for (long byte = 0; byte < sent + answered; byte++) {
		if (byte < sent)
			snprintf(fault, sizeof(fault), "lose-in %ld", byte);
		else
			snprintf(fault, sizeof(fault), "lose-out %ld", byte - sent);
		emu(rig, "fault %s", fault);
		begin(&pulse);
		conclude(&pulse);
		require(&pulse, pulse.status == 0 || pulse.status == 1, "the status is wrong");
		require(&pulse, !emu_number(rig, "fault_pending"), "no byte was lost");
	}
	report(&pulse, "a lost byte");
}

/* Each mishap returns whether it has certainly come while the output was switched. */
static bool stop_command(struct pulse *pulse)
{
	siginfo_t info;
	bool caught;

	kill(pulse->command, SIGSTOP);
	waitid(P_PID, pulse->command, &info, WSTOPPED | WEXITED | WNOWAIT);
	caught = is_switched(pulse);
	await_end(pulse);
	kill(pulse->command, SIGCONT);
	await_command(pulse);
	require(pulse, !pulse->status, "the command has failed");

	return caught;
}

static bool kill_command(struct pulse *pulse)
{
	kill(pulse->command, SIGKILL);
	await_command(pulse);
	require(pulse, pulse->status == KILLED || !pulse->status, "the command has failed");
	await_end(pulse);

	return emu_edge_us(pulse->rig, pulse->output, !pulse->on) <
	       emu_edge_us(pulse->rig, pulse->output, pulse->on) + 1000L * pulse->ms;
}

static void note_end_of_deafness(struct pulse *pulse)
{
	pulse->deaf_until = strtol(emu(pulse->rig, "times"), NULL, 10);
}

static bool silence_panel(struct pulse *pulse)
{
	bool caught;

	emu(pulse->rig, "fault silence 600000");
	caught = is_switched(pulse);
	await_command(pulse);
	require(pulse, pulse->status == 1 || !caught, "the command has not failed");
	/* The driver's search is in another stage each time. */
	usleep(1000 * rig_random(&pulse->seed, repetitions(500, 5000)));
	note_end_of_deafness(pulse);
	emu(pulse->rig, "fault none");

	return caught;
}

static bool cut_return_wire(struct pulse *pulse)
{
	bool caught;

	emu(pulse->rig, "reading replies cut");
	caught = is_switched(pulse);
	await_command(pulse);
	require(pulse, pulse->status == 1 || !caught, "the command has not failed");
	await_end(pulse);
	emu(pulse->rig, "reading replies arrive");

	return caught;
}

static bool is_usb(const struct rig *rig)
{
	return !strcmp(rig->slot, "usb");
}

/* The panel keeps its power. Only USB can be removed; another link goes while the panel is deaf. */
static void pull_plug(struct rig *rig)
{
	if (is_usb(rig))
		file_set(find(USB_DEVICE "authorized"), "0");
	else
		emu(rig, "fault silence 600000");
	rig_disconnect(rig);
	emu_await(rig, "idle", "1");
}

static void plug_in(struct pulse *pulse)
{
	struct rig *rig = pulse->rig;

	if (is_usb(rig)) {
		file_set(find(USB_DEVICE "authorized"), "1");
		require(pulse, EVENTUALLY(exists(rig->device)), "the port has not returned");
	} else {
		emu(rig, "fault none");
	}
	note_end_of_deafness(pulse);
	connect_quietly(rig);
}

static bool unplug_with_signal(struct pulse *pulse, int signal)
{
	bool caught;

	pull_plug(pulse->rig);
	caught = is_switched(pulse);
	if (signal)
		kill(pulse->command, signal);
	await_command(pulse);
	require(pulse, pulse->status == 1 || (signal && pulse->status == -signal) || !caught,
		"the command has not failed");
	plug_in(pulse);

	return caught;
}

static bool unplug(struct pulse *pulse)
{
	return unplug_with_signal(pulse, 0);
}

static bool unplug_and_kill(struct pulse *pulse)
{
	return unplug_with_signal(pulse, SIGKILL);
}

/* A USB device that does not persist would vanish and return some time after the resume. */
static void suspend_machine(const struct rig *rig)
{
	if (is_usb(rig))
		file_set(find(USB_DEVICE "power/persist"), "1");
	suspend_and_resume();
}

/* A USB port comes back from a suspend under a new name. A replug restores the old one. */
static void return_from_suspend(struct pulse *pulse)
{
	if (!is_usb(pulse->rig))
		return;

	pull_plug(pulse->rig);
	await_command(pulse);
	plug_in(pulse);
}

static bool suspend(struct pulse *pulse)
{
	suspend_machine(pulse->rig);
	return_from_suspend(pulse);

	return false;
}

#define MISHAP(function)	{ #function, function }

/* A suspend comes last, because a test of its own makes sure that one meets a pulse. */
static const struct mishap {
	const char *name;
	bool (*happen)(struct pulse *pulse);
} mishaps[] = {
	MISHAP(stop_command), MISHAP(kill_command), MISHAP(silence_panel), MISHAP(cut_return_wire),
	MISHAP(unplug), MISHAP(unplug_and_kill), MISHAP(suspend),
};

RIG_FIXTURE(pulses, start_quietly);
RIG_MODEL(pulses, documented, DOCUMENTED);
RIG_MODEL(pulses, relative, RELATIVE);

/* The driver knows that output 2 is on, and does not know that output 3 is. */
static void switch_bystanders_on(const struct rig *rig)
{
	if (gpo(rig, "2 on"))
		rig_fail("cannot switch an output on");
	emu_preset(rig, "fe5703");
}

TEST_F_TIMEOUT(pulses, any_byte_may_be_lost, 600)
{
	switch_bystanders_on(RIG);
	lose_each_byte(RIG);
}

TEST_F_TIMEOUT(pulses, each_mishap_leaves_the_output_at_rest, 600)
{
	struct pulse pulse = { RIG, .seed = 1, .output = 1, .on = true };

	switch_bystanders_on(RIG);
	for (const struct mishap *mishap = mishaps; mishap->happen != suspend; mishap++) {
		bool caught = false;

		/* A slow guest may miss a pulse, and then gets a longer one. */
		pulse.mishap = mishap->name;
		for (pulse.ms = USUAL_MS; !caught; pulse.ms *= 2) {
			ASSERT_LT(pulse.ms, RIG_PATIENCE_MS) TH_LOG("%s missed", mishap->name);
			begin(&pulse);
			await_start(&pulse);
			caught = mishap->happen(&pulse);
			conclude(&pulse);
		}
	}
	report(&pulse, "a mishap in their middle");
}

TEST_F_TIMEOUT(pulses, mishaps_may_come_at_any_moment, 600)
{
	static const int outputs[] = { 1, 4, 5, 6 };
	struct pulse pulse = { RIG, .ms = USUAL_MS };

	/* Each transport and each model gets other mishaps. */
	for (const char *letter = str("%s%s", RIG->slot, variant->model); *letter; letter++)
		pulse.seed = 31 * pulse.seed + *letter;

	switch_bystanders_on(RIG);
	for (int round = 0; round < repetitions(3, 6); round++) {
		unsigned int kind = rig_random(&pulse.seed, ARRAY_SIZE(mishaps));
		const struct mishap *mishap = &mishaps[kind];

		pulse.mishap = mishap->name;
		pulse.output = outputs[rig_random(&pulse.seed, ARRAY_SIZE(outputs))];
		pulse.on = rig_random(&pulse.seed, 4);
		begin(&pulse);
		if (rig_random(&pulse.seed, 3))
			await_start(&pulse);
		usleep(1000 * rig_random(&pulse.seed, pulse.ms));
		mishap->happen(&pulse);
		conclude(&pulse);
	}
	report(&pulse, "a random mishap");
}

TEST_F(pulses, a_pulse_ends_before_a_suspend)
{
	struct pulse pulse = { RIG, .output = 1, .on = true, .ms = 600000, .mishap = "suspend" };
	const char *trace, *off, *resume;

	begin(&pulse);
	await_start(&pulse);
	trace_start("suspend_resume mtxorb_tx");
	suspend_machine(RIG);
	trace = trace_read();
	off = strstr(trace, "fe 56 01");
	resume = strstr(trace, "dpm_resume[");
	EXPECT_TRUE(off && resume && off < resume);
	trace_start("");

	EXPECT_EMU("gpos", "000000");
	kill(pulse.command, SIGKILL);
	return_from_suspend(&pulse);
	conclude(&pulse);
}

TEST_F(pulses, off_needs_no_return_wire)
{
	for (int noticed = 0; noticed < 2; noticed++) {
		ASSERT_EQ(0, gpo(RIG, "1 on"));
		EXPECT_EMU("gpos", "100000");
		emu(RIG, "reading replies cut");
		if (noticed)
			let_the_driver_notice(RIG);
		EXPECT_EQ(1, gpo(RIG, "1 off"));
		EXPECT_EMU("gpos", "000000");
		emu(RIG, "reading replies arrive");
		await_calm(RIG);
	}
	EXPECT_TEXT("4 0 0 0 0 0", emu(RIG, "get gpo_edges"));
	EXPECT_EQ(0, take_stores_after_fault(RIG));
}

TEST_F(pulses, on_fails_for_good_while_the_power_is_off)
{
	for (int noticed = 0; noticed < 2; noticed++) {
		emu(RIG, "power off");
		if (noticed)
			let_the_driver_notice(RIG);
		EXPECT_EQ(1, gpo(RIG, "1 on"));
		emu(RIG, "power on");
		await_calm(RIG);
		EXPECT_TEXT("0 0 0 0 0 0", emu(RIG, "get gpo_edges"));
	}
	EXPECT_EQ(0, take_stores_after_fault(RIG));
}

/* These tests need the slot tty. */
RIG_FIXTURE(unusual, rig_prepare);
RIG_MODEL(unusual, any, RELATIVE);

TEST_F(unusual, a_write_only_panel_may_lose_any_byte)
{
	emu(RIG, "reading replies cut");
	tool_attach(RIG, "--write-only --model " RELATIVE);
	attr_set(RIG, "refresh_ms", "0");
	settle(RIG);
	switch_bystanders_on(RIG);
	lose_each_byte(RIG);
	tool_detach(RIG);
}

/* This model's commands have no output number. */
TEST_F_TIMEOUT(unusual, a_single_output_may_lose_any_byte, 600)
{
	start_quietly(RIG, NULL, "LCD2041");
	lose_each_byte(RIG);
}

TEST_F(unusual, a_clone_that_stores_every_setting_is_not_worn_out)
{
	long retries;

	connect_quietly(RIG);
	emu(RIG, "reading settings-stored always");
	EXPECT_EQ(0, gpo(RIG, "1 on --for 0.05"));
	EXPECT_EQ(4, take_stores(RIG));
	EXPECT_EQ(0, gpo(RIG, "1 on"));
	EXPECT_EQ(2, take_stores(RIG));

	/* The command goes out once before the ping that fails, and is repeated three times. */
	emu(RIG, "reading replies cut");
	EXPECT_EQ(1, gpo(RIG, "1 off"));
	retries = attr_number(RIG, "statistics/retries");
	for (int more = 1; more <= repetitions(8, 30); more++)
		ASSERT_TRUE(EVENTUALLY(attr_number(RIG, "statistics/retries") >= retries + more));
	EXPECT_EMU("gpos", "000000");
	EXPECT_GE(4, take_stores_after_fault(RIG));

	emu(RIG, "reading settings-stored remembered");
}

TEST_HARNESS_MAIN
