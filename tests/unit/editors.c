// SPDX-License-Identifier: GPL-2.0
/* The editors of mtxorbctl input, with every kind of keypad and on every size of screen. */

#include "lib/harness.h"

#include <linux/input-event-codes.h>

#include "lib/widgets/widgets.h"

#define FEW		(BIT(ACTION_DOWN) | BIT(ACTION_OK))
#define ARROWS		GENMASK(ACTION_RIGHT, ACTION_UP)
#define DIGITS		GENMASK(ACTION_DIGIT + 9, ACTION_DIGIT)

static const unsigned int codes[ACTION_NONE] = {
	KEY_UP, KEY_DOWN, KEY_OK, KEY_BACK, KEY_LEFT, KEY_RIGHT,
	KEY_0, KEY_1, KEY_2, KEY_3, KEY_4, KEY_5, KEY_6, KEY_7, KEY_8, KEY_9,
};

#define BYTE(before)	{ 0, 255, 0, before }

static const struct editor kinds[] = {
	{ .text = { 'a', 0xf6, '1' } },
	{ .count = 1, .numbers = { { 0, 255, 7 } } },
	{ .count = 1, .numbers = { { 10, 120 } } },
	{ .count = 1, .numbers = { { -40, 125, 20 } } },
	{ .count = 1, .numbers = { { -120, -7 } } },
	{ .count = 1, .numbers = { { 5, 5 } } },
	{ .count = 1, .numbers = { { -60, 0 } } },
	{ .count = 4, .numbers = { BYTE(0), BYTE('.'), BYTE('.'), BYTE('.') } },
	{ .count = 5, .numbers = { BYTE(0), BYTE('.'), BYTE('.'), BYTE('.'), { 0, 32, 24, '/' } } },
	{ .count = 1, .numbers = { { -EDITOR_MOST, EDITOR_MOST } } },
};

FIXTURE(editor) { struct editor editor; unsigned int keys; long now; unsigned int seed; };
FIXTURE_VARIANT(editor) { unsigned int keys; };
FIXTURE_VARIANT_ADD(editor, arrows) { ARROWS };
FIXTURE_VARIANT_ADD(editor, four_keys) { FEW | BIT(ACTION_UP) | BIT(ACTION_BACK) };
FIXTURE_VARIANT_ADD(editor, up_down_ok) { FEW | BIT(ACTION_UP) };
FIXTURE_VARIANT_ADD(editor, next_enter_back) { FEW | BIT(ACTION_BACK) };
FIXTURE_VARIANT_ADD(editor, four_by_four) { ARROWS | DIGITS };
FIXTURE_VARIANT_ADD(editor, four_by_three) { DIGITS | BIT(ACTION_OK) | BIT(ACTION_BACK) };

FIXTURE_SETUP(editor)
{
	self->keys = variant->keys;
	self->seed = 1;
}

FIXTURE_TEARDOWN(editor)
{
}

static unsigned int below(struct editor_data *self, unsigned int limit)
{
	return rand_r(&self->seed) % limit;
}

static bool has(const struct editor_data *self, enum action action)
{
	return self->keys & BIT(action);
}

static void open_editor(struct editor_data *self, const struct editor *kind)
{
	self->editor = *kind;
	self->editor.dialog.available = self->keys;
	self->editor.dialog.timeout_ms = -1;
	editor_start(&self->editor, self->now);
}

/* The kernel repeats a held key every 33 ms, after 250 ms. */
static void hold(struct editor_data *self, enum action action, long ms)
{
	struct dialog *dialog = &self->editor.dialog;

	ASSERT_TRUE(has(self, action));
	dialog_key(dialog, codes[action], true, false, self->now);
	for (long at = 250; at <= ms; at += 33)
		dialog_key(dialog, codes[action], true, true, self->now + at);
	self->now += ms + 1;
	dialog_key(dialog, codes[action], false, false, self->now);
}

static void tap(struct editor_data *self, enum action action)
{
	hold(self, action, 0);
}

static void check_answer(const struct editor *editor)
{
	for (unsigned int i = 0; i < editor->count; i++) {
		ASSERT_GE(editor->numbers[i].value, editor->numbers[i].least);
		ASSERT_LE(editor->numbers[i].value, editor->numbers[i].most);
	}
	ASSERT_EQ(0, editor->text[EDITOR_TEXT_MAX]);
	for (const u32 *ch = editor->text; *ch; ch++)
		ASSERT_TRUE(*ch == 0xf6 || (*ch >= ' ' && *ch <= '~'));
}

