/* SPDX-License-Identifier: GPL-2.0 */
/* Looks up and validates the panel's commands, and the ioctl messages that carry them. */
#ifndef MTXORB_COMMANDS_H
#define MTXORB_COMMANDS_H

#include "models.h"
#include "opcodes.h"
#include "../uapi/mtxorb.h"

/* The longest command is the one that stores the start-up screen of the largest model. */
#define MTXORB_COMMAND_MAX	(2 + MTXORB_MAX_CELLS)

enum mtxorb_command_flag {
	MTXORB_STORES		= BIT(0),	/* always writes the EEPROM */
	MTXORB_REMEMBERED	= BIT(1),	/* writes the EEPROM in Remember mode */
	MTXORB_MOVES_LINK	= BIT(2),	/* sets speed or address (address data lock) */
	MTXORB_SERIAL_ONLY	= BIT(3),
	MTXORB_RESERVED		= BIT(4),	/* only the driver may send it */
	MTXORB_DRAWS		= BIT(5),	/* changes the screen (display data lock) */
};

/* One command from the vendor's manuals */
struct mtxorb_command {
	u8 opcode;	/* the byte after MTXORB_PREFIX */
	u8 arguments;	/* argument bytes; for variable lengths see mtxorb_command_length() */
	u8 reply;	/* reply bytes, or 0 if there is no reply or it comes in packets */
	u8 flags;	/* mask of enum mtxorb_command_flag */
	u32 needs;	/* the enum mtxorb_feature that the panel must have, or 0 */
};

const struct mtxorb_command *mtxorb_command_find(u8 opcode);
bool mtxorb_opcode_is_harmful(u8 opcode);
size_t mtxorb_command_length(const struct mtxorb_model *model, const u8 *bytes, size_t known);
bool mtxorb_backpack_stores(const struct mtxorb_model *model, u8 opcode);
int mtxorb_command_check(const struct mtxorb_model *model, u8 firmware,
			 const u8 *bytes, size_t length);
size_t mtxorb_command_translate(const struct mtxorb_model *model, u8 *bytes, size_t length);
unsigned int mtxorb_command_speed(const u8 *bytes);
unsigned int mtxorb_max_minutes(const struct mtxorb_model *model);
int mtxorb_speed_code(unsigned int speed);

/* message.c: the rules for MTXORB_IOC_COMMAND */
int mtxorb_message_check(const struct mtxorb_model *model, u8 firmware, bool i2c,
			 const struct mtxorb_message *message);
bool mtxorb_message_stores(const struct mtxorb_message *message);
bool mtxorb_message_is_reserved(const struct mtxorb_message *message);
bool mtxorb_message_is_privileged(const struct mtxorb_message *message);
u8 mtxorb_message_locks(const struct mtxorb_message *message);

#endif
