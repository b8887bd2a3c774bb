// SPDX-License-Identifier: GPL-2.0
/* Finds out why the driver is not loaded. */

#include <limits.h>
#include <sys/utsname.h>
#include <sys/wait.h>
#include <unistd.h>

#include "ctl.h"

#define DKMS_KEY	"/var/lib/dkms/mok.pub"
#define UBUNTU_KEY	"/var/lib/shim-signed/mok/MOK.der"

/* Puts the @field of @module in @value, or an empty string. Returns whether modinfo could run. */
static bool ask_modinfo(const char *module, const char *field, char *value, int room)
{
	const char * const words[] = { "modinfo", "-F", field, module, NULL };
	int output, child;

	/* An ordinary user's path lacks the sbin directories. */
	setenv("PATH", "/usr/sbin:/usr/bin:/sbin:/bin", 1);
	child = spawn(words, SPAWN_QUIET, &output);
	memset(value, 0, room);
	if (child < 0)
		return false;

	if (read(output, value, room - 1) > 0)
		value[strcspn(value, "\n")] = '\0';
	close(output);
	waitpid(child, NULL, 0);

	return true;
}

/* Without modinfo, as in a container, no module is known to be missing. */
static bool module_is_missing(const char *module)
{
	char name[NAME_MAX], path[PATH_MAX];

	/* busybox's modinfo knows a module only by its name with underscores. */
	snprintf(name, sizeof(name), "%s", module);
	for (char *dash; (dash = strchr(name, '-'));)
		*dash = '_';

	return ask_modinfo(name, "filename", path, sizeof(path)) && !*path;
}

static bool kernel_demands_signatures(void)
{
	return *(small_file("/sys/module/module/parameters/sig_enforce") ?: "N") == 'Y' ||
	       !strstr(small_file("/sys/kernel/security/lockdown") ?: "[none]", "[none]");
}

static void explain_missing_driver(const char *release)
{
	const char *cause = "the driver is not built for Linux";
	char headers[PATH_MAX];

	snprintf(headers, sizeof(headers), "/lib/modules/%s/build", release);
	if (access(headers, F_OK))
		warnx("%s %s, because its headers are missing; install linux-headers-%s, %s",
		      cause, release, release, "and the headers' metapackage for future kernels");
	else
		warnx("%s %s; install mtxorb-dkms, or run 'sudo dkms autoinstall' and read its log",
		      cause, release);
}

/* Returns whether a module that the driver needs is missing. */
static bool explain_missing_modules(const char *release)
{
	char names[256], *rest = names;
	bool missing = false;

	ask_modinfo("mtxorb", "depends", names, sizeof(names));
	while (rest && *rest) {
		const char *name = strsep(&rest, ",");

		if (!module_is_missing(name))
			continue;
		warnx("the driver needs the kernel's module '%s', which is not installed", name);
		missing = true;
	}
	if (missing)
		warnx("on Ubuntu, install linux-modules-extra-%s", release);

	return missing;
}

static void explain_signatures(void)
{
	warnx("the driver is not loaded; this kernel demands signed modules, as under Secure Boot");
	warnx("if 'sudo modprobe mtxorb' is refused, run 'sudo mokutil --import %s'",
	      access(UBUNTU_KEY, F_OK) ? DKMS_KEY : UBUNTU_KEY);
	warnx("then reboot, and choose 'Enroll MOK'");
}

/* Returns false if the driver is loaded. Otherwise prints the cause and the cure. */
bool driver_explain_absence(void)
{
	struct utsname kernel;

	if (!access("/sys/module/mtxorb", F_OK) || uname(&kernel))
		return false;

	if (module_is_missing("mtxorb"))
		explain_missing_driver(kernel.release);
	else if (explain_missing_modules(kernel.release))
		return true;
	else if (kernel_demands_signatures())
		explain_signatures();
	else
		warnx("the driver is not loaded; try 'modprobe mtxorb', and then look at dmesg");

	return true;
}
