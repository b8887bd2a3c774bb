// SPDX-License-Identifier: GPL-2.0
/*
 * Finding the panel, and keeping it right. Every fault has the same cure: get in sync, forget what
 * is shown, and let update.c send it all. Nothing announces a power cycle or a lost byte, so a
 * periodic refresh also sends everything again.
 */

#include "../mtxorb.h"

#define DEFAULT_REFRESH_MS	10000
#define FIRST_BACKOFF_MS	50
#define MAX_BACKOFF_MS		5000

/* A silent panel is only asked questions, and is to show its text within a second of its return. */
#define SILENT_BACKOFF_MS	300

/* While an output is owed, the panel is to have it within a second of its return. */
#define OWED_BACKOFF_MS		100

/* The driver complains only after this many attempts, which are the thorough ones. */
#define FAIR_ATTEMPTS		2

void mtxorb_schedule_refresh(struct mtxorb *mo)
{
	unsigned int ms = READ_ONCE(mo->health.refresh_ms);

	if (ms)
		mod_delayed_work(mo->worker, &mo->health.refresh, msecs_to_jiffies(ms));
	else
		cancel_delayed_work(&mo->health.refresh);
}

static int mtxorb_health_event(struct notifier_block *listener, unsigned long event, void *value)
{
	struct mtxorb *mo = container_of(listener, struct mtxorb, health.listener);

	if (event == MTXORB_EVENT_STATUS && mtxorb_is(mo, MTXORB_OFFLINE)) {
		mo->health.attempts = 0;
		mo->health.rejections = 0;
		mo->health.search.attempts = 0;
		mod_delayed_work(mo->worker, &mo->health.connect, 0);
	}

	return NOTIFY_OK;
}

static void mtxorb_complain(struct mtxorb *mo, int error, u8 type)
{
	if (mo->health.complained || READ_ONCE(mo->stopping))
		return;
	mo->health.complained = true;

	if (error == -EMEDIUMTYPE && mo->model)
		dev_err(&mo->dev, "a panel of type 0x%02x has replaced the %s; bind or attach it\n",
			type, mo->model->name);
	else if (error == -EMEDIUMTYPE)
		dev_err(&mo->dev,
			"unknown panel type 0x%02x; if it is a character display, pick a similar one from 'mtxorbctl models' and pass --model NAME, or model=NAME to the overlay\n",
			type);
	else if (error == -ENODATA)
		dev_err(&mo->dev,
			"this model comes in several sizes; pass --size 20x4, or size=20x4 to the overlay\n");
	else if (error == -EDOM)
		dev_err(&mo->dev, "the size that was given is not this model's; leave it out\n");
	else if (mo->port.i2c)
		dev_err(&mo->dev,
			"no answer at 0x%02x (%pe): check the address (the manuals' 0x50 is 0x28 here), the bus speed and the I2C jumpers; 'mtxorbctl rescue' brings back a locked panel; old firmware needs write_only\n",
			mo->port.speed_or_address, ERR_PTR(error));
	else
		dev_err(&mo->dev,
			"no answer at %u baud%s (%pe): check the speed, the port's address and wiring, and the protocol jumpers; 'mtxorbctl rescue' brings back a locked panel; a panel that cannot answer needs --write-only\n",
			mo->port.speed_or_address,
			mo->config.find_speed ? " or any other standard speed" : "",
			ERR_PTR(error));
}

/* Returns -EMEDIUMTYPE for a panel of an unknown model, or for one that has replaced ours. */
static int mtxorb_accept(struct mtxorb *mo, const struct mtxorb_identity *id)
{
	const struct mtxorb_model *found = mtxorb_model_by_type(id->type);
	const struct mtxorb_model *model = mo->config.model ?: found;
	int ret;

	if (!model || (mo->model && model->name != mo->model->name))
		return -EMEDIUMTYPE;
	ret = mo->model ? 0 : mtxorb_set_model(mo, model);
	if (ret)
		return ret;

	if (found && found != model && id->type != mo->port.id.type)
		dev_warn(&mo->dev, "the panel says that it is an %s, but is driven as an %s\n",
			 found->name, model->name);
	mo->port.id.type = id->type;
	WRITE_ONCE(mo->port.id.firmware, id->firmware);

	/* Remember stays off across a power cycle, so this is sent only once. */
	mo->health.search.remember_sent = false;
	return mtxorb_has(mo, MTXORB_HAS_REMEMBER) ? mtxorb_remember_off(&mo->port) : 0;
}

static int mtxorb_attempt(struct mtxorb *mo, struct mtxorb_identity *found)
{
	const struct mtxorb_model *named = mo->config.model;
	struct mtxorb_search *search = &mo->health.search;
	bool find_speed = search->find_speed && !mo->port.i2c;
	int ret = 0;

	if (!mo->model && named &&
	    (mo->config.options.write_only || (named->features & MTXORB_IS_WRITE_ONLY)))
		ret = mtxorb_set_model(mo, named);

	search->model = mo->model ?: named;
	mtxorb_discard_input(mo);
	ret = ret ?: mtxorb_search(&mo->port, search, found);
	if (!ret) {
		if (find_speed && !(mo->model && mtxorb_has(mo, MTXORB_IS_WRITE_ONLY)))
			dev_info(&mo->dev, "found the panel at %u baud\n",
				 mo->port.speed_or_address);
		ret = mtxorb_accept(mo, found);
		search->seen = !ret;
	}

	return mtxorb_end_conversation(mo, ret);
}

