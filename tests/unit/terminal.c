// SPDX-License-Identifier: GPL-2.0
/* What programs write for a terminal gives the screen that a terminal would show. */

#include "lib/harness.h"
#include "lib/pair.h"

#include "../captures/captures.h"
#include "../captures/frames.h"

#define FULL	"abcd\nefgh\nijkl\nmnop\033[2;2H"

static struct pair pair;

static void start(void)
{
	pair_init(&pair, "LK204-7T-1U");
}

static void put(const char *text)
{
	pair_write(&pair, text, strlen(text));
}

/* Returns the rows without their last blanks, joined by "|", or what is wrong on the panel. */
static const char *shown(void)
{
	static char text[MTXORB_FRAME_TEXT_MAX + 1];
	char *end = text;
	size_t length;

	pair_update(&pair);
	if (*pair_fault(&pair))
		return pair_fault(&pair);

	length = mtxorb_frame_text(&pair.frame, text);
	for (size_t i = 0; i < length; i++) {
		while (text[i] == '\n' && end > text && end[-1] == ' ')
			end--;
		*end++ = text[i] == '\n' ? '|' : text[i];
	}
	while (end > text && end[-1] == '|')
		end--;
	*end = '\0';

	return text;
}

/* The first round takes each capture whole. The others update the panel at random places. */
TEST(real_output_is_right_whole_and_in_pieces)
{
	for (unsigned int round = 0, seed = 1; round < 20; round++) {
		for (size_t i = 0; i < ARRAY_SIZE(captures); i++) {
			start();
			for (size_t done = 0; done < captures[i].length; done++) {
				pair_write(&pair, captures[i].bytes + done, 1);
				if (round && rand_r(&seed) % 4 == 0)
					pair_update(&pair);
			}
			EXPECT_STREQ(captures[i].shown, shown())
				TH_LOG("%s", captures[i].command);
			ASSERT_FALSE(mtxorb_parser_is_midway(&pair.parser));
			ASSERT_FALSE(pair.frame.underline || pair.frame.blink);
		}
	}
}

TEST(full_screen_programs_give_the_screens_of_libvterm)
{
	char text[MTXORB_FRAME_TEXT_MAX + 1];

	for (size_t i = 0; i < ARRAY_SIZE(frames); i++) {
		if (frames[i].command)
			start();
		put(frames[i].bytes);
		pair_update(&pair);
		ASSERT_STREQ("", pair_fault(&pair));
		text[mtxorb_frame_text(&pair.frame, text)] = '\0';
		EXPECT_STREQ(frames[i].shown, text)
			TH_LOG("frame %zu", i);

		/* A script's echo has its usual meaning again when the program has ended. */
		if (i + 1 == ARRAY_SIZE(frames) || frames[i + 1].command)
			EXPECT_EQ(MTXORB_CONTROLS_CHARLCD, pair.parser.controls);
	}
}

static const struct {
	const char *written;
	const char *shown;
} examples[] = {
	/* Sequences without effect */
	{ "\033[0mhi", "hi" },
	{ "a\033[38;2;1;2;3mb\033[38:5:1mc\033[>4;2md\033[2 qe\033[?2Jf", "abcdef" },
	{ "a\033[1;2;3;4;5;6;7;8;9;1;2;3;4;5;6;7;8;9;1mb", "ab" },
	{ "a\033(0b\033$)Cc\033=d\033#8e", "abcde" },
	{ "a\033]0;Über\007b\033]8;;x\033\\c\033Pq\033\\d\033_x\030e\033^x\032f", "abcdef" },
	{ "a\033Xx\033\\b\033]Rc\033]P1a2b3c4d", "abcd" },
	{ "abc\033[3J", "abc" },
	/* Broken sequences */
	{ "a\033[1\030b\033[1\033[mc\033\033[md\033[1ä", "abcdä" },
	{ "a\033]0;x\nb\033[1\nc\033(\nd", "a|b|c|d" },
	{ "a\033]0;x\fb", "b" },
	/* Line endings */
	{ "a\r\nb\r\r\nc\r\033[m\nd", "a|b|c|d" },
	{ "long\033[Hab\r\n", "ab" },
	{ "abc\nd\033[H\r\n\r\ne", "abc|d|e" },
	{ "abcdef\033[3D\r\n", "abcdef" },
	{ "abcdef\033[3D\n", "abc" },
	{ "long\rab\n", "ab" },
	{ "gone\r\033[K\nb", "|b" },
	{ "01234567890123456789\r\nb", "01234567890123456789|b" },
	/* Control characters in the terminfo entry's modes, and after them */
	{ FULL "\033[?8800h\n\nx", "abcd|efgh|ijkl|xnop" },
	{ FULL "\033[?8801h\n\n\n", "efgh|ijkl|mnop" },
	{ FULL "\033[?8800hx\r\ny", "abcd|exgh|yjkl|mnop" },
	{ "\033[?8800habc\b\b\b\bx\a\ty\t\tz", "xbc     y          z" },
	{ "\033[?8800;8801h\033[?8801lab\b", "ab" },
	{ "\033[?8800;8801h\033[?8800;8801lab\b", "a" },
	{ FULL "\033[?8801h\033[?8801l\n\n", "abcd|efgh||mnop" },
	{ "\033[?8801h\033[?8801lab\b", "a" },
	{ "\033[?8800h\033cab\b", "a" },
	{ "\033[?1049h\033[?1hab\b", "a" },
	/* Moves */
	{ "\033[2;3Ha\033[;2fb\033[3Hc", " b|  a|c" },
	{ "\033[99999999999;99Ha\033[99A\033[99Db", "b|||                   a" },
	{ "\033[2Ba\033[Ab\033[2Cc\033[0Dd", "| b  d|a" },
	{ "a\033[2Eb\033[Fc\033[4Gd\033[4de\033[2`f", "a|c  d|b| f  e" },
	{ "\033[e\033[2aa", "|  a" },
	{ "a\033[s\nb\033[uc", "ac|b" },
	{ "a\033Db\033Ec\033Md", "a| d|c" },
	{ "\033[Lx99y99;\033[K\033[J\033[P\033[M\033[@\033[Aa", "||a" },
	/* Erasing, inserting and scrolling */
	{ FULL "\033[J", "abcd|e" },
	{ FULL "\033[1J", "|  gh|ijkl|mnop" },
	{ FULL "\033[2Jx", "x" },
	{ FULL "\033[K", "abcd|e|ijkl|mnop" },
	{ FULL "\033[1K", "abcd|  gh|ijkl|mnop" },
	{ FULL "\033[2Kx", "abcd| x|ijkl|mnop" },
	{ FULL "\033[2X", "abcd|e  h|ijkl|mnop" },
	{ FULL "\033[99X", "abcd|e|ijkl|mnop" },
	{ FULL "\033[2P", "abcd|eh|ijkl|mnop" },
	{ FULL "\033[2@", "abcd|e  fgh|ijkl|mnop" },
	{ FULL "\033[99@", "abcd|e|ijkl|mnop" },
	{ FULL "\033[Lz", "abcd|z|efgh|ijkl" },
	{ FULL "\033[Lk", "abcd|e|ijkl|mnop" },
	{ FULL "\033[2Lx", "abcd|x||efgh" },
	{ FULL "\033[M", "abcd|ijkl|mnop" },
	{ FULL "\033[9999M", "abcd" },
	{ FULL "\033[2S", "ijkl|mnop" },
	{ FULL "\033[T", "|abcd|efgh|ijkl" },
	{ FULL "\033[4H\033Dx", "efgh|ijkl|mnop|x" },
	{ FULL "\033[Ld\033cx", "x" },
	{ "ä\033[2b\n\033[2bx", "äää|x" },
};

