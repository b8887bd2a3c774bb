/* SPDX-License-Identifier: GPL-2.0 */
/* The wanted state: what users have asked the panel to show and do. Nothing here sends a byte. */
#ifndef MTXORB_STATE_H
#define MTXORB_STATE_H

#include <linux/hrtimer.h>
#include <linux/kfifo.h>
#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/spinlock.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "../screen/screen.h"

struct mtxorb;

/**
 * enum mtxorb_event - news for the folders above; listeners run in the sender's context
 * @MTXORB_EVENT_SCREEN: the top screen has changed, or another screen has come to the top. The
 *	value is true if that ended a whole write. display.lock is held.
 * @MTXORB_EVENT_SHARED_SCREEN: the shared screen has changed, seen or not. display.lock is held.
 * @MTXORB_EVENT_SETTING: a setting has been set. settings.lock is held, so nobody may sleep.
 * @MTXORB_EVENT_BACKLIGHT: the backlight has been switched, except to flash. settings.lock is held.
 * @MTXORB_EVENT_KEY: the value is a received byte that is no part of a reply, so it should be a key
 *	code. A line error gives 0. link.lock is held.
 * @MTXORB_EVENT_KEYS_LOST: releases may have been missed, so no key counts as down any more
 * @MTXORB_EVENT_STATUS: the status has been set. The value is the previous status.
 * @MTXORB_EVENT_MODEL: the panel's model has become known. This happens once.
 */
enum mtxorb_event {
	MTXORB_EVENT_SCREEN,
	MTXORB_EVENT_SHARED_SCREEN,
	MTXORB_EVENT_SETTING,
	MTXORB_EVENT_BACKLIGHT,
	MTXORB_EVENT_KEY,
	MTXORB_EVENT_KEYS_LOST,
	MTXORB_EVENT_STATUS,
	MTXORB_EVENT_MODEL,
};

/**
 * struct mtxorb_display - the wanted screens
 * @write_lock: held for the whole of a write() to the shared screen
 * @wrap: the sysfs attribute of that name
 * @autoscroll: the sysfs attribute of that name
 * @restacked: woken when another screen has come to the top, or the panel has gone
 * @key_wait: woken when a reader has got a key, and when the panel is gone
 * @lock: guards the members below, the borrowers' screens and the readers
 * @screen: the shared screen
 * @stack: the borrowers that have screens of their own, with the top one first
 * @stack_size: the number of entries in @stack
 * @readers: the list of &struct mtxorb_reader
 * @keys_ended: the panel is gone, and the readers have got their last key
 * @keep_startup: the panel is left showing its start-up screen, and @screen is not sent
 */
struct mtxorb_display {
	struct mutex write_lock; /* keeps two writes to the shared screen from mixing */
	bool wrap;
	bool autoscroll;
	wait_queue_head_t restacked;
	wait_queue_head_t key_wait;
	struct mutex lock; /* guards the wanted screens, and the readers of their keys */
	struct mtxorb_screen screen;
	struct list_head stack;
	unsigned int stack_size;
	struct list_head readers;
	bool keys_ended;
	bool keep_startup;
};

/*
 * The settings that the driver maintains, in the order in which they are sent. The outputs come
 * first, so a mask of outputs is also a mask of settings.
 */
enum mtxorb_setting {
	MTXORB_SETTING_OUTPUT,
	MTXORB_SETTING_INDICATOR = MTXORB_SETTING_OUTPUT + MTXORB_GPOS,
	MTXORB_SETTING_MODES = MTXORB_SETTING_INDICATOR + MTXORB_INDICATORS,
	MTXORB_SETTING_CONTRAST,
	MTXORB_SETTING_DEBOUNCE,
	MTXORB_SETTING_COLOUR,
	MTXORB_SETTING_BACKLIGHT,
	MTXORB_SETTING_KEYPAD_LIGHT,
	MTXORB_SETTINGS,
};

