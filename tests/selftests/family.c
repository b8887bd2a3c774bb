// SPDX-License-Identifier: GPL-2.0
/* Every model and variant that the emulator knows, attached with as few options as it needs. */

#include <kselftest.h>
#include <linux/gpio.h>
#include <sys/ioctl.h>
#include <sys/wait.h>

#include "lib/tool.h"

#define SIZELESS	"MOS MOI MOU X-Board-S X-Board-I X-Board-U adafruit-backpack"
#define DOCUMENTED	"LK204-7T-1U LK162A-4T LK202-25 LK204-25 LK404-25"
#define BACKPACK	"adafruit-backpack"

/* The key codes of these are unknown. */
#define KEYS_NOT_OFFERED	"LK404-55 LK404-AT"

/* What the emulator's brightness becomes when the driver's is 100. A VFD has four steps. */
enum dimming { ON_OFF = 255, SMOOTH = 100, VFD = 127 };

static const struct kind {
	enum dimming dimming;
	int outputs;
	const char *models;
} kinds[] = {
	{ SMOOTH, 6, "LK204-7T-1U LK202-25 LK204-25 LK404-25 LK202-24-USB LK204-24-USB" },
	{ SMOOTH, 6, "LK204A-7T-1U LK204-25-422 LK404-25-422" },
	{ SMOOTH, 2, "LK162A-4T" },
	{ SMOOTH, 1, "LCD2041" },
	{ SMOOTH, 0, "DevDevil-LK202-25 DevDevil-LK204-25 LK162B-7T LK402-25 PK162-12 MOS" },
	{ VFD, 6, "VK202-25 VK204-25 VK202-24-USB VK204-24-USB" },
	{ VFD, 1, "VFD2021 VFD4021 VFD2041" },
	{ VFD, 0, "VK162-12 VK402-12 DevDevil-VK202-25 DevDevil-VK204-25" },
	{ ON_OFF, 6, "PK202-24-USB PK202-25" },
	/* Dimming the backpack would write its EEPROM. */
	{ ON_OFF, 4, BACKPACK },
	{ ON_OFF, 1, "LCD0821 LCD2021 LCD4021 LCD4041" },
	{ ON_OFF, 0, "LK162-12 LK082-12 LK402-12 LK204-25PC LK404B-25 LK404-55 LK404-AT" },
	{ ON_OFF, 0, "OLED0821 OLED2041 VK246-25 PK204-25 OK162-12 OK202-25 OK204-25" },
	{ ON_OFF, 0, "MOI MOU X-Board-S X-Board-I X-Board-U" },
};

static struct rig rig;
static char model[32], full[256];

static bool among(const char *names, const char *name)
{
	return strstr(str(" %s ", names), str(" %s ", name));
}

static void same(const char *what, const char *expected, const char *seen)
{
	if (strcmp(expected, seen) != 0)
		rig_fail("%s: expected '%s', but got '%s'", what, expected, seen);
}

static void await(const char *name, int expected)
{
	char text[16];

	snprintf(text, sizeof(text), "%d", expected);
	same(name, text, emu_await(&rig, name, text));
}

static void attach(const char *name)
{
	bool sizeless = among(SIZELESS, name);

	rig_prepare(&rig, NULL, str("%s%s", name, sizeless ? " size=16x2" : ""));
	snprintf(model, sizeof(model), "%s", emu(&rig, "get model"));
	/* An earlier owner has left Remember on. The backpack's owner has stored scrolling off. */
	emu_preset(&rig, among(BACKPACK, name) ? "fe52" : "fe9301");
	if (among(BACKPACK, name))
		tool_attach(&rig, "--model " BACKPACK " --size 16x2");
	else
		tool_attach(&rig, sizeless ? "--size 16x2" : "");
	same("model", model, attr(&rig, "model"));
	settle(&rig);
	/* Switching Remember off may itself be stored. */
	same("stores", among(BACKPACK, name) ? "0" : "1", str("%ld", take_stores(&rig)));
	same("size", str("%dx%d", rig.columns, rig.rows),
	     str("%sx%s", attr(&rig, "columns"), attr(&rig, "rows")));
}

static void check_screen(void)
{
	const char *letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRST";

	for (int row = 0; row < rig.rows; row++) {
		put(rig.node, str("\033[Lx0y%d;%.*s", row, rig.columns, letters + row));
		sprintf(strchr(full, 0), "%s%.*s", row ? "|" : "", rig.columns, letters + row);
	}
	same("glass", full, glass(&rig));
}

