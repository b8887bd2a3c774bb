// SPDX-License-Identifier: GPL-2.0
/*
 * MTXORB_IOC_COMMAND. A command that draws or changes a setting is applied to the wanted state, so
 * that a refresh does not undo it. Only commands that store, expect a reply or set the data locks
 * are passed to the worker to be sent.
 */

#include <linux/capability.h>
#include <linux/uaccess.h>

#include "../mtxorb.h"

static int mtxorb_ioctl_draw(struct mtxorb *mo, struct mtxorb_borrower *borrower,
			     const struct mtxorb_message *message)
{
	struct mtxorb_display *display = &mo->display;
	struct mtxorb_writer writer = {
		.wrap = READ_ONCE(display->wrap),
		.autoscroll = READ_ONCE(display->autoscroll),
	};
	struct mtxorb_screen *screen;
	unsigned int i;
	bool shared;
	int ret;

	ret = mtxorb_write_begin(mo, borrower, &shared);
	if (ret)
		return ret;

	mutex_lock(&display->lock);
	screen = mtxorb_screen_of(mo, borrower);
	if (message->flags & MTXORB_MESSAGE_CODES)
		for (i = 0; i < message->length; i++)
			mtxorb_text_cell(screen, &writer, MTXORB_CELL_ROM | message->bytes[i]);
	else
		ret = mtxorb_screen_command(screen, message->bytes);
	mtxorb_screen_changed(mo, screen, false);
	mutex_unlock(&display->lock);
	mtxorb_write_end(mo, borrower, shared);

	return ret;
}

static int mtxorb_ioctl_set(struct mtxorb *mo, u8 opcode, const u8 *arg)
{
	switch (opcode) {
	case MTXORB_OP_GPO_ON:
	case MTXORB_OP_GPO_OFF:
		return mtxorb_output_command(mo, arg[0] - 1, opcode == MTXORB_OP_GPO_ON);
	case MTXORB_OP_LED:
		return mtxorb_indicator_set(mo, arg[0], MTXORB_LED_YELLOW, arg[1]);
	case MTXORB_OP_CONTRAST:
	case MTXORB_OP_STORE_CONTRAST:
		mtxorb_set_contrast(mo, arg[0]);
		break;
	case MTXORB_OP_BRIGHTNESS:
	case MTXORB_OP_STORE_BRIGHTNESS:
		mtxorb_light_set(mo, MTXORB_BACKLIGHT, arg[0]);
		break;
	case MTXORB_OP_BACKLIGHT_ON:
		mtxorb_lights_set_timeout(mo, arg[0] * 60, true);
		mtxorb_light_request(mo, MTXORB_LIGHT_ON);
		break;
	case MTXORB_OP_BACKLIGHT_OFF:
		mtxorb_light_request(mo, MTXORB_LIGHT_OFF);
		break;
	case MTXORB_OP_KEYPAD_BRIGHTNESS:
		mtxorb_light_set(mo, MTXORB_KEYPAD_LIGHT, arg[0]);
		break;
	case MTXORB_OP_KEYPAD_LIGHT_OFF:
		mtxorb_light_set(mo, MTXORB_KEYPAD_LIGHT, 0);
		break;
	case MTXORB_OP_COLOUR:
		mtxorb_set_colour(mo, arg);
		break;
	case MTXORB_OP_DEBOUNCE:
		mtxorb_set_debounce(mo, arg[0]);
		break;
	case MTXORB_OP_WRAP_ON:
	case MTXORB_OP_WRAP_OFF:
		WRITE_ONCE(mo->display.wrap, opcode == MTXORB_OP_WRAP_ON);
		break;
	case MTXORB_OP_SCROLL_ON:
	case MTXORB_OP_SCROLL_OFF:
		WRITE_ONCE(mo->display.autoscroll, opcode == MTXORB_OP_SCROLL_ON);
		break;
	}

	return 0;
}

static int mtxorb_ioctl_lend(struct mtxorb *mo, struct mtxorb_borrower *borrower, u8 opcode,
			     const u8 *arg)
{
	switch (opcode) {
	case MTXORB_OP_GPO_ON:
	case MTXORB_OP_GPO_OFF:
		return mtxorb_output_pulse(mo, borrower, arg[0] - 1, opcode == MTXORB_OP_GPO_ON, 0);
	case MTXORB_OP_LED:
		return mtxorb_loan_begin(mo, borrower, MTXORB_SETTING_INDICATOR + arg[0], arg[1]);
	default:
		return mtxorb_loan_begin(mo, borrower, MTXORB_SETTING_BACKLIGHT,
					 opcode == MTXORB_OP_BACKLIGHT_ON);
	}
}

/* A reset loads the stored settings, so the driver must find the panel and resend everything. */
static int mtxorb_ioctl_reset(struct mtxorb *mo, const struct mtxorb_message *message)
{
	struct mtxorb_port *port = &mo->port;
	int ret = mtxorb_ping(port) ?: mtxorb_port_send(port, message->bytes, message->length, 0);

	/* The panel ignores input until it has replied, and the reply may go to its other port. */
	mo->link.exclusive = true;
	if (!ret)
		mtxorb_hear(port, MTXORB_RESET_MS);
	mo->link.exclusive = false;
	port->out_of_sync = true;

	return mtxorb_end_conversation(mo, ret);
}