/**
 * struct mtxorb_loan - a value that a setting has until a file closes
 * @node: in the setting's list of loans, or empty
 * @value: on or off, or an indicator's colour
 * @priority: that of the file's screen, or 0
 * @ends_at: for an output, when the command that ends the pulse is to be sent; or KTIME_MAX
 */
struct mtxorb_loan {
	struct list_head node;
	u8 value;
	unsigned int priority;
	ktime_t ends_at;
};

/**
 * struct mtxorb_borrower - what one open file has taken, and gives back when it closes
 * @write_lock: held for the whole of a write() to the file
 * @node: in display.stack, or empty. display.lock guards this and the next five.
 * @priority: the priority of @screen, or 0 if the file uses the shared screen
 * @shown_since: the monotonic time in nanoseconds when @screen came to the top, or 0 if covered
 * @news: @shown_since has changed since the file last asked for it
 * @secret: no other file may read @screen, or get the keys that were meant for it
 * @screen: the file's own screen
 * @loans: indexed by &enum mtxorb_setting; guarded by settings.lock
 */
struct mtxorb_borrower {
	struct mutex write_lock; /* keeps two writes to the file from mixing */
	struct list_head node;
	unsigned int priority;
	u64 shown_since;
	bool news;
	bool secret;
	struct mtxorb_screen screen;
	struct mtxorb_loan loans[MTXORB_SETTINGS];
};

/**
 * struct mtxorb_reader - one descriptor that reads keys; guarded by display.lock
 * @node: in display.readers
 * @borrower: the file whose screen the keys go with. Without a screen, the reader is a listener.
 * @grabs: as a listener, it keeps the keys from the input device and from the other listeners
 * @down: mask of the keys whose press it has got, and whose release it is owed
 * @queue: the keys that have not been read
 */
struct mtxorb_reader {
	struct list_head node;
	struct mtxorb_borrower *borrower;
	bool grabs;
	unsigned long down;

	DECLARE_KFIFO(queue, struct mtxorb_key, 1024);
};

enum mtxorb_light_id { MTXORB_BACKLIGHT, MTXORB_KEYPAD_LIGHT, MTXORB_LIGHTS };

/**
 * struct mtxorb_light - the display's backlight or the keypad's
 * @level: the brightness while the light is on; never 0
 * @level_set: a user has set @level; until then the panel's stored brightness applies
 * @on: the user has left the light switched on
 * @asleep: the timeout has darkened the light
 */
struct mtxorb_light {
	u8 level;
	bool level_set;
	bool on;
	bool asleep;
};

/**
 * struct mtxorb_settings - the wanted value of each &enum mtxorb_setting
 * @lock: guards all other members. LED triggers take it in any context.
 * @set: mask of the settings that have a wanted value; the others are never sent
 * @dirty: mask of the settings that the worker still has to send
 * @outputs: mask of the outputs that are on
 * @held: mask of the outputs that somebody has requested as GPIO lines
 * @overriding: mask of the outputs that a command or a pulse has taken from an indicator's loan
 * @rest: mask of the outputs whose resting state is on
 * @unconfirmed: mask of the outputs whose last command the panel may not have had
 * @confirming: mask of those that have had no new command since their confirmation began
 * @owed: mask of the unconfirmed outputs that are sent even to a panel that does not answer
 * @repeats: how often @owed has been sent to such a panel since an output was added to it
 * @coloured: mask of the indicators that have been given a colour, other than by a loan
 * @loans: for each setting, the list of its &struct mtxorb_loan. The highest priority comes first,
 *	and the newest among equals.
 * @pulse_timer: fires when the next pulse is to end
 * @polarity: how the indicator LEDs are wired to the outputs
 * @contrast: 0 to 255
 * @debounce: in steps of MTXORB_DEBOUNCE_STEP_US
 * @colour: the backlight's red, green and blue
 * @lights: indexed by &enum mtxorb_light_id
 * @auto_backlight: mask of MTXORB_AUTO_*: which lights a key press switches on
 * @timeout_s: seconds until the lights go to sleep, or 0 for never
 * @timeout_by_command: "backlight on" has set @timeout_s, and not the sysfs attribute
 * @flashing: the backlight is on only for a flash
 * @sleep: runs when the timeout is over
 * @flash: runs when the flash is over
 */
