// SPDX-License-Identifier: GPL-2.0
/* Parses and prints the numbers, hex strings and messages used in options, requests and files. */
#include <err.h>
#include <stdlib.h>

#include "../../firmware/firmware.h"
#include "util.h"

/* Prints a message to stderr. Always returns false, so that a caller can return the result. */
bool print_error(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vwarnx(format, args);
	va_end(args);
	return false;
}

bool parse_integer(const char *text, int base, long long min, long long max, long long *value)
{
	char *end;

	errno = 0;
	*value = strtoll(text, &end, base);
	return end != text && !*end && !errno && *value >= min && *value <= max;
}

bool parse_firmware(const char *text, uint8_t *firmware)
{
	if (strlen(text) != 3 || hex_to_bin(text[0]) < 0 || text[1] != '.' ||
	    hex_to_bin(text[2]) < 0)
		return false;
	*firmware = hex_to_bin(text[0]) * 16 + hex_to_bin(text[2]);
	return true;
}

/* Gives @panel the size in @text, such as 20x4. Returns false if the model has no such size. */
bool parse_size(const char *text, struct emu_panel *panel)
{
	char *end;
	unsigned long columns = strtoul(text, &end, 10);
	long long rows;

	return columns <= EMU_MAX_COLUMNS && tolower((unsigned char)*end) == 'x' &&
	       parse_integer(end + 1, 10, 1, EMU_MAX_ROWS, &rows) &&
	       emu_set_size(panel, columns, rows);
}

/* Returns the number of bytes, or -1 if @text is not hex or is too long. */
ssize_t parse_hex(const char *text, uint8_t *bytes, size_t room)
{
	size_t size = 0;

	for (; *text; text += 2) {
		if (size == room || hex_to_bin(text[0]) < 0 || hex_to_bin(text[1]) < 0)
			return -1;
		bytes[size++] = hex_to_bin(text[0]) * 16 + hex_to_bin(text[1]);
	}
	return size;
}

void print_hex(FILE *out, const uint8_t *bytes, size_t size)
{
	for (size_t i = 0; i < size; i++)
		fprintf(out, "%02x", bytes[i]);
}

void print_models(FILE *out)
{
	for (const struct emu_model *model = emu_models; model->name; model++)
		fprintf(out, "%s%s", model == emu_models ? "" : ", ", model->name);
}

/* Prints why parse_size() failed. */
void print_bad_size(FILE *out, const struct emu_model *model)
{
	if (model->features & EMU_BACKPACK)
		fprintf(out, "expected a size of at most %ux%u", model->columns, model->rows);
	else if (model->features & EMU_ANY_SIZE)
		fprintf(out, "expected a size such as 20x4: at most %d columns, %d rows, %d cells",
			EMU_MAX_COLUMNS, EMU_MAX_ROWS, EMU_MAX_CELLS);
	else
		fprintf(out, "the %s is always %ux%u", model->name, model->columns, model->rows);
}

void print_reading_values(FILE *out, int reading)
{
	const struct emu_reading_info *info = &emu_readings[reading];

	fputs(info->name, out);
	for (int i = 0; info->values[i]; i++)
		fprintf(out, "%c%s", i ? '|' : '=', info->values[i]);
}

/* Prints why emu_set_reading() failed for the reading called @name. */
void print_bad_reading(FILE *out, const char *name)
{
	int reading = emu_find_reading(name);

	if (reading >= 0) {
		fputs("expected ", out);
		print_reading_values(out, reading);
		return;
	}
	fprintf(out, "no reading is called %.40s; the readings are", name);
	for (int i = 0; i < EMU_READINGS; i++)
		fprintf(out, " %s", emu_readings[i].name);
}
