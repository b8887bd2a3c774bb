/* SPDX-License-Identifier: GPL-2.0 */
/*
 * panel/ finds a panel and talks to it. There are two back ends behind one table of operations:
 * driver/ goes through the kernel driver, and port/ uses a serial port or an I2C bus directly.
 */
#ifndef MTXORB_PANEL_H
#define MTXORB_PANEL_H

#include <poll.h>

#include "../config/config.h"
#include "screen/screen.h"

#define PANEL_SYSFS	"/sys/class/mtxorb/mtxorb%d"
#define PANEL_NODE	"/dev/mtxorb%d"
#define SCREEN_VARIABLE	"MTXORB_SCREEN"
#define MAX_PANELS	64

/* The screen as a program draws it, once or many times. A cell of 0 has not been drawn. */
struct canvas {
	struct mtxorb_screen draft;	/* the next paint sends these cells, */
					/* and the cursor if its underline is on */
	u32 painted[MTXORB_MAX_CELLS];	/* what all paints have sent, for a panel that returns */
	bool clear;			/* the next paint clears the screen first */
	bool cleared;			/* an earlier paint has done that */
	bool begun;			/* there has been a paint */
	bool sends_blanks;		/* even on a cleared screen, so as to move the cursor */
	bool keep_cursor;		/* with the driver, a paint puts the cursor back */
};

/* What the program has taken. The driver's back end takes it all again when the panel returns. */
struct holdings {
	unsigned int priority;		/* of the program's own screen, or 0 */
	bool keys;
	u32 key_flags;
	u8 leds[MTXORB_INDICATORS];	/* 1 plus the colour of each LED that is lent, or 0 */
	bool backlight;
};

struct panel {
	const struct backend *backend;
	struct mtxorb_port port;
	char port_name[256];
	char node[32];		/* /dev/mtxorbN, or empty without the driver */
	int index;		/* the N of /dev/mtxorbN, or negative without the driver */
	bool offline;		/* the driver has lost touch with the panel */
	const struct mtxorb_model *model;
	struct mtxorb_model own_model;
	enum mtxorb_rom rom;
	enum mtxorb_polarity polarity;

	int fd;			/* the port or the node, or -1 while the driver's panel is gone */
	int keys_fd;		/* with the driver, the descriptor from MTXORB_IOC_KEYS, or -1 */
	int signal_fd;		/* is readable once a signal waits to end the program, or -1 */
	bool lasts;		/* the program waits for a panel that has gone */
	bool shows_cursor;	/* the last paint has left the underline on */
	struct canvas canvas;
	struct holdings held;
};

#define MAX_SENSORS	64

struct sensor {
	char name[16];		/* the name that the kernel's w1 core uses */
	bool thermometer;
	bool failed;
	long millidegrees;
};

/* See driver/fields.c. */
enum field_step { FIELD_ASK, FIELD_TAKE, FIELD_KEEP, FIELD_LEAVE };

/* Why panel_wait() has returned */
enum wakeup {
	WAKE_TIME,	/* the time may be over, or a newer program may want a field */
	WAKE_KEY,
	WAKE_OTHER,	/* one of the caller's descriptors is ready */
	WAKE_SIGNAL,
	WAKE_RETURN,	/* the panel is back, perhaps as another model, and has been redrawn */
};

#define MAX_WAITED	16

/**
 * struct backend - one way to a panel
 * @is_driver: this way goes through the kernel driver
 * @connect: opens the node or the port, and sends nothing
 * @identify: finds the model
 * @check: refuses a message that the model takes, but this way to it does not; optional
 * @send: carries out a checked message as MTXORB_IOC_COMMAND does. Returns the reply's length, or
 *	an errno without a text.
 * @set: changes a setting to a value from setting_parse()
 * @finish: waits until the panel has received all that was sent. An errno has no text.
 * @confirm: does the same for a program that lasts. Returns 1 once the panel has provably had it
 *	all, or 0 in an outage that the back end rides out.
 * @get: returns an attribute of the driver's, or NULL if unknown. The next call overwrites it.
 * @paint: sends the canvas's draft
 * @read_screen: reads the screen as UTF-8, and returns false if it cannot
 * @borrow: takes the screen and the lights that the holdings name
 * @give_back: ends those, and leaves the panel as well as it can
 * @hold_field: lets a new program that scrolls in some cells replace the old one. Returns false if
 *	the caller has lost the @count cells from @first on.
 * @pulse: makes a pulse, and returns 0 once the panel has confirmed its end. An errno has no text.
 * @read_keymap: gives the code that each key reports
 * @take_keys: drops stale keys, and takes those of the program's screen
 * @wait: polls the @count descriptors together with the panel, and returns an enum wakeup. The
 *	array has room for three more.
 * @scan_one_wire: returns the number of devices
 */