struct mtxorb_settings {
	spinlock_t lock; /* guards the wanted settings, outputs and lights */
	unsigned long set;
	unsigned long dirty;
	unsigned long outputs;
	unsigned long held;
	unsigned long overriding;
	unsigned long rest;
	unsigned long unconfirmed;
	unsigned long confirming;
	unsigned long owed;
	unsigned int repeats;
	unsigned long coloured;
	struct list_head loans[MTXORB_SETTINGS];
	struct hrtimer pulse_timer;
	enum mtxorb_polarity polarity;
	u8 contrast;
	u8 debounce;
	u8 colour[3];
	struct mtxorb_light lights[MTXORB_LIGHTS];
	u8 auto_backlight;
	unsigned int timeout_s;
	bool timeout_by_command;
	bool flashing;
	struct delayed_work sleep;
	struct delayed_work flash;
};

/* Returns the loan that decides the value of @setting, or NULL. The caller holds settings.lock. */
static inline const struct mtxorb_loan *mtxorb_top_loan(const struct mtxorb_settings *settings,
							enum mtxorb_setting setting)
{
	const struct list_head *loans = &settings->loans[setting];

	return list_empty(loans) ? NULL : list_first_entry(loans, struct mtxorb_loan, node);
}

/* events.c */
void mtxorb_subscribe(struct mtxorb *mo, struct notifier_block *listener, notifier_fn_t fn);
void mtxorb_notify(struct mtxorb *mo, enum mtxorb_event event, unsigned long value);

/* state.c */
void mtxorb_state_init(struct mtxorb *mo);
int mtxorb_set_model(struct mtxorb *mo, const struct mtxorb_model *model);
void mtxorb_borrower_init(struct mtxorb_borrower *borrower);
void mtxorb_setting_changed(struct mtxorb *mo, enum mtxorb_setting setting, bool differs);
void mtxorb_set_contrast(struct mtxorb *mo, u8 contrast);
void mtxorb_set_debounce(struct mtxorb *mo, u8 steps);
void mtxorb_set_colour(struct mtxorb *mo, const u8 *rgb);

/* stack.c */
struct mtxorb_borrower *mtxorb_stack_top(struct mtxorb *mo);
struct mtxorb_screen *mtxorb_screen_of(struct mtxorb *mo, struct mtxorb_borrower *borrower);
int mtxorb_write_begin(struct mtxorb *mo, struct mtxorb_borrower *borrower, bool *shared);
void mtxorb_write_end(struct mtxorb *mo, struct mtxorb_borrower *borrower, bool shared);
struct mtxorb_screen *mtxorb_top_screen(struct mtxorb *mo);
void mtxorb_screen_changed(struct mtxorb *mo, const struct mtxorb_screen *screen, bool complete);
int mtxorb_stack_add(struct mtxorb *mo, struct mtxorb_borrower *borrower, unsigned int priority);
void mtxorb_stack_remove(struct mtxorb *mo, struct mtxorb_borrower *borrower);
void mtxorb_stack_remove_all(struct mtxorb *mo);
int mtxorb_stack_shown_since(struct mtxorb *mo, struct mtxorb_borrower *borrower, u64 *since);

/* readers.c */
int mtxorb_reader_add(struct mtxorb *mo, struct mtxorb_reader *reader, u32 flags);
void mtxorb_reader_remove(struct mtxorb *mo, struct mtxorb_reader *reader);
bool mtxorb_readers_press(struct mtxorb *mo, unsigned int key, u16 code, bool input_grabbed);
bool mtxorb_readers_repeat(struct mtxorb *mo, unsigned int key, u16 code, bool input_grabbed);
void mtxorb_readers_release(struct mtxorb *mo, unsigned int key, u16 code);
void mtxorb_readers_hang_up(struct mtxorb *mo);

