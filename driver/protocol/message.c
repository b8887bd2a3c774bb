// SPDX-License-Identifier: GPL-2.0
/* The rules for messages sent with MTXORB_IOC_COMMAND. mtxorbctl applies the same rules. */

#include "protocol.h"

static bool mtxorb_message_is_codes(const struct mtxorb_message *message)
{
	return message->flags & MTXORB_MESSAGE_CODES;
}

/* Checks that the flag of a valid command, other than "remember", applies to the command. */
static int mtxorb_message_check_flag(const struct mtxorb_message *message)
{
	u8 opcode = message->bytes[1];

	if (opcode == MTXORB_OP_GPO_ON || opcode == MTXORB_OP_GPO_OFF)
		return 0;
	if (message->flags == MTXORB_MESSAGE_REST)
		return -EINVAL;
	if (opcode == MTXORB_OP_BACKLIGHT_ON)
		return message->bytes[2] ? -ERANGE : 0;

	return opcode == MTXORB_OP_LED || opcode == MTXORB_OP_BACKLIGHT_OFF ? 0 : -EINVAL;
}

static int mtxorb_message_check_as_is(const struct mtxorb_model *model, u8 firmware, bool i2c,
				      const struct mtxorb_message *message)
{
	const struct mtxorb_command *command;
	int ret;

	if (message->length > sizeof(message->bytes))
		return -EINVAL;
	if (message->flags == MTXORB_MESSAGE_CODES)
		return 0;
	if (message->flags == MTXORB_MESSAGE_UNTIL_CLOSE || message->flags == MTXORB_MESSAGE_REST)
		return mtxorb_command_check(model, firmware, message->bytes, message->length) ?:
		       mtxorb_message_check_flag(message);
	if (message->flags & ~MTXORB_MESSAGE_REMEMBER)
		return -EINVAL;

	ret = mtxorb_command_check(model, firmware, message->bytes, message->length);
	if (ret)
		return ret;

	command = mtxorb_command_find(message->bytes[1]);
	if (message->flags && !(command->flags & MTXORB_REMEMBERED))
		return -EINVAL;
	if (mtxorb_backpack_stores(model, command->opcode))
		return mtxorb_message_stores(message) ? 0 : -EOPNOTSUPP;
	if (message->flags && message->bytes[1] == MTXORB_OP_REPEAT_OFF &&
	    !(model->features & MTXORB_HAS_WIDER_LIMITS))
		return -EOPNOTSUPP;
	if (message->flags && !(model->features & MTXORB_HAS_STORES))
		return -EOPNOTSUPP;
	/* A store or a data lock is only safe on a panel that has just proved to be in sync. */
	if ((model->features & MTXORB_IS_WRITE_ONLY) &&
	    (command->reply || mtxorb_message_is_privileged(message)))
		return -EOPNOTSUPP;

	return i2c && (command->flags & MTXORB_SERIAL_ONLY) ? -EOPNOTSUPP : 0;
}

/*
 * Validates @message, with the same return values as mtxorb_command_check(). The other functions in
 * this file may only be given a message that has passed this check. The caller makes up for a
 * missing LED command with the outputs.
 */
int mtxorb_message_check(const struct mtxorb_model *model, u8 firmware, bool i2c,
			 const struct mtxorb_message *message)
{
	struct mtxorb_model with_command = *model;

	if (message->bytes[1] != MTXORB_OP_LED || !(model->features & MTXORB_HAS_INDICATORS) ||
	    (message->flags & MTXORB_MESSAGE_REMEMBER))
		return mtxorb_message_check_as_is(model, firmware, i2c, message);

	with_command.features |= MTXORB_HAS_LED_COMMAND;

	return mtxorb_message_check_as_is(&with_command, 0xff, i2c, message);
}

static u8 mtxorb_message_flags(const struct mtxorb_message *message)
{
	if (mtxorb_message_is_codes(message))
		return MTXORB_DRAWS;

	return mtxorb_command_find(message->bytes[1])->flags;
}

bool mtxorb_message_stores(const struct mtxorb_message *message)
{
	return (message->flags & MTXORB_MESSAGE_REMEMBER) ||
	       (mtxorb_message_flags(message) & MTXORB_STORES);
}

/*
 * Returns whether @message would interfere with a mode that the driver depends on. Storing such a
 * mode is still allowed, for when the panel is used without the driver.
 */
bool mtxorb_message_is_reserved(const struct mtxorb_message *message)
{
	return !message->flags && (mtxorb_message_flags(message) & MTXORB_RESERVED);
}

static bool mtxorb_message_is(const struct mtxorb_message *message, enum mtxorb_opcode opcode)
{
	return !mtxorb_message_is_codes(message) && message->bytes[1] == opcode;
}

/* A reset is privileged because it lifts temporary data locks. */
bool mtxorb_message_is_privileged(const struct mtxorb_message *message)
{
	return mtxorb_message_stores(message) || mtxorb_message_is(message, MTXORB_OP_LOCK) ||
	       mtxorb_message_is(message, MTXORB_OP_RESET);
}

/* Returns the mask of the data locks that forbid @message. */
u8 mtxorb_message_locks(const struct mtxorb_message *message)
{
	u8 flags = mtxorb_message_flags(message), locks = MTXORB_LOCK_COMMAND;

	if (mtxorb_message_is_codes(message))
		return MTXORB_LOCK_DISPLAY;
	if (mtxorb_message_is(message, MTXORB_OP_LOCK) ||
	    mtxorb_message_is(message, MTXORB_OP_STORE_LOCK))
		return 0;

	if (mtxorb_message_stores(message))
		locks |= MTXORB_LOCK_SETTING;
	if (flags & MTXORB_MOVES_LINK)
		locks |= MTXORB_LOCK_ADDRESS;
	if (flags & MTXORB_DRAWS)
		locks |= MTXORB_LOCK_DISPLAY;

	return locks;
}
