// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl's fields, scrolling and menu: keys and ticks go in, and cells come out. */

#include "lib/harness.h"

#include <linux/input-event-codes.h>

#include "lib/widgets/widgets.h"

#define COLUMNS	10

/* The rows of @draft, joined by '|'. A cell that was not drawn is '.', and a glyph is its digit. */
static const char *rows_of(struct mtxorb_screen *draft)
{
	static char text[MTXORB_FRAME_TEXT_MAX + 1];
	char *next = text;

	for (unsigned int i = 0; i < mtxorb_screen_size(draft); i++) {
		u32 cell = draft->cells[i];

		if (i && i % draft->columns == 0)
			*next++ = '|';
		if (cell & MTXORB_CELL_ROM)
			cell = '0' + (cell & 0xff);
		next += mtxorb_text_encode(cell ?: '.', next);
	}
	*next = '\0';
	memset(draft->cells, 0, sizeof(draft->cells));

	return text;
}

/* The reader's cells are exactly as many as it may use, so the sanitizer finds an overrun. */
static struct reader reader_of(const char *text)
{
	static u32 *buffers[512];
	static unsigned int count;

	ASSERT_LT(count, ARRAY_SIZE(buffers));
	buffers[count] = calloc(strlen(text) + 1, sizeof(u32));

	return (struct reader){ text, buffers[count++], .backslashes = true };
}

static struct block block_of(const char *text, struct field field, bool wrap, bool fits)
{
	struct reader reader = reader_of(text);
	struct block block = { .field = field };

	EXPECT_EQ(fits, block_read(&block, &reader, 2, wrap))
		TH_LOG("%s", text);

	return block;
}

static const char *block_at(const struct block *block, u64 step, bool once)
{
	struct mtxorb_screen draft = { .columns = COLUMNS, .rows = 2 };

	return block_draw(block, &draft, step, once) ? rows_of(&draft) : "nothing";
}