/* pulses.c */
void mtxorb_pulses_init(struct mtxorb *mo);
void mtxorb_pulse_set_end(struct mtxorb *mo, struct mtxorb_loan *pulse, ktime_t ends_at);
ktime_t mtxorb_pulses_next_end(struct mtxorb *mo);
void mtxorb_pulses_end(struct mtxorb *mo, ktime_t until);

/* loans.c */
int mtxorb_loan_begin(struct mtxorb *mo, struct mtxorb_borrower *borrower,
		      enum mtxorb_setting setting, u8 value);
void mtxorb_loan_end(struct mtxorb *mo, enum mtxorb_setting setting, struct mtxorb_loan *loan);
void mtxorb_loans_follow_priority(struct mtxorb *mo, struct mtxorb_borrower *borrower);
void mtxorb_loans_end(struct mtxorb *mo, struct mtxorb_borrower *borrower);
void mtxorb_loans_end_all(struct mtxorb *mo);

/**
 * enum mtxorb_switching - why an output is switched
 * @MTXORB_SWITCH_COMMAND: a command, or the start of a pulse
 * @MTXORB_SWITCH_HOLDER: the holder of its GPIO line has set it
 * @MTXORB_SWITCH_OWED: it returns to rest, so the panel must get the command come what may
 * @MTXORB_SWITCH_REST: the same, and this state is the resting state from now on
 */
enum mtxorb_switching {
	MTXORB_SWITCH_COMMAND,
	MTXORB_SWITCH_HOLDER,
	MTXORB_SWITCH_OWED,
	MTXORB_SWITCH_REST,
};

/* outputs.c */
unsigned long mtxorb_outputs_in_effect(const struct mtxorb_settings *settings);
u8 mtxorb_indicator_in_effect(const struct mtxorb_settings *settings, unsigned int number);
void mtxorb_indicator_lend(struct mtxorb *mo, unsigned int number);
void mtxorb_indicator_resend(struct mtxorb *mo, unsigned int number);
void mtxorb_indicator_give_back(struct mtxorb *mo, unsigned int number);
int mtxorb_output_set_locked(struct mtxorb *mo, unsigned int output, bool on,
			     enum mtxorb_switching why);
int mtxorb_output_set(struct mtxorb *mo, unsigned int output, bool on, enum mtxorb_switching why);
int mtxorb_output_hold(struct mtxorb *mo, unsigned int output, bool held);
u8 mtxorb_indicator_held_colours(const struct mtxorb_settings *settings, unsigned int number);
u8 mtxorb_indicator_get(struct mtxorb *mo, unsigned int number);
int mtxorb_indicator_set(struct mtxorb *mo, unsigned int number, u8 which, u8 colour);
int mtxorb_set_polarity(struct mtxorb *mo, enum mtxorb_polarity polarity);

/* lights.c */
void mtxorb_lights_init(struct mtxorb *mo);
u8 mtxorb_light_level(const struct mtxorb_light *light);
u8 mtxorb_backlight_in_effect(const struct mtxorb_settings *settings);
u8 mtxorb_light_get(struct mtxorb *mo, enum mtxorb_light_id id);
void mtxorb_light_set(struct mtxorb *mo, enum mtxorb_light_id id, u8 level);
void mtxorb_light_request(struct mtxorb *mo, enum mtxorb_light_request request);
void mtxorb_backlight_switch_quietly(struct mtxorb *mo, bool on);
void mtxorb_lights_set_timeout(struct mtxorb *mo, unsigned int seconds, bool by_command);
void mtxorb_lights_wake(struct mtxorb *mo);
void mtxorb_lights_set_auto(struct mtxorb *mo, u8 mode);
bool mtxorb_lights_key_pressed(struct mtxorb *mo);

#endif
