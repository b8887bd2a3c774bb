/* SPDX-License-Identifier: GPL-2.0 */
/* The back end for a panel that the kernel driver has. */
#ifndef MTXORBCTL_DRIVER_H
#define MTXORBCTL_DRIVER_H

#include "../access.h"

/* sysfs.c */
int driver_next(int index);
const char *driver_get(const struct panel *panel, const char *attribute);
int driver_set(const struct panel *panel, const struct setting *setting, unsigned int value);
void driver_describe_port(struct panel *panel);
int driver_scan_one_wire(struct panel *panel, struct sensor *sensors);

/* backend.c */
void driver_describe(struct panel *panel, int index);

/* keys.c */
int driver_set_keymap(const struct panel *panel, const char *text);
void driver_read_keymap(struct keypad *keypad);
void driver_take_keys(struct keypad *keypad, u32 flags);
int driver_next_key(struct keypad *keypad, struct key *key, int wait_ms);

/* screens.c */
#define SCREEN_VARIABLE	"MTXORB_SCREEN"

/* The screen that "mtxorbctl screen" has given to this program or to one of its parents */
struct enclosing_screen {
	int index;		/* the N of /dev/mtxorbN, or -1 if there is no such screen */
	int fd;
	unsigned int priority;
	unsigned int id;	/* tells this screen from others; never 0 */
};

struct enclosing_screen driver_enclosing_screen(const struct panel *panel);
int driver_open_node(const struct panel *panel);
void driver_connect(struct panel *panel);
void driver_borrow(struct panel *panel, unsigned int priority);
void driver_give_back(struct panel *panel);
void driver_hand_down_screen(const struct panel *panel, unsigned int priority);

/* fields.c */
int driver_field_bell(void);
bool driver_hold_field(const struct panel *panel, enum field_step step, unsigned int first,
		       unsigned int count);

/* loading.c */
bool driver_explain_absence(void);

/* nodes.c */
void nodes_repair(void);

#endif
