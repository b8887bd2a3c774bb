// SPDX-License-Identifier: GPL-2.0
/*
 * The state that outlives a command, until the machine restarts. The panel's group may write here,
 * so no name is ever followed as a symbolic link.
 */

#include <fcntl.h>
#include <grp.h>
#include <sys/stat.h>
#include <unistd.h>

#include "ctl.h"

#define DIRECTORY	(O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC)

/* systemd forbids a temporary user to pass S_ISGID to mkdir(). A subdirectory inherits that bit. */
#define SHARED		0770

/* That is the group in the udev rules, unless the panel's node has been given another. */
static gid_t panel_group(void)
{
	const struct group *usual;
	struct stat node;

	if (!stat(panel.node, &node) && node.st_gid)
		return node.st_gid;
	usual = getgrnam("dialout");

	return usual ? usual->gr_gid : 0;
}

/*
 * Opens the directory @name below RUN_DIRECTORY, or else its subdirectory @inner if that is not
 * NULL. With systemd, tmpfiles.d has made the first. Without, root's first command does.
 */
int run_directory_open(const char *name, const char *inner)
{
	mode_t mask = umask(0);
	char path[64];
	int fd;

	snprintf(path, sizeof(path), RUN_DIRECTORY "/%s", name);
	mkdir(RUN_DIRECTORY, 0755);
	if (!mkdir(path, SHARED) && !chown(path, -1, panel_group()))
		chmod(path, S_ISGID | SHARED);
	if (inner) {
		snprintf(path, sizeof(path), RUN_DIRECTORY "/%s/%s", name, inner);
		mkdir(path, SHARED);
	}
	umask(mask);
	fd = open(path, DIRECTORY);
	if (fd >= 0)
		return fd;

	return failure(errno, "cannot use %s: %s; this needs root or the panel's group", path,
		       strerror(errno));
}

/* Only root can make them, so the commands that root runs for each new panel do that. */
void run_directories_make(void)
{
	close(run_directory_open("alerts", NULL));
	close(run_directory_open("pins", NULL));
}

/* Makes an empty file in place of any other, so that it is no hard link to somebody's file. */
int run_file_create(int directory, const char *name)
{
	mode_t mask = umask(0);
	int fd;

	unlinkat(directory, name, 0);
	fd = openat(directory, name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0660);
	umask(mask);

	return fd < 0 ? system_failure("cannot write to " RUN_DIRECTORY) : fd;
}
