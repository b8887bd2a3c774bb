// SPDX-License-Identifier: GPL-2.0
/*
 * Loads and saves the EEPROM as a text file. Documentation/emulator.md gives the format. Users have
 * files of format 1, so the names in that format and their meanings must not change.
 */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../../firmware/firmware.h"
#include "../util/util.h"
#include "link.h"

#define MAGIC	"mtxorb-emu-eeprom"
#define BLANKS	" \t"

enum {
	FORMAT = 1,
	MAX_FILE = 65536,
	BLOCKS = 4 + EMU_BANKS,
	/* The fields are the settings, then the blocks, then the model. */
	FIELD_MODEL = EMU_SETTINGS + BLOCKS,
	FIELDS,
};

struct block {
	const char *name;
	uint8_t *bytes;
	size_t size;
	uint8_t max;
};

struct reader {
	const char *path;
	unsigned int line;
	const struct emu_model *model;
	struct emu_eeprom eeprom;
	struct block blocks[BLOCKS];
	bool started;
	bool seen[FIELDS];
};

static void list_blocks(struct block *blocks, struct emu_eeprom *eeprom,
			const struct emu_model *model)
{
	static const char *const banks[] = { "bank0", "bank1", "bank2", "bank3", "bank4" };

	*blocks++ = (struct block){ "screen", eeprom->screen, emu_cells(model), 0xff };
	for (int i = 0; i < EMU_BANKS; i++)
		*blocks++ = (struct block){ banks[i], eeprom->bank[i], EMU_BANK_SIZE, 0x1f };
	*blocks++ = (struct block){ "key_down", eeprom->key_down, EMU_KEYS, 0xff };
	*blocks++ = (struct block){ "key_up", eeprom->key_up, EMU_KEYS, 0xff };
	*blocks = (struct block){ "customer", eeprom->customer, EMU_CUSTOMER_SIZE, 0xff };
}

static const char *field_name(const struct reader *reader, int field)
{
	if (field < EMU_SETTINGS)
		return emu_settings[field].name;
	return field < FIELD_MODEL ? reader->blocks[field - EMU_SETTINGS].name : "model";
}

static bool read_setting(struct reader *reader, int field, const char *text)
{
	const struct emu_setting_info *info = &emu_settings[field];
	long long value;

	if (!parse_integer(text, 10, info->min, info->max, &value))
		return print_error("%s:%u: %s must be a number from %u to %u", reader->path,
				   reader->line, info->name, info->min, info->max);
	reader->eeprom.setting[field] = value;
	return true;
}

static bool read_block(const struct reader *reader, const struct block *block, const char *text)
{
	bool good = parse_hex(text, block->bytes, block->size) == (ssize_t)block->size;

	for (size_t i = 0; i < block->size; i++)
		good &= block->bytes[i] <= block->max;
	return good || print_error("%s:%u: %s must be %zu bytes in hex, each at most %02x",
				   reader->path, reader->line, block->name, block->size,
				   block->max);
}

static bool read_field(struct reader *reader, const char *name, const char *value)
{
	int field = 0;

	while (field < FIELDS && strcasecmp(name, field_name(reader, field)) != 0)
		field++;
	if (field == FIELDS)
		return print_error("%s:%u: unknown name %.40s", reader->path, reader->line, name);
	if (reader->seen[field])
		return print_error("%s:%u: %s is given twice", reader->path, reader->line, name);
	reader->seen[field] = true;

	if (field < EMU_SETTINGS)
		return read_setting(reader, field, value);
	if (field < FIELD_MODEL)
		return read_block(reader, &reader->blocks[field - EMU_SETTINGS], value);
	return emu_find_model(value) == reader->model ||
	       print_error("%s: belongs to model %.40s, not %s; give --model or another file",
			   reader->path, value, reader->model->name);
}

static bool wrong_file_type(const char *path)
{
	return print_error("%s: not an EEPROM file of mtxorb-emu; give a new name to create one",
			   path);
}

static bool read_line(struct reader *reader, char *line)
{
	char *rest;
	const char *name = strtok_r(line, BLANKS, &rest);
	const char *value = name ? strtok_r(NULL, BLANKS, &rest) : NULL;
	long long format;

	if (!name || *name == '#')
		return true;
	if (reader->started) {
		if (!value || strtok_r(NULL, BLANKS, &rest))
			return print_error("%s:%u: expected a name and one value", reader->path,
					   reader->line);
		return read_field(reader, name, value);
	}

	if (strcasecmp(name, MAGIC) != 0 || !value ||
	    !parse_integer(value, 10, 1, INT_MAX, &format))
		return wrong_file_type(reader->path);
	reader->started = true;
	return format == FORMAT ||
	       print_error("%s: format %lld needs a newer mtxorb-emu; this one reads format %d",
			   reader->path, format, FORMAT);
}