TEST(a_field_is_filled_and_nothing_else_is_drawn)
{
	static const struct {
		const char *text;
		struct field field;
		const char *shown;
	} examples[] = {
		{ "9%", { 2, 4, ALIGN_LEFT }, "..9%  ....|.........." },
		{ "9%", { 2, 4, ALIGN_RIGHT }, "..  9%....|.........." },
		{ "9%", { 2, 5, ALIGN_CENTRE }, ".. 9%  ...|.........." },
		{ "", { 0, 2, ALIGN_LEFT }, "  ........|.........." },
		{ "a\nbc", { 7, 3, ALIGN_RIGHT }, ".......  a|....... bc" },
		{ "too long", { 0, 3, ALIGN_RIGHT }, "too.......|.........." },
		{ "Ło\u0301dź", { 0, 5, ALIGN_RIGHT }, " Łódź.....|.........." },
		{ "\033[31ma\033[2J\tb\a", { 0, 5, ALIGN_LEFT }, "a b? .....|.........." },
		{ "\\0\\\\\\n\\7", { 0, 2, ALIGN_LEFT }, "0\\........|7 ........" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(examples); i++) {
		struct block block = block_of(examples[i].text, examples[i].field, false, true);

		EXPECT_STREQ(examples[i].shown, block_at(&block, 0, false));
	}
}

TEST(wrapping_breaks_between_words_and_says_what_does_not_fit)
{
	const struct field field = { 0, 5, ALIGN_LEFT };
	struct block block = block_of("ab cd  efg", field, true, true);

	EXPECT_STREQ("ab cd.....|efg  .....", block_at(&block, 0, false));
	block = block_of("abcdefg", field, true, true);
	EXPECT_STREQ("abcde.....|fg   .....", block_at(&block, 0, false));
	block = block_of("one two three", field, true, false);
	EXPECT_STREQ("one  .....|two  .....", block_at(&block, 0, false));
	block_of("one\ntwo\n  \x20\n", field, true, true);
}

TEST(a_long_row_rests_then_goes_round_with_a_gap_and_a_short_row_is_left_alone)
{
	static const char * const steps[] = {
		"abc", "abc", "abc", "bcd", "cd ", "d  ", "   ", "  a", " ab", "abc",
	};
	struct block block = block_of("abcd\nxy", (struct field){ 0, 3, ALIGN_LEFT }, false, true);

	EXPECT_TRUE(block_is_too_wide(&block));
	EXPECT_STREQ("abc.......|xy .......", block_at(&block, 0, true));
	for (u64 step = 1; step <= 3 * ARRAY_SIZE(steps); step++) {
		char expected[32];

		sprintf(expected, "%s.......|..........", steps[(step - 1) % ARRAY_SIZE(steps)]);
		EXPECT_STREQ(expected, block_at(&block, step, false));
		EXPECT_STREQ(step > ARRAY_SIZE(steps) ? "nothing" : expected,
			     block_at(&block, step, true));
	}
}

TEST(blanks_at_the_end_of_a_row_do_not_make_it_scroll)
{
	struct block block = block_of("abc    ", (struct field){ 0, 3, ALIGN_LEFT }, false, true);

	EXPECT_FALSE(block_is_too_wide(&block));
	EXPECT_STREQ("nothing", block_at(&block, 1, false));
}

TEST(a_stream_draws_only_what_it_writes_or_erases)
{
	struct mtxorb_screen draft = { .columns = COLUMNS, .rows = 2, .x = 2 };
	struct reader reader = reader_of("ab\\1\ncd\033[K");

	EXPECT_TRUE(stream_draw(&reader, &draft));
	EXPECT_STREQ("..ab1.....|..cd      ", rows_of(&draft));
	reader = reader_of("123456789");
	EXPECT_FALSE(stream_draw(&reader, &draft));
	EXPECT_STREQ("..12345678|..........", rows_of(&draft));
}

TEST(a_bad_backslash_is_noted_even_at_the_end)
{
	static const char * const texts[] = { "a\\x", "a\\8", "a\\" };

	for (size_t i = 0; i < ARRAY_SIZE(texts); i++) {
		struct reader reader = reader_of(texts[i]);

		line_read(&reader);
		EXPECT_TRUE(reader.bad_backslash);
		EXPECT_STREQ("", reader.next);
	}
}

TEST(wrapped_text_moves_up_and_comes_round)
{
	static const char * const seen[] = {
		"one two   |three     ", "one two   |three     ", "three     |          ",
		"          |0123456789", "0123456789|ab        ", "ab        |          ",
		"          |one two   ", "one two   |three     ",
	};
	struct reader reader = reader_of("one two   three\n\n0123456789ab\n\n");
	struct mtxorb_screen draft = { .columns = COLUMNS, .rows = 2 };
	struct roll roll = { .field.width = COLUMNS, .height = 2 };

	roll_read(&roll, &reader);
	for (size_t step = 0; step < ARRAY_SIZE(seen); step++) {
		EXPECT_TRUE(roll_draw(&roll, &draft, step, true));
		EXPECT_STREQ(seen[step], rows_of(&draft));
	}
	EXPECT_FALSE(roll_draw(&roll, &draft, ARRAY_SIZE(seen), true));

	reader = reader_of("0123456789\nfits");
	roll_read(&roll, &reader);
	EXPECT_TRUE(roll_draw(&roll, &draft, 0, false));
	EXPECT_STREQ("0123456789|fits      ", rows_of(&draft));
	EXPECT_FALSE(roll_draw(&roll, &draft, 1, false));
}

TEST(a_tail_keeps_whole_characters_of_a_long_line)
{
	static struct tail tail;

	for (int splits = 0; splits < 2; splits++) {
		tail = (struct tail){ splits };
		tail_add(&tail, "a\r\n\nb", 5);
		for (int i = 0; i < TAIL_LINE_BYTES / 2; i++)
			tail_add(&tail, "€", strlen("€"));
		tail_end(&tail);
		EXPECT_EQ(TAIL_LINE_BYTES, strlen(tail_line(&tail, splits)));
		EXPECT_STREQ("", tail_line(&tail, splits + 1));
		EXPECT_STREQ("a", tail_line(&tail, splits + 2));
		EXPECT_TRUE(!tail_line(&tail, splits + 3));
	}
	EXPECT_EQ(0, strncmp(tail_line(&tail, 0), "€", strlen("€")));
}

TEST(all_digits_differ_and_need_few_glyphs)
{
	for (int large = 0; large < 2; large++) {
		struct mtxorb_screen drafts[10], all = { .columns = 40, .rows = LARGE_ROWS };
		const struct field field = { .width = all.columns };
		struct mtxorb_frame frame;

		for (int digit = 0; digit < 10; digit++) {
			drafts[digit] = all;
			digits_draw(&drafts[digit], &field, 0, (char[]){ '0' + digit, 0 }, large);
			for (int other = 0; other < digit; other++)
				EXPECT_NE(0, memcmp(drafts[digit].cells, drafts[other].cells,
						    sizeof(all.cells)));
		}

		all.rows = large ? LARGE_ROWS : MEDIUM_ROWS;
		all.rom = MTXORB_ROM_EUROPEAN;
		digits_draw(&all, &field, 0, "0123456789", large);
		mtxorb_render(&all, &frame, false);
		EXPECT_EQ(large ? 3 : 6, __builtin_popcount(frame.needed_glyphs));
	}
}

FIXTURE(menu) {
	struct menu menu;
	struct line lines[5];
	struct mtxorb_screen draft;
	int wait_ms;
};

FIXTURE_VARIANT(menu) { bool own_keys; unsigned int up, down, ok, back; };
FIXTURE_VARIANT_ADD(menu, arrows) { false, KEY_UP, KEY_DOWN, KEY_OK, KEY_BACK };
FIXTURE_VARIANT_ADD(menu, sideways) { false, KEY_UP, KEY_DOWN, KEY_RIGHT, KEY_LEFT };
FIXTURE_VARIANT_ADD(menu, named) { true, KEY_1, KEY_UP, KEY_3, KEY_OK };

FIXTURE_SETUP(menu)
{
	struct reader reader = reader_of("Pick\na\nb\nc\n0123456789");

	for (size_t i = 0; i < ARRAY_SIZE(self->lines); i++)
		self->lines[i] = line_read(&reader);
	self->menu = (struct menu){
		.dialog = {
			.title = self->lines, .timeout_ms = -1, .has_own_keys = variant->own_keys,
			.keys = { variant->up, variant->down, variant->ok, variant->back },
			.available = BIT(ACTION_UP),
		},
		.items = self->lines + 1, .count = 4,
	};
	self->draft = (struct mtxorb_screen){ .columns = COLUMNS, .rows = 3 };
	menu_start(&self->menu, 1000);
}

FIXTURE_TEARDOWN(menu)
{
}

static void tap(struct menu_data *self, unsigned int code, int times, long now)
{
	while (times--) {
		dialog_key(&self->menu.dialog, code, true, false, now);
		dialog_key(&self->menu.dialog, code, false, false, now);
	}
}

static const char *menu_at(struct menu_data *self, long now)
{
	dialog_tick(&self->menu.dialog, now);
	self->wait_ms = dialog_draw(&self->menu.dialog, &self->draft, now);

	return rows_of(&self->draft);
}

TEST_F(menu, the_mark_stops_at_the_ends_and_the_list_follows_it)
{
	tap(self, variant->up, 1, 1000);
	EXPECT_STREQ("Pick      |> a       |  b       ", menu_at(self, 1000));
	EXPECT_EQ(-1, self->wait_ms);
	tap(self, variant->down, 9, 1000);
	EXPECT_STREQ("Pick      |  c       |> 01234567", menu_at(self, 1000));
	tap(self, variant->up, 1, 1000);
	EXPECT_STREQ("Pick      |> c       |  01234567", menu_at(self, 1000));
	tap(self, variant->up, 1, 1000);
	EXPECT_STREQ("Pick      |> b       |  c       ", menu_at(self, 1000));

	self->draft.rows = 1;
	EXPECT_STREQ("> b       ", menu_at(self, 1000));
}

TEST_F(menu, the_mark_goes_round_if_asked_or_without_an_up_key)
{
	self->menu.cycles = true;
	tap(self, variant->up, 1, 1000);
	EXPECT_EQ(3, self->menu.current);
	self->menu.cycles = false;
	self->menu.dialog.available = 0;
	tap(self, variant->down, 2, 1000);
	EXPECT_EQ(1, self->menu.current);
}

TEST_F(menu, no_key_counts_after_ok_or_back)
{
	struct menu fresh = self->menu;

	tap(self, KEY_F1, 1, 1000);
	tap(self, variant->down, 1, 1000);
	EXPECT_EQ(DIALOG_OPEN, self->menu.dialog.state);
	tap(self, variant->ok, 1, 1000);
	tap(self, variant->down, 1, 1000);
	tap(self, variant->back, 1, 1000);
	EXPECT_EQ(DIALOG_ACCEPTED, self->menu.dialog.state);
	EXPECT_EQ(1, self->menu.current);

	self->menu = fresh;
	tap(self, variant->back, 1, 1000);
	EXPECT_EQ(DIALOG_LEFT, self->menu.dialog.state);
}

TEST_F(menu, only_a_key_that_was_pressed_in_the_menu_repeats)
{
	dialog_key(&self->menu.dialog, variant->ok, true, true, 1000);
	dialog_key(&self->menu.dialog, variant->down, true, true, 1000);
	EXPECT_EQ(DIALOG_OPEN, self->menu.dialog.state);
	EXPECT_EQ(0, self->menu.current);
	dialog_key(&self->menu.dialog, variant->down, true, false, 1000);
	dialog_key(&self->menu.dialog, variant->down, true, true, 1000);
	EXPECT_EQ(2, self->menu.current);
}

TEST_F(menu, a_long_item_scrolls_from_when_it_is_marked)
{
	tap(self, variant->down, 3, 5000);
	EXPECT_STREQ("Pick      |  c       |> 01234567", menu_at(self, 6199));
	EXPECT_EQ(1, self->wait_ms);
	EXPECT_STREQ("Pick      |  c       |> 12345678", menu_at(self, 6200));
	EXPECT_EQ(SCROLL_STEP_MS, self->wait_ms);

	/* A key that does not move the mark does not restart the scrolling. */
	tap(self, variant->down, 1, 6400);
	EXPECT_STREQ("Pick      |  c       |> 23456789", menu_at(self, 6500));
}

TEST_F(menu, the_timeout_counts_from_the_last_key)
{
	self->menu.dialog.timeout_ms = 500;
	menu_at(self, 1499);
	EXPECT_EQ(1, self->wait_ms);
	tap(self, KEY_F1, 1, 1499);
	menu_at(self, 1998);
	EXPECT_EQ(DIALOG_OPEN, self->menu.dialog.state);
	menu_at(self, 1999);
	EXPECT_EQ(DIALOG_TIMED_OUT, self->menu.dialog.state);
}

TEST_HARNESS_MAIN