/* The mark is on the screen. Of a secret, only the mark's cell shows, and only after up or down. */
static void check_screen(struct editor *editor, unsigned int columns, unsigned int rows,
			 enum action last)
{
	struct mtxorb_screen draft = { .columns = columns, .rows = rows };

	dialog_draw(&editor->dialog, &draft, 0);
	ASSERT_TRUE(draft.underline && draft.x < columns && draft.y < rows);
	for (unsigned int i = columns * rows; i < MTXORB_MAX_CELLS; i++)
		ASSERT_EQ(0, draft.cells[i]);

	for (unsigned int x = 0; editor->secret && x < columns; x++) {
		u32 cell = draft.cells[draft.y * columns + x];

		if (x != draft.x || last > ACTION_DOWN)
			ASSERT_TRUE(cell == 0x21b5 || cell == '*' || cell == ' ' ||
				    (editor->count && (cell == '.' || cell == '/')));
	}
}

TEST_F(editor, random_keys_give_a_valid_answer_at_every_size)
{
	const struct line title = { (u32[]){ 'T' }, 1 };
	unsigned int answers = 0;

	for (unsigned int size = 0; size < MTXORB_MAX_COLUMNS * MTXORB_MAX_ROWS; size++) {
		unsigned int columns = 1 + size % MTXORB_MAX_COLUMNS;
		unsigned int rows = 1 + size / MTXORB_MAX_COLUMNS;

		if (columns * rows > MTXORB_MAX_CELLS)
			continue;
		for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
			struct dialog *dialog = &self->editor.dialog;

			open_editor(self, &kinds[i]);
			self->editor.secret = below(self, 2);
			dialog->title = below(self, 2) ? &title : NULL;
			for (int keys = 0; keys < 1000 && dialog->state == DIALOG_OPEN; keys++) {
				enum action action = below(self, ACTION_NONE);
				bool ends = action == ACTION_OK || action == ACTION_BACK;

				if (!has(self, action) || (ends && below(self, 4)))
					continue;
				hold(self, action, below(self, 20) ? 0 : below(self, 10000));
				check_screen(&self->editor, columns, rows, action);
			}
			if (dialog->state == DIALOG_ACCEPTED) {
				check_answer(&self->editor);
				answers++;
			}
		}
	}
	EXPECT_GT(answers, 300);
}

static void type_number(struct editor_data *self, const struct editor_number *number, int wanted)
{
	char digits[16];

	snprintf(digits, sizeof(digits), "%s%d", wanted < 0 && number->most > 0 ? "0" : "",
		 abs(wanted));
	for (const char *digit = digits; *digit; digit++)
		tap(self, ACTION_DIGIT + *digit - '0');
	tap(self, ACTION_OK);
}

/* Uses only the units, which every keypad can reach. */
static void step_to_number(struct editor_data *self, unsigned int index, int wanted)
{
	enum action next = has(self, ACTION_RIGHT) ? ACTION_RIGHT : ACTION_OK;

	while (self->editor.mark < index || self->editor.digit)
		tap(self, next);
	for (int taps = 0; self->editor.numbers[index].value != wanted; taps++) {
		ASSERT_LT(taps, 256);
		tap(self, ACTION_DOWN);
	}
	if (index + 1 == self->editor.count)
		tap(self, ACTION_OK);
}

TEST_F(editor, every_number_and_every_part_of_an_address_can_be_reached)
{
	for (const struct editor *kind = kinds + 1; kind < kinds + ARRAY_SIZE(kinds) - 1; kind++) {
		for (int round = 0; round < 256; round++) {
			int wanted[EDITOR_NUMBERS];

			open_editor(self, kind);
			for (unsigned int i = 0; i < kind->count; i++) {
				const struct editor_number *number = &kind->numbers[i];

				wanted[i] = number->least +
					    (round + 50 * i) % (number->most - number->least + 1);
				if (has(self, ACTION_DIGIT))
					type_number(self, number, wanted[i]);
				else
					step_to_number(self, i, wanted[i]);
			}
			ASSERT_EQ(DIALOG_ACCEPTED, self->editor.dialog.state);
			for (unsigned int i = 0; i < kind->count; i++)
				ASSERT_EQ(wanted[i], self->editor.numbers[i].value);
		}
	}
}