static bool parse(const char *path, char *text, struct emu_panel *panel)
{
	struct reader reader = { .path = path, .model = panel->model, .eeprom = panel->eeprom };

	list_blocks(reader.blocks, &reader.eeprom, panel->model);
	while (text) {
		reader.line++;
		if (!read_line(&reader, strsep(&text, "\n")))
			return false;
	}
	if (!reader.started)
		return wrong_file_type(path);
	for (int field = 0; field < FIELDS; field++)
		if (!reader.seen[field])
			return print_error("%s: damaged: %s is missing", path,
					   field_name(&reader, field));
	panel->eeprom = reader.eeprom;
	return true;
}

static bool load(const char *path, int fd, struct emu_panel *panel)
{
	static char text[MAX_FILE + 1];
	struct stat status;
	ssize_t size;

	if (fstat(fd, &status) || !S_ISREG(status.st_mode) || status.st_size > MAX_FILE)
		return wrong_file_type(path);
	size = read(fd, text, MAX_FILE);
	if (size < 0)
		return print_error("cannot read %s: %s", path, strerror(errno));
	if (!strcmp(text_likely_encoding(text, size), "UTF-16")) {
		text_refuse_encoding(path, text, size);
		return print_error("%s: %s", path, error_text());
	}
	text_clean(text, size);
	return parse(path, text, panel);
}

static void print(FILE *out, struct emu_eeprom *eeprom, const struct emu_model *model)
{
	struct block blocks[BLOCKS];

	fprintf(out, MAGIC " %d\nmodel %s\n", FORMAT, model->name);
	for (int i = 0; i < EMU_SETTINGS; i++)
		fprintf(out, "%s %u\n", emu_settings[i].name, eeprom->setting[i]);
	list_blocks(blocks, eeprom, model);
	for (int i = 0; i < BLOCKS; i++) {
		fprintf(out, "%s ", blocks[i].name);
		print_hex(out, blocks[i].bytes, blocks[i].size);
		fputc('\n', out);
	}
}

/* The old file is replaced only when the new file is complete and on the disk. */
static bool save(struct eeprom_file *file, const struct emu_panel *panel)
{
	char temporary[PATH_MAX + 32];
	struct stat old;
	bool good;
	FILE *out;

	file->written = panel->eeprom;
	snprintf(temporary, sizeof(temporary), "%s.%d.new", file->path, getpid());
	out = fopen(temporary, "wxe");
	if (!out)
		return print_error("cannot write %s: %s", file->path, strerror(errno));

	print(out, &file->written, panel->model);
	good = stat(file->path, &old) || !fchmod(fileno(out), old.st_mode & 0777);
	good = good && !fflush(out) && !fsync(fileno(out));
	good = !fclose(out) && good && !rename(temporary, file->path);
	if (!good) {
		print_error("cannot write %s: %s", file->path, strerror(errno));
		unlink(temporary);
	}
	return good;
}

/* Loads the file at @path into @panel. If there is no such file, creates it from @panel. */
bool eeprom_file_open(struct eeprom_file *file, const char *path, struct emu_panel *panel)
{
	int fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	bool good;

	if (fd < 0 && errno == ENOENT && *path) {
		snprintf(file->path, sizeof(file->path), "%s", path);
		return save(file, panel);
	}
	if (fd < 0)
		return print_error("cannot open %s: %s", path, strerror(errno));
	good = load(path, fd, panel);
	close(fd);
	file->written = panel->eeprom;

	/* Saving must replace a symlink's target, not the symlink. */
	return good && (realpath(path, file->path) ||
			print_error("cannot resolve %s: %s", path, strerror(errno)));
}

/*
 * Saves the EEPROM if it has changed. After a failed save, the next attempt is made at the next
 * change, or when @retry is true.
 */
void eeprom_file_sync(struct eeprom_file *file, const struct emu_panel *panel, bool retry)
{
	const struct emu_eeprom *was = &file->written, *is = &panel->eeprom;

	/* Compare only up to the end of the last field, since a copy need not preserve padding. */
	if (*file->path && ((retry && file->failed) ||
			    memcmp((const char *)was, (const char *)is,
				   offsetof(struct emu_eeprom, customer) + EMU_CUSTOMER_SIZE) != 0))
		file->failed = !save(file, panel);
}