TEST(each_sequence_has_its_effect)
{
	for (size_t i = 0; i < ARRAY_SIZE(examples); i++) {
		start();
		put(examples[i].written);
		EXPECT_STREQ(examples[i].shown, shown())
			TH_LOG("example %zu", i);
	}
}

TEST(a_move_up_counts_from_the_row_that_a_newline_scrolls_in)
{
	start();
	pair.parser.writer.autoscroll = true;
	put("1\r\n2\r\n3\r\n4\r\n\033[m");
	EXPECT_STREQ("1|2|3|4", shown());
	put("\033[Ax");
	EXPECT_STREQ("2|3|x", shown());
}

TEST(no_sequence_holds_text_back_without_bound)
{
	static const struct {
		const char *start;
		const char *filler;
		unsigned int limit;
	} sequences[] = {
		{ "\033[", "1", 256 }, { "\033[", ";", 256 }, { "\033", " ", 256 },
		{ "\033", "\177", 256 }, { "\033]", "x", 4096 }, { "\033]P", "x", 4096 },
		{ "\033P", "\r", 4096 }, { "\033[LG", "0", 24 }, { "\033[Lx", "\033", 24 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(sequences); i++) {
		start();
		put(sequences[i].start);
		for (size_t n = strlen(sequences[i].start) - 1; n < sequences[i].limit; n++) {
			ASSERT_TRUE(mtxorb_parser_is_midway(&pair.parser));
			put(sequences[i].filler);
		}
		put("text");
		EXPECT_STREQ("text", shown())
			TH_LOG("sequence %zu", i);
	}
}

TEST(low_bytes_stay_glyphs_where_a_terminal_has_no_use_for_them)
{
	start();
	put("\033[2J\033[H\016\017");
	EXPECT_EQ(2, pair.screen.x);
	put("\033[m\016\017");
	EXPECT_EQ(2, pair.screen.x);
	pair_write(&pair, "\033[2;1H\0\7", 8);
	EXPECT_EQ(2, pair.screen.x);
	EXPECT_EQ(MTXORB_CELL_ROM, pair.screen.cells[pair.screen.columns]);
}

TEST(only_a_request_for_the_cursor_shows_it)
{
	start();
	put("\033[25h\033[?1049l\033[!p\033c");
	EXPECT_FALSE(pair.screen.underline || pair.screen.blink);
	put("\033[?12;25h");
	EXPECT_TRUE(pair.screen.underline);
	put("\033[LB\033[?25l");
	EXPECT_FALSE(pair.screen.underline || pair.screen.blink);
}

TEST(erasing_looks_half_drawn_but_a_newline_does_not)
{
	start();
	pair_show(&pair, "long");
	put("\rab\r\n");
	EXPECT_FALSE(mtxorb_looks_half_drawn(&pair.screen, &pair.frame));
	put("\033[A\033[K");
	EXPECT_TRUE(mtxorb_looks_half_drawn(&pair.screen, &pair.frame));
}

TEST(the_end_of_the_stream_settles_an_inserted_row)
{
	start();
	put("a\033[L");
	mtxorb_parse_end(&pair.screen, &pair.parser);
	EXPECT_STREQ("|a", shown());
}

TEST_HARNESS_MAIN