static void step_to_character(struct editor_data *self, u32 wanted)
{
	for (int taps = 0; self->editor.text[self->editor.mark] != wanted; taps++) {
		ASSERT_LT(taps, 96);
		tap(self, ACTION_DOWN);
	}
	tap(self, wanted && has(self, ACTION_RIGHT) ? ACTION_RIGHT : ACTION_OK);
}

/* A keypad with nothing but digits can make only digits. */
TEST_F(editor, every_character_and_every_length_can_be_reached)
{
	bool steps = has(self, ACTION_DOWN);

	for (unsigned int length = 0; length <= EDITOR_TEXT_MAX; length += length < 100 ? 1 : 31) {
		u32 wanted[EDITOR_TEXT_MAX + 1] = { };

		open_editor(self, &kinds[0]);
		while (self->editor.mark)
			tap(self, has(self, ACTION_LEFT) ? ACTION_LEFT : ACTION_BACK);
		for (unsigned int i = 0; i < length; i++) {
			wanted[i] = steps ? ' ' + (length + i) % 95 : '0' + (length + i) % 10;
			if (steps)
				step_to_character(self, wanted[i]);
			else
				tap(self, ACTION_DIGIT + wanted[i] - '0');
		}
		if (steps)
			step_to_character(self, 0);
		else
			tap(self, ACTION_OK);

		ASSERT_EQ(DIALOG_ACCEPTED, self->editor.dialog.state);
		ASSERT_EQ(0, memcmp(wanted, self->editor.text, (length + 1) * sizeof(u32)));
	}
}

TEST_F(editor, back_always_leads_out)
{
	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		open_editor(self, &kinds[i]);
		self->keys |= BIT(ACTION_BACK);
		for (int taps = 0; taps < 10; taps++)
			tap(self, ACTION_BACK);
		EXPECT_EQ(DIALOG_LEFT, self->editor.dialog.state);
	}
}

TEST(a_held_key_speeds_up_and_stops_at_the_end)
{
	struct editor_data data = { .keys = ARROWS }, *self = &data;
	int before = 0;

	for (long seconds = 1; seconds <= 9; seconds += 2) {
		open_editor(self, &kinds[ARRAY_SIZE(kinds) - 1]);
		hold(self, ACTION_UP, 1000 * seconds);
		EXPECT_GT(self->editor.numbers[0].value / seconds, before);
		before = self->editor.numbers[0].value / seconds;
	}

	open_editor(self, &kinds[1]);
	hold(self, ACTION_UP, 10000);
	EXPECT_EQ(255, self->editor.numbers[0].value);
	tap(self, ACTION_UP);
	EXPECT_EQ(0, self->editor.numbers[0].value);
}

TEST(twelve_digits_in_a_row_are_an_address)
{
	struct editor_data data = { .keys = ARROWS | DIGITS }, *self = &data;

	open_editor(self, &kinds[7]);
	for (const char *digit = "010000026254"; *digit; digit++)
		tap(self, ACTION_DIGIT + *digit - '0');
	tap(self, ACTION_OK);
	EXPECT_EQ(DIALOG_ACCEPTED, self->editor.dialog.state);
	for (int i = 0; i < 4; i++)
		EXPECT_EQ(((int[]){ 10, 0, 26, 254 })[i], self->editor.numbers[i].value);
}

TEST(the_hundreds_and_tens_of_an_address_go_round_and_leave_the_other_digits)
{
	static const struct { enum action action; int value; } steps[] = {
		{ ACTION_UP, 92 }, { ACTION_DOWN, 192 }, { ACTION_RIGHT, 192 }, { ACTION_UP, 202 },
		{ ACTION_LEFT, 202 }, { ACTION_UP, 2 }, { ACTION_DOWN, 202 }, { ACTION_UP, 2 },
		{ ACTION_RIGHT, 2 }, { ACTION_DOWN, 92 },
	};
	struct editor_data data = { .keys = ARROWS }, *self = &data;
	struct editor address = kinds[7];

	address.numbers[0].value = 192;
	open_editor(self, &address);
	for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
		tap(self, steps[i].action);
		EXPECT_EQ(steps[i].value, self->editor.numbers[0].value);
	}
}

TEST_HARNESS_MAIN
