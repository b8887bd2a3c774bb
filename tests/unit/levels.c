// SPDX-License-Identifier: GPL-2.0
/* No single lost byte of a setting stores, whatever its value. */

#include <stdlib.h>

#include "lib/harness.h"
#include "lib/pair.h"

#define FURTHEST_NEIGHBOUR	3

static const u8 opcodes[] = {
	MTXORB_OP_CONTRAST, MTXORB_OP_BRIGHTNESS, MTXORB_OP_KEYPAD_BRIGHTNESS, MTXORB_OP_DEBOUNCE,
	MTXORB_OP_BACKLIGHT_ON, MTXORB_OP_COLOUR,
};

/* The setting is sent twice and followed by text, as in a refresh. A colour has @value thrice. */
static size_t make_stream(const struct mtxorb_model *model, u8 opcode, u8 value, u8 *stream)
{
	static const u8 text[] = "\376G\001\001@3 4W\001";
	size_t length = 2 + mtxorb_command_find(opcode)->arguments;

	stream[0] = MTXORB_PREFIX;
	stream[1] = opcode;
	memset(stream + 2, value, length - 2);
	length = mtxorb_command_translate(model, stream, length);
	memcpy(stream + length, stream, length);
	memcpy(stream + 2 * length, text, sizeof(text) - 1);

	return 2 * length + sizeof(text) - 1;
}

TEST(no_value_of_any_model_does_harm_when_a_byte_is_lost)
{
	for (unsigned int index = 0; mtxorb_model_at(index); index++) {
		const struct mtxorb_model *model = mtxorb_model_at(index);

		for (size_t i = 0; i < ARRAY_SIZE(opcodes); i++) {
			if (mtxorb_command_find(opcodes[i])->needs & ~model->features ||
			    model->features & MTXORB_IS_BACKPACK)
				continue;

			for (unsigned int value = 0; value <= UINT8_MAX; value++) {
				u8 stream[32];
				size_t size = make_stream(model, opcodes[i], value, stream);

				ASSERT_EQ(-1, first_harmful_loss(model->name, stream, size))
					TH_LOG("%s: FE %02X %02X", model->name, opcodes[i], value);
			}
		}
	}
}

TEST(a_value_moves_only_to_a_near_neighbour_and_never_to_zero)
{
	for (unsigned int index = 0; mtxorb_model_at(index); index++) {
		for (int value = 0; value <= UINT8_MAX; value++) {
			u8 bytes[] = { MTXORB_PREFIX, MTXORB_OP_CONTRAST, value };

			mtxorb_command_translate(mtxorb_model_at(index), bytes, sizeof(bytes));
			EXPECT_LE(abs(bytes[2] - value), FURTHEST_NEIGHBOUR);
			EXPECT_EQ(!value, !bytes[2]);
			if (value == MTXORB_DEFAULT_CONTRAST || value == UINT8_MAX)
				EXPECT_EQ(value, bytes[2]);
		}
	}
}

TEST(the_check_notices_a_contrast_of_64_that_is_sent_as_it_is)
{
	EXPECT_EQ(1, first_harmful_loss("LK204-25", (const u8 *)"\376P@text", 7));
}

TEST_HARNESS_MAIN