/* Sends the message @arg to the panel. Returns the length of the reply, or a negative errno. */
static int mtxorb_ioctl_send(struct mtxorb *mo, void *arg)
{
	struct mtxorb_message *message = arg;
	struct mtxorb_port *port = &mo->port;
	u8 opcode = message->bytes[1];

	mtxorb_assert_worker(mo);

	/* Check again: a request ahead of this one in the queue may have set a data lock. */
	if (mtxorb_data_locked(mo, mtxorb_message_locks(message)))
		return -EPERM;

	switch (opcode) {
	case MTXORB_OP_LOCK:
	case MTXORB_OP_STORE_LOCK:
		return mtxorb_data_locks_send(mo, message->bytes[4],
					      opcode == MTXORB_OP_STORE_LOCK);
	case MTXORB_OP_READ_VERSION:
	case MTXORB_OP_READ_TYPE:
		message->reply[0] = opcode == MTXORB_OP_READ_TYPE ? port->id.type :
								    port->id.firmware;
		return mtxorb_end_conversation(mo, mtxorb_ping(port)) ?: 1;
	case MTXORB_OP_RESET:
		return mtxorb_ioctl_reset(mo, message);
	default:
		return mtxorb_eeprom_store(mo, message);
	}
}

/* Returns the mask of the outputs that @message can switch. A reset loads their stored states. */
static unsigned long mtxorb_ioctl_outputs(const struct mtxorb_message *message)
{
	switch (message->bytes[1]) {
	case MTXORB_OP_GPO_ON:
	case MTXORB_OP_GPO_OFF:
		return BIT(message->bytes[2] - 1);
	case MTXORB_OP_LED:
		return 3UL << 2 * message->bytes[2];
	case MTXORB_OP_RESET:
		return ~0UL;
	default:
		return 0;
	}
}

static int mtxorb_ioctl_execute(struct mtxorb *mo, struct mtxorb_borrower *borrower,
				struct mtxorb_message *message)
{
	const struct mtxorb_command *command = mtxorb_command_find(message->bytes[1]);
	u8 locks = mtxorb_message_locks(message);
	int ret;

	if (mtxorb_is(mo, MTXORB_GONE))
		return -ENODEV;
	if (mtxorb_data_locked(mo, locks))
		return -EPERM;
	if (message->flags & MTXORB_MESSAGE_CODES)
		return mtxorb_ioctl_draw(mo, borrower, message);
	if (message->flags & MTXORB_MESSAGE_UNTIL_CLOSE)
		return mtxorb_ioctl_lend(mo, borrower, command->opcode, message->bytes + 2);
	if (message->flags & MTXORB_MESSAGE_REST)
		return mtxorb_output_set(mo, message->bytes[2] - 1,
					 command->opcode == MTXORB_OP_GPO_ON, MTXORB_SWITCH_REST);
	if (command->opcode == MTXORB_OP_READ_CUSTOMER)
		return mtxorb_eeprom_read_customer(mo, message->reply) ?: MTXORB_CUSTOMER_SIZE;

	/* No data lock blocks the data lock commands, and they must also work while offline. */
	if (!locks)
		return mtxorb_call(mo, mtxorb_ioctl_send, message);

	/* This must be known before a command that stores is sent, since that takes effect too. */
	if (mtxorb_ioctl_outputs(message) & READ_ONCE(mo->settings.held))
		return -EBUSY;

	if (command->reply || mtxorb_message_stores(message)) {
		ret = mtxorb_request(mo, mtxorb_ioctl_send, message);
		/* The backpack keeps what it has stored, and must not get that setting again. */
		if (ret || mtxorb_has(mo, MTXORB_IS_BACKPACK))
			return ret;
	}

	if (command->flags & MTXORB_DRAWS)
		return mtxorb_ioctl_draw(mo, borrower, message);

	return mtxorb_ioctl_set(mo, command->opcode, message->bytes + 2);
}

int mtxorb_ioctl_command(struct mtxorb *mo, struct mtxorb_borrower *borrower,
			 struct mtxorb_message __user *user)
{
	struct mtxorb_message message;
	int ret;

	if (copy_from_user(&message, user, sizeof(message)))
		return -EFAULT;

	ret = mtxorb_message_check(mo->model, READ_ONCE(mo->port.id.firmware), mo->port.i2c,
				   &message);
	if (ret)
		return ret;
	if (mtxorb_message_is_reserved(&message))
		return -EBUSY;
	if (mtxorb_message_is_privileged(&message) && !capable(CAP_SYS_ADMIN))
		return -EPERM;

	ret = mtxorb_ioctl_execute(mo, borrower, &message);
	if (ret > 0 && copy_to_user(user->reply, message.reply, ret))
		return -EFAULT;

	return ret;
}