struct backend {
	bool is_driver;
	int (*connect)(struct panel *panel);
	int (*identify)(struct panel *panel);
	int (*check)(const char *what, const struct mtxorb_message *message);
	int (*send)(struct panel *panel, struct mtxorb_message *message);
	int (*set)(struct panel *panel, const struct setting *setting, unsigned int value);
	int (*finish)(struct panel *panel);
	int (*confirm)(struct panel *panel);
	const char *(*get)(const struct panel *panel, const char *attribute);
	int (*paint)(struct panel *panel);
	bool (*read_screen)(const struct panel *panel, char *text, size_t room);
	int (*borrow)(struct panel *panel);
	int (*give_back)(struct panel *panel);
	bool (*hold_field)(const struct panel *panel, enum field_step step, unsigned int first,
			   unsigned int count);
	int (*pulse)(struct panel *panel, const struct mtxorb_pulse *pulse);
	int (*read_keymap)(const struct panel *panel, struct mtxorb_keymap *keymap);
	int (*take_keys)(struct panel *panel);
	int (*wait)(struct panel *panel, struct pollfd *fds, unsigned int count, int timeout_ms,
		    struct mtxorb_key *key);
	int (*scan_one_wire)(struct panel *panel, struct sensor *sensors);
};

extern const struct backend driver_backend, port_backend;

static inline bool panel_has_driver(const struct panel *panel)
{
	return panel->backend->is_driver;
}

static inline bool panel_has(const struct panel *panel, enum mtxorb_feature feature)
{
	return mtxorb_model_features(panel->model, panel->port.id.firmware) & feature;
}

static inline const char *panel_get(const struct panel *panel, const char *attribute)
{
	return panel->backend->get(panel, attribute);
}

/* locate.c. These fill in @panel, as the options in struct target select it. */
int panel_locate(struct panel *panel) MUST_CHECK;
int panel_connect(struct panel *panel) MUST_CHECK;
int panel_open(struct panel *panel) MUST_CHECK;
int panel_look(struct panel *panel) MUST_CHECK;
int panel_imagine(struct panel *panel) MUST_CHECK;
void panel_select(struct panel *panel, int index);
void panel_expect(struct panel *panel);
int panel_read_config(const struct panel *panel, struct config *config) MUST_CHECK;

/* explain.c */
const char *panel_location(const struct panel *panel);
const char *panel_name(const struct panel *panel);
int panel_no_answer(const struct panel *panel);
bool is_silence(int error);
int panel_explain(const struct panel *panel, const char *what, u8 opcode, int error);

/* check.c */
int panel_require_keys(const struct panel *panel) MUST_CHECK;
int panel_require(const struct panel *panel, enum mtxorb_feature feature,
		  const char *what) MUST_CHECK;
int panel_check(const struct panel *panel, const char *what,
		const struct mtxorb_message *message) MUST_CHECK;
unsigned int led_outputs(const struct panel *panel, unsigned int number, u8 colour);

/* panel.c */
int claim_file(int fd, const char *name) MUST_CHECK;
int panel_identify(struct panel *panel) MUST_CHECK;
int panel_send(struct panel *panel, const char *what, struct mtxorb_message *message) MUST_CHECK;
int panel_command(struct panel *panel, const char *what, u8 opcode, const u8 *arguments,
		  size_t count) MUST_CHECK;
int panel_show_codes(struct panel *panel, unsigned int x, unsigned int y, const u8 *codes,
		     size_t count) MUST_CHECK;
int panel_finish(struct panel *panel) MUST_CHECK;

/* canvas.c */
void screen_init(struct mtxorb_screen *screen, const struct panel *panel);
bool screen_read(struct mtxorb_screen *screen, const struct panel *panel);
struct mtxorb_screen *panel_draft(struct panel *panel, bool clear);
unsigned int draft_next_run(const struct mtxorb_screen *draft, unsigned int *start);
int panel_paint(struct panel *panel) MUST_CHECK;

/* wait.c: for a program that lasts */
int panel_borrow(struct panel *panel, unsigned int priority) MUST_CHECK;
int panel_give_back(struct panel *panel) MUST_CHECK;
int panel_confirm(struct panel *panel) MUST_CHECK;
int panel_take_keys(struct panel *panel, u32 flags) MUST_CHECK;
int panel_wait(struct panel *panel, struct pollfd *others, unsigned int count, int timeout_ms,
	       struct mtxorb_key *key) MUST_CHECK;
int panel_await(struct panel *panel, struct pollfd *others, unsigned int count, int timeout_ms,
		struct mtxorb_key *key) MUST_CHECK;

#endif