static void check_backlight(enum dimming dimming)
{
	put(rig.node, "\033[L-");
	await("backlight", 0);
	put(rig.node, "\033[L+");
	await("backlight", 1);
	await("brightness", 255);

	attr_set(&rig, "brightness", "100");
	settle(&rig);
	await("brightness", dimming);
	await("backlight", 1);
}

static void check_outputs(int outputs)
{
	struct gpiochip_info about = { };

	if (outputs) {
		int chip = gpio_chip(&rig);

		ioctl(chip, GPIO_GET_CHIPINFO_IOCTL, &about);
		close(chip);
	} else {
		same("gpiochip", "", find(attr_path(&rig, "gpiochip*")));
	}
	same("outputs", str("%d", outputs), str("%u", about.lines));

	for (int line = 0; line < outputs; line++) {
		int fd = gpio_request(&rig, line, 0);
		char states[16];

		settle(&rig);
		snprintf(states, sizeof(states), "%s", emu(&rig, "get gpos"));
		same("an output that is off", "0", str("%c", states[line]));
		states[line] = '1';
		gpio_set(fd, 1);
		same("gpos", states, emu_await(&rig, "gpos", states));
		states[line] = '0';
		gpio_set(fd, 0);
		same("gpos", states, emu_await(&rig, "gpos", states));
		close(fd);
	}
}

static void check_key(void)
{
	const char *keys = emu(&rig, "get keys");
	char letter;
	int fd;

	if (!*keys || among(KEYS_NOT_OFFERED, model)) {
		same("keypad", "", find(attr_path(&rig, "input*")));
		return;
	}

	letter = keys[strlen(keys) - 1];
	fd = keypad_open(&rig);
	emu(&rig, "tap %c", letter);
	keys = keys_next(fd, 2);
	same("keys", str("%c%c", letter, letter | 0x20), keys);
	close(fd);
}

/* A relative gets its settings again only after hours, and its last cell needs one of them. */
static void check_power_cycle(enum dimming dimming)
{
	bool documented = among(DOCUMENTED, model);

	if (!documented) {
		put(rig.node, "\b");
		full[strlen(full) - 1] = '\0';
	}
	power_cycle_while_idle(&rig);
	if (!strcmp(full, emu(&rig, "get text")))
		rig_fail("the power cycle has left the screen as it was");
	if (!documented)
		emu(&rig, "reading settings-stored always");

	attr_set(&rig, "refresh_ms", "100");
	same("glass", full, glass_await(&rig, full));
	if (documented)
		await("brightness", dimming);
	attr_set(&rig, "refresh_ms", "0");
	settle(&rig);
}

static void check(const char *name)
{
	const struct kind *kind = kinds;

	attach(name);
	while (!among(kind->models, model))
		if (++kind == kinds + ARRAY_SIZE(kinds))
			rig_fail("the table of kinds lacks the %s", model);

	check_screen();
	check_backlight(kind->dimming);
	check_outputs(kind->outputs);
	check_key();
	check_power_cycle(kind->dimming);

	tool_detach(&rig);
	await("idle", 1);
	same("violation", "", emu(&rig, "get violation"));
	same("eeprom_writes", "0", emu(&rig, "get eeprom_writes"));
}

/* A check that fails ends its process. */
static bool passes(const char *name)
{
	int status = -1;
	pid_t pid;

	fflush(stdout);
	pid = fork();
	if (!pid) {
		check(name);
		_exit(0);
	}
	waitpid(pid, &status, 0);

	return EVENTUALLY(!exists("/dev/mtxorb0")) && !status;
}

/* The arguments are the names to test. Without arguments, all are tested. */
int main(int argc, char **argv)
{
	char list[4096], *names[128];
	int count = 0;

	rig_prepare(&rig, NULL, "LK204-25");
	snprintf(list, sizeof(list), "%s", emu(&rig, "models"));
	for (char *rest = list, *entry; count < 128 && (entry = strsep(&rest, " "));)
		names[count++] = strsep(&entry, "=");
	if (argc > 1)
		count = argc - 1;

	ksft_print_header();
	ksft_set_plan(count);
	for (int i = 0; i < count; i++) {
		const char *name = argc > 1 ? argv[i + 1] : names[i];

		ksft_test_result(passes(name), "%s\n", name);
	}
	ksft_finished();
}
