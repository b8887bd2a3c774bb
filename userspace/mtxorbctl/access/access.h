/* SPDX-License-Identifier: GPL-2.0 */
/*
 * access/ finds a panel and talks to it. There are two back ends behind one table of operations:
 * driver/ goes through the kernel driver, and port/ uses a serial port or an I2C bus directly.
 */
#ifndef MTXORBCTL_ACCESS_H
#define MTXORBCTL_ACCESS_H

#include <poll.h>
#include <signal.h>

#include "../input/input.h"

#define PANEL_SYSFS	"/sys/class/mtxorb/mtxorb%d"
#define PANEL_NODE	"/dev/mtxorb%d"
#define MAX_PANELS	64

struct panel {
	const struct backend *backend;
	struct mtxorb_port port;
	char port_name[256];
	char node[32];		/* /dev/mtxorbN, or empty without the driver */
	bool offline;		/* the driver has lost touch with the panel */
	int fd;			/* the open port, or with the driver /dev/mtxorbN */
	int index;		/* the N of /dev/mtxorbN, or negative without the driver */
	const struct mtxorb_model *model;
	enum mtxorb_rom rom;
	enum mtxorb_polarity polarity;
	u8 keys[1024];		/* without the driver, the key codes that have not been taken */
	unsigned int key_count;
};

struct keypad {
	struct panel *panel;
	struct mtxorb_keymap keymap;
	int fd;			/* with the driver, the descriptor from MTXORB_IOC_KEYS */
	struct pollfd cancel;	/* an event on this descriptor ends the wait for a key */
	bool repeats;		/* also report the repeats of a held key */
	u32 down;		/* without the driver, the mask of the keys that are down, */
	u8 held_letter;		/* the last of them to go down, or 0, */
	s64 pressed_at;		/* and when it did */
};

struct key {
	u8 letter;
	unsigned int code;
	bool down;
	bool repeat;		/* a repeat is down too */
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

/**
 * struct backend - one way to a panel. An int result may be a negative errno; the others exit.
 * @connect: opens the node or the port, and sends nothing
 * @identify: finds the model
 * @send: carries out a checked message as MTXORB_IOC_COMMAND does, and returns the reply's length
 * @finish: waits until the panel has received all that was sent
 * @get: returns an attribute of the driver's, or NULL if unknown. The next call overwrites it.
 * @read_screen: reads the screen as UTF-8, and returns false if it cannot; optional
 * @borrow: starts to use a file that no other program has, with its own screen unless @priority is
 *	0; optional
 * @give_back: closes that file, which ends its screen and its loans; optional
 * @hold_field: lets a new program that scrolls in some cells replace the old one; optional
 * @pulse: makes a pulse, and returns 0 once the panel has confirmed its end
 * @read_keymap: fills in the keypad's keymap
 * @take_keys: drops stale keys, and takes those of our screen; @flags are MTXORB_KEYS_*
 * @next_key: returns 1 for a key, or 0 if none came for a moment. -1 ms is no limit.
 * @scan_one_wire: returns the number of devices, or -ENODEV if the 1-Wire port is not in use
 */
struct backend {
	void (*connect)(struct panel *panel);
	void (*identify)(struct panel *panel);
	int (*send)(struct panel *panel, struct mtxorb_message *message);
	int (*finish)(struct panel *panel);
	const char *(*get)(const struct panel *panel, const char *attribute);
	bool (*read_screen)(const struct panel *panel, char *text, size_t room);
	void (*borrow)(struct panel *panel, unsigned int priority);
	void (*give_back)(struct panel *panel);
	bool (*hold_field)(const struct panel *panel, enum field_step step, unsigned int first,
			   unsigned int count);
	int (*pulse)(struct panel *panel, const struct mtxorb_pulse *pulse);
	void (*read_keymap)(struct keypad *keypad);
	void (*take_keys)(struct keypad *keypad, u32 flags);
	int (*next_key)(struct keypad *keypad, struct key *key, int wait_ms);
	int (*scan_one_wire)(struct panel *panel, struct sensor *sensors);
};

extern const struct backend driver_backend, port_backend;

static inline bool panel_has_driver(const struct panel *panel)
{
	return panel->backend == &driver_backend;
}

static inline bool panel_has(const struct panel *panel, enum mtxorb_feature feature)
{
	return mtxorb_model_features(panel->model, panel->port.id.firmware) & feature;
}

#define BYTES(...)	(const u8[]){ __VA_ARGS__ }, sizeof((const u8[]){ __VA_ARGS__ })
#define NO_BYTES	NULL, 0

/* locate.c */
bool panel_find(struct panel *panel, const struct panel *wanted);
bool panel_locate(struct panel *panel);
void panel_connect(struct panel *panel);
void panel_open(struct panel *panel);
unsigned int panel_priority(const struct panel *panel, unsigned int usual);
void panel_look(struct panel *panel);
void panel_read_config(const struct panel *panel, struct config *config);

/* panel.c */
s64 now_ms(void);
void claim_file(int fd, const char *name);
struct mtxorb_message message_of(u8 opcode, const u8 *arguments, size_t count);
const char *panel_location(const struct panel *panel);
const char *panel_name(const struct panel *panel);
noreturn void panel_fail_no_answer(const struct panel *panel);
void panel_identify(struct panel *panel);
const char *panel_get(const struct panel *panel, const char *attribute);
bool panel_hold_field(const struct panel *panel, enum field_step step, unsigned int first,
		      unsigned int count);
int panel_send(struct panel *panel, const char *what, struct mtxorb_message *message);
void panel_pulse(struct panel *panel, const char *what, const struct mtxorb_pulse *pulse);
void panel_finish(struct panel *panel);
bool is_silence(int error);

/* outage.c */
void panel_warn_of_outage(const struct panel *panel);
bool panel_catch_up(struct panel *panel);
bool panel_confirm(struct panel *panel);

/* process.c */
void fill_standard_descriptors(void);
int defer_signals(sigset_t *old_mask);
void export_size(unsigned int columns, unsigned int rows);

/* keypad.c */
#define EXIT_NO_KEY	3

void keypad_open(struct keypad *keypad, struct panel *panel);
void keypad_take_keys(struct keypad *keypad, u32 flags, int cancel_fd);
bool keypad_is_cancelled(struct keypad *keypad);
bool keypad_next(struct keypad *keypad, struct key *key, int timeout_ms);

#endif
