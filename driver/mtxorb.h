/* SPDX-License-Identifier: GPL-2.0 */
/*
 * One panel, as every folder of the driver sees it. Documentation/architecture.md describes the
 * folders and the order of the locks.
 */
#ifndef MTXORB_H
#define MTXORB_H

#include <linux/cdev.h>
#include <linux/device.h>

#include "interface/interface.h"
#include "state/state.h"
#include "worker/worker.h"

#define MTXORB_IDENTITY_SIZE	64

/**
 * struct mtxorb_config - what the user has said about a panel
 * @model: the model, or NULL to go by what the panel answers
 * @options: the size, write-only mode and the direction of dimming
 * @speed_or_address: the serial speed or the I2C address
 * @rom: an &enum mtxorb_rom, or negative for the model's usual ROM
 * @polarity: an &enum mtxorb_polarity, or negative for the model's usual polarity
 * @poll_ms: how often an I2C panel is asked for keys, or 0 to suit how much they are used
 * @keymap: the KEY_* code of each key in @remapped
 * @remapped: mask of the keys that do not have the model's code
 * @find_speed: no speed was given, so try the other standard speeds once
 * @rgb: the panel has the tri-colour backlight
 * @no_w1: leave the 1-Wire port alone
 * @keep_screen: leave the start-up screen until the first write
 * @must_answer: register nothing if the panel is silent at first
 */
struct mtxorb_config {
	const struct mtxorb_model *model;
	struct mtxorb_model_options options;
	u32 speed_or_address;
	int rom;
	int polarity;
	u32 poll_ms;
	u16 keymap[MTXORB_KEYS];
	unsigned long remapped;
	bool find_speed;
	bool rgb;
	bool no_w1;
	bool keep_screen;
	bool must_answer;
};

/**
 * struct mtxorb - one panel
 * @dev: the device in the class mtxorb; dropping its last reference frees this struct
 * @cdev: /dev/mtxorbN
 * @index: that N, or negative until the model is known
 * @port_name: the name of the tty, or of the serdev or I2C device
 * @identity: tells the panel from others, also after a replug
 * @config: what the user has said
 * @model: NULL until the model is known, which is before anything is registered; then @own_model
 * @own_model: the row of the table of models, changed by the user's options
 * @events: the listeners to &enum mtxorb_event
 * @display: the wanted screen
 * @settings: the wanted state of everything else
 * @worker: the ordered workqueue that owns the wire
 * @status: written only by the worker
 * @stopping: the transport is about to go away, so nothing more is tried
 * @port: the state of the exchanges in protocol/; see port.h there. Only the worker writes it.
 * @data_locks_stored: the data locks were stored, so they outlast the driver
 * @customer_lock: held by the one reader of the customer data that the worker is serving
 * @link: the transport, and the bytes that it has received
 * @health: finding the panel, and refreshing it
 * @update: what the panel shows, and the bytes that are on their way to it
 * @delivery: getting the outputs' commands to the panel
 * @key_poll: fetches the keys of an I2C panel
 * @quick_polls: how many more polls follow at the short interval
 * @keys_open: a program has the input device open
 * @statistics: counters, indexed by &enum mtxorb_statistic
 * @interfaces: what is registered with the kernel's subsystems
 * @listener: lets core/ hear events
 * @publish: registers the interfaces. This waits for the worker, so it runs on another workqueue.
 * @publish_error: the result of @publish
 * @published: @dev has been added
 */
struct mtxorb {
	struct device dev;
	struct cdev cdev;
	int index;
	char port_name[32];
	char identity[MTXORB_IDENTITY_SIZE];
	struct mtxorb_config config;
	const struct mtxorb_model *model;
	struct mtxorb_model own_model;

	struct raw_notifier_head events;
	struct mtxorb_display display;
	struct mtxorb_settings settings;

	struct workqueue_struct *worker;
	enum mtxorb_status status;
	bool stopping;
	struct mtxorb_port port;
	bool data_locks_stored;
	struct mutex customer_lock; /* admits one reader of the customer data */
	struct mtxorb_link link;
	struct mtxorb_health health;
	struct mtxorb_update update;
	struct mtxorb_delivery delivery;
	struct delayed_work key_poll;
	unsigned int quick_polls;
	bool keys_open;
	atomic64_t statistics[MTXORB_STATS];

	struct mtxorb_interfaces interfaces;

	struct notifier_block listener;
	struct work_struct publish;
	int publish_error;
	bool published;
};

#define to_mtxorb(d)	container_of(d, struct mtxorb, dev)

static inline bool mtxorb_is(const struct mtxorb *mo, enum mtxorb_status status)
{
	return READ_ONCE(mo->status) == status;
}

static inline bool mtxorb_has(const struct mtxorb *mo, enum mtxorb_feature feature)
{
	return mtxorb_model_features(mo->model, READ_ONCE(mo->port.id.firmware)) & feature;
}

static inline bool mtxorb_data_locked(const struct mtxorb *mo, u8 data_locks)
{
	return READ_ONCE(mo->port.data_locks) & data_locks;
}

#endif
