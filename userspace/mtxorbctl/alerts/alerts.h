/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Alerts. One without a name lives as long as its command. One with a name is a file, and one
 * process for each panel shows those.
 */
#ifndef MTXORBCTL_ALERTS_H
#define MTXORBCTL_ALERTS_H

#include "../ctl.h"

#define MAX_ALERTS		64
#define ALERT_NAME_BYTES	255
#define ALERT_TEXT_BYTES	4096

struct alert {
	const char *name;
	const char *text;
	unsigned int priority;
	u8 leds[MTXORB_INDICATORS];	/* as in struct holdings */
	double percent;			/* of the bar, or negative for none */
	int for_ms;			/* or negative for no end */
	bool hidden;			/* a key has hidden the text */
	s64 serial;			/* names the file; a newer alert has a higher one */
	s64 spent_ms;			/* since the panel got it, not counting outages */
	bool is_over;
};

/* show.c */
void alert_lay_out(const struct alert *alert);
void alert_warn_of_unshown(void);
int alert_show(struct pollfd *bell, int limit_ms, s64 *spent_ms);

/* store.c */
struct store {
	int directory;
	unsigned int count;
	struct alert alerts[MAX_ALERTS];	/* the one to show first comes first */
	struct json_object *files[MAX_ALERTS];	/* the alerts' strings are in these */
};

extern struct store store;

static inline struct alert *store_end(void)
{
	return store.alerts + store.count;
}

void store_open(void);
void store_lock(void);
void store_unlock(void);
struct alert *store_find(const char *name, struct alert *after);
void store_write(const struct alert *alert);
void store_remove(const struct alert *alert);
json_object *alert_json(const struct alert *alert);

/* serve.c */
void alerts_announce(bool any_left);
noreturn void alerts_serve(void);

#endif