/*
 * A panel that is heard but not accepted may be sent commands that mute its keys, and a clone may
 * store those. So only such attempts make the pause grow to seconds.
 */
static void mtxorb_back_off(struct mtxorb *mo, int error)
{
	struct mtxorb_health *health = &mo->health;
	unsigned int limit = READ_ONCE(health->refresh_ms) / 2 ?: MAX_BACKOFF_MS;
	unsigned int ms;

	if (error == -EPROTO || error == -EMEDIUMTYPE || error == -ENODATA || error == -EDOM) {
		ms = FIRST_BACKOFF_MS << health->rejections;
		if (ms < MAX_BACKOFF_MS)
			health->rejections++;
		ms = min_t(unsigned int, ms, MAX_BACKOFF_MS);
	} else {
		ms = FIRST_BACKOFF_MS << min(health->attempts - 1, 8U);
		ms = min_t(unsigned int, ms, SILENT_BACKOFF_MS);
	}
	if (READ_ONCE(mo->settings.owed) && error != -EMEDIUMTYPE)
		ms = min_t(unsigned int, ms, OWED_BACKOFF_MS);

	queue_delayed_work(mo->worker, &health->connect, msecs_to_jiffies(min(ms, limit)));
}

/* A search after a fault, or at a wrong speed, leaves stray characters on the start-up screen. */
static void mtxorb_give_up_startup_screen(struct mtxorb *mo)
{
	mutex_lock(&mo->display.lock);
	mo->display.keep_startup = false;
	mutex_unlock(&mo->display.lock);
}

static void mtxorb_connect(struct work_struct *work)
{
	struct mtxorb *mo = container_of(work, struct mtxorb, health.connect.work);
	struct mtxorb_health *health = &mo->health;
	bool again = health->was_online;
	struct mtxorb_identity found = { };
	int ret;

	if (!mtxorb_is(mo, MTXORB_OFFLINE))
		return;

	if (health->attempts)
		atomic64_inc(&mo->statistics[MTXORB_STAT_RETRIES]);

	if (mtxorb_data_locked(mo, MTXORB_LOCK_COMMAND))
		mtxorb_data_locks_lift(mo);
	ret = mtxorb_attempt(mo, &found);
	WRITE_ONCE(health->error, ret);

	if (ret) {
		health->attempts = min(health->attempts + 1, (unsigned int)INT_MAX);
		mtxorb_back_off(mo, ret);
		if (health->attempts < FAIR_ATTEMPTS)
			return;

		mtxorb_complain(mo, ret, found.type);
		if (!mo->model && mo->config.model && !mo->config.must_answer)
			mtxorb_set_model(mo, mo->config.model);
	} else {
		if (again)
			atomic64_inc(&mo->statistics[MTXORB_STAT_RESYNCS]);
		if (again && health->complained)
			dev_info(&mo->dev, "the panel answers again\n");
		health->complained = false;
		health->was_online = true;
		health->search.keep_screen = false;
		if (again || mo->port.speed_or_address != mo->config.speed_or_address)
			mtxorb_give_up_startup_screen(mo);

		/*
		 * A power cycle lifts temporary data locks, and a glitch does not. Lift them, so
		 * that their state is known.
		 */
		mtxorb_data_locks_lift(mo);
		mtxorb_data_locks_note(mo, mo->port.data_locks & ~MTXORB_LOCK_COMMAND);
		mtxorb_set_status(mo, MTXORB_ONLINE);
		mtxorb_forget(mo, again);
		mtxorb_schedule_refresh(mo);
		mtxorb_keys_start(mo, NULL);
	}

	/* This comes last, so that whoever opens a new node finds the panel online. */
	if (mo->model && !health->announced) {
		health->announced = true;
		mtxorb_notify(mo, MTXORB_EVENT_MODEL, 0);
	}
	complete_all(&health->first_search);
}

/* A panel under the command lock ignores a ping. If it answers, its power has been off. */
static void mtxorb_check_still_locked(struct mtxorb *mo)
{
	mo->port.out_of_sync = mtxorb_ping(&mo->port) != -ETIMEDOUT;
	mtxorb_end_conversation(mo, 0);
}

static void mtxorb_refresh(struct work_struct *work)
{
	struct mtxorb *mo = container_of(work, struct mtxorb, health.refresh.work);

	if (!mtxorb_is(mo, MTXORB_ONLINE))
		return;

	if (!mo->port.bytewise)
		mo->health.search.refusals = 0;
	if (mtxorb_data_locked(mo, MTXORB_LOCK_COMMAND))
		mtxorb_check_still_locked(mo);
	else if (mtxorb_has(mo, MTXORB_IS_WRITE_ONLY) ||
		 !mtxorb_end_conversation(mo, mtxorb_ping(&mo->port)))
		/* Finish the current frame first; it may take longer than a refresh period. */
		mo->update.forget_due = true;
	mtxorb_update(mo);

	mtxorb_schedule_refresh(mo);
}

void mtxorb_health_init(struct mtxorb *mo)
{
	mtxorb_subscribe(mo, &mo->health.listener, mtxorb_health_event);
	INIT_DELAYED_WORK(&mo->health.connect, mtxorb_connect);
	INIT_DELAYED_WORK(&mo->health.refresh, mtxorb_refresh);
	init_completion(&mo->health.first_search);
	mo->health.search.find_speed = mo->config.find_speed;
	mo->health.search.keep_screen = mo->config.keep_screen;
	mo->health.refresh_ms = DEFAULT_REFRESH_MS;
}
