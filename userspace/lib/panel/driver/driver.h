/* SPDX-License-Identifier: GPL-2.0 */
/* The back end for a panel that the kernel driver has. */
#ifndef MTXORB_DRIVER_H
#define MTXORB_DRIVER_H

#include "../panel.h"

/* sysfs.c */
int driver_next(int index);
const char *driver_get(const struct panel *panel, const char *attribute);
int driver_set_attribute(const struct panel *panel, const struct setting *setting,
			 unsigned int value);
void driver_describe_port(struct panel *panel);
void driver_describe(struct panel *panel, int index);
int driver_scan_one_wire(struct panel *panel, struct sensor *sensors);

/* node.c */

/* The screen that "mtxorbctl screen" has given to this program or to one of its parents */
struct enclosing_screen {
	int index;		/* the N of /dev/mtxorbN, or -1 if there is no such screen */
	int fd;
	unsigned int priority;
	unsigned int id;	/* tells this screen from others; 0 is the shared one */
};

struct enclosing_screen driver_enclosing_screen(const struct panel *panel);
int driver_find(struct panel *panel) MUST_CHECK;
int driver_open_node(const struct panel *panel) MUST_CHECK;
int driver_connect(struct panel *panel);
void driver_disconnect(struct panel *panel);
int driver_borrow(struct panel *panel);
void driver_name_panel_to_children(const struct panel *panel);
int driver_hand_down_screen(const struct panel *panel) MUST_CHECK;
void driver_warn_of_outage(const struct panel *panel);

/* keys.c */
int driver_set_keymap(const struct panel *panel, const char *text) MUST_CHECK;
int driver_read_keymap(const struct panel *panel, struct mtxorb_keymap *keymap);
int driver_take_keys(struct panel *panel);

/* fields.c */
int driver_field_bell(void);
void driver_forget_fields(void);
bool driver_hold_field(const struct panel *panel, enum field_step step, unsigned int first,
		       unsigned int count);

/* paint.c */
int driver_paint(struct panel *panel);

/* return.c */
int driver_wait(struct panel *panel, struct pollfd *fds, unsigned int count, int timeout_ms,
		struct mtxorb_key *key);

#endif
