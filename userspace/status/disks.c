// SPDX-License-Identifier: GPL-2.0
/*
 * How full the disks are. The datasets of a ZFS pool share its free space, and statvfs() counts
 * only a dataset's own files as used, without its children, its snapshots or the pool's volumes.
 */

#include <mntent.h>
#include <search.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "status.h"

#define NAME_BYTES	256
#define ZFS_LIMIT_MS	1000
#define ZFS_PERIOD_MS	60000

/* In bytes */
struct space {
	u64 used;
	u64 available;
};

static bool measure(const char *path, struct space *space)
{
	struct statvfs disk;

	if (statvfs(path, &disk) || !disk.f_blocks)
		return false;
	space->used = (u64)(disk.f_blocks - disk.f_bfree) * disk.f_frsize;
	space->available = (u64)disk.f_bavail * disk.f_frsize;

	return true;
}

/* This is the figure that df gives. */
static int percent_of(struct space space)
{
	u64 usable = space.used + space.available;

	return usable ? DIV_ROUND_UP(100 * space.used, usable) : 0;
}

/* Returns false, with an empty @pool, for any other file system. */
static bool find_pool(const struct mntent *mount, char pool[NAME_BYTES])
{
	const char *name = strcmp(mount->mnt_type, "zfs") != 0 ? "" : mount->mnt_fsname;

	snprintf(pool, NAME_BYTES, "%.*s", (int)strcspn(name, "/@"), name);

	return *pool;
}

/* The figures of a pool's top dataset cover all that is in the pool, and allow for parity. */
static bool ask_zfs(const char *pool, struct space *space)
{
	static const char * const command[] = {
		"zfs", "list", "-Hp", "-d", "0", "-o", "name,used,available", NULL
	};
	static struct job answer;
	static s64 ask_at;
	char start[NAME_BYTES + 1], *rest;

	/* A command that is stuck on a suspended pool gets no company. */
	if (now_ms() >= ask_at && (answer.keeper <= 0 || kill(answer.keeper, 0))) {
		job_start(&answer, command, ZFS_LIMIT_MS, JOB_BYTES);
		job_finish(&answer);
		answer.bytes[JOB_BYTES] = '\0';
		ask_at = now_ms() + ZFS_PERIOD_MS;
	}

	snprintf(start, sizeof(start), "%s\t", pool);
	for (char *line = answer.bytes, *end; (end = strchr(line, '\n')); line = end + 1) {
		if (strncmp(line, start, strlen(start)) != 0)
			continue;
		space->used = strtoull(line + strlen(start), &rest, 10);
		space->available = strtoull(rest, &rest, 10);
		return rest == end;
	}

	return false;
}

static struct space add_up_datasets(const char *pool)
{
	FILE *mounts = setmntent("/proc/self/mounts", "re");
	char text[4096], name[NAME_BYTES];
	struct space sum = { }, dataset;
	struct mntent mount;
	void *seen = NULL;

	while (mounts && getmntent_r(mounts, &mount, text, sizeof(text))) {
		if (find_pool(&mount, name) && !strcmp(name, pool) &&
		    !strchr(mount.mnt_fsname, '@') && measure(mount.mnt_dir, &dataset) &&
		    is_new(&seen, mount.mnt_fsname)) {
			sum.used += dataset.used;
			/* A quota may leave a dataset less than the pool has. */
			if (dataset.available > sum.available)
				sum.available = dataset.available;
		}
	}
	tdestroy(seen, free);
	if (mounts)
		endmntent(mounts);

	return sum;
}

static int percent_of_pool(const char *pool)
{
	struct space space;

	return percent_of(ask_zfs(pool, &space) ? space : add_up_datasets(pool));
}

/* Returns 0 if @path is in no pool. The table of mounts is long, so it is read only with ZFS. */
static int percent_of_pool_at(const char *path)
{
	char *real = access("/proc/spl", F_OK) ? NULL : realpath(path, NULL);
	FILE *mounts = real ? setmntent("/proc/self/mounts", "re") : NULL;
	char pool[NAME_BYTES] = "";
	const struct mntent *mount;
	size_t longest = 0;

	while (mounts && (mount = getmntent(mounts))) {
		size_t length = strlen(mount->mnt_dir);

		if (length >= longest && !strncmp(real, mount->mnt_dir, length) &&
		    (length == 1 || !real[length] || real[length] == '/')) {
			longest = length;
			find_pool(mount, pool);
		}
	}
	if (mounts)
		endmntent(mounts);
	free(real);

	return *pool ? percent_of_pool(pool) : 0;
}

static const char *label_of(const char *path)
{
	return *basename(path) ? basename(path) : path;
}

/* A dataset with a quota may be fuller than its pool. */
void disk_add(struct book *book, const char *source)
{
	const char *path = *source ? source : "/";
	struct space space;
	int percent;

	if (!measure(path, &space)) {
		if (*source)
			book_add_fact(book, label_of(source), "none", NO_BAR);
		return;
	}

	percent = percent_of_pool_at(path);
	if (percent < percent_of(space))
		percent = percent_of(space);
	fact_add(book, *source ? label_of(source) : "Disk", *source ? percent : NO_BAR, "%d%%",
		 percent);
}

/* An image is always full, and asking a network's file system may hang. */
static bool is_local_disk(const struct mntent *mount)
{
	static const char * const images[] = { "squashfs", "erofs", "iso9660", "udf", NULL };

	return !strncmp(mount->mnt_fsname, "/dev/", strlen("/dev/")) &&
	       !matches_any(mount->mnt_type, images);
}

/* A disk that is mounted in several places is named after the first. */
void disks_add(struct book *book)
{
	FILE *mounts = setmntent("/proc/self/mounts", "re");
	const struct mntent *mount;
	char pool[NAME_BYTES];
	void *seen = NULL;

	while (mounts && (mount = getmntent(mounts))) {
		struct space space;
		int percent;

		if (find_pool(mount, pool) && is_new(&seen, pool))
			percent = percent_of_pool(pool);
		else if (is_local_disk(mount) && is_new(&seen, mount->mnt_fsname) &&
			 measure(mount->mnt_dir, &space))
			percent = percent_of(space);
		else
			continue;
		fact_add(book, *pool ? pool : label_of(mount->mnt_dir), percent, "%d%%", percent);
	}
	tdestroy(seen, free);
	if (mounts)
		endmntent(mounts);
}
