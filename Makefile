# SPDX-License-Identifier: GPL-2.0
# Kbuild describes the modules. Documentation/installing.md and testing.md list the targets.

KDIR ?= /lib/modules/$(shell uname -r)/build
PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
DATADIR ?= $(PREFIX)/share
DOCDIR ?= $(DATADIR)/doc/mtxorb
UDEVDIR ?= $(PREFIX)/lib/udev/rules.d
MODPROBEDIR ?= $(PREFIX)/lib/modprobe.d
UNITDIR ?= $(PREFIX)/lib/systemd/system
TMPFILESDIR ?= $(PREFIX)/lib/tmpfiles.d
TERMINFODIR ?= $(DATADIR)/terminfo
LCDPROCDIR ?= $(abspath /usr/lib/$(shell $(CC) -print-multiarch)/lcdproc)
SYSCONFDIR ?= /etc
# The C shell puts GROUP in the environment, so only make's command line may change it.
GROUP = dialout
O ?= build
PYTHON ?= python3
# Where that Python looks for modules under PREFIX. Without Python, this is empty.
PYTHONDIR ?= $(shell $(PYTHON) -c 'import site, sys; prefix = sys.argv[1]; print(next(path for path \
	in site.getsitepackages() + site.getsitepackages([prefix]) \
	if path.startswith(prefix + "/lib")))' "$(PREFIX:%/=%)" 2>/dev/null)

include version.mk

release := mtxorb-$(mtxorb-version)
out := $(abspath $(O))
kbuild = $(MAKE) -C "$(KDIR)" M="$(CURDIR)" O=
install-data := install -D -m 644 -t

# Installs the files $(2) in the directory $(1), with the mode $(3) or else 644, with our
# directories and group filled in, and without ".in".
install-templates = for file in $(2); do \
	sed -e 's|@BINDIR@|$(BINDIR)|; s|@DATADIR@|$(DATADIR)|; s|dialout|$(GROUP)|g' \
	    -e 's|/etc/mtxorb|$(SYSCONFDIR)/mtxorb|g; s|^DriverPath=.*|DriverPath=$(LCDPROCDIR)/|' \
	    $$file | install -D -m $(or $(3),644) /dev/stdin \
		"$(DESTDIR)$(1)/$$(basename $$file .in)" || exit; done

# Writes the whole version into the copy of the source in the directory $(1).
stamp-version = sed 's/^PACKAGE_VERSION=.*/PACKAGE_VERSION="$(mtxorb-version)"/' dkms.conf | \
	install -D -m 644 /dev/stdin "$(1)/dkms.conf" && \
	if [ $(suffix $(mtxorb-version)) = .0 ]; then \
	echo "The version $(mtxorb-version) is too low, because the commit's time is unknown." \
		"Use a git clone with git installed, or an archive of a commit." >&2; fi

# Copies the driver's source to the directory $(1).
copy-driver = for file in Kbuild version.mk $$(find driver -name '*.[ch]' -o -name Kconfig); do \
	install -D -m 644 $$file "$(1)/$$file" || exit; done; $(call stamp-version,$(1))

# The tools come first, because they need no kernel headers.
all: tools
	@$(MAKE) --no-print-directory modules

modules:
	@test -e "$(KDIR)/Makefile" || { echo "There are no kernel headers in $(KDIR)." \
		"Install those of your kernel, or set KDIR." >&2; exit 1; }
	+$(kbuild) modules

tools:
	$(MAKE) -C userspace O="$(out)" SYSCONFDIR="$(SYSCONFDIR)"
	$(MAKE) -C dts O="$(out)"

# Modules have one place only, which is outside a private PREFIX.
install: install-tools install-python install-doc
ifeq ($(and $(wildcard mtxorb.ko),$(or $(DESTDIR),$(filter /usr /usr/local,$(PREFIX)))),)
	@echo "The kernel modules are not included: use 'make modules_install', or DKMS."
else
install: modules_install
endif

modules_install: modules
	+$(kbuild) INSTALL_MOD_PATH="$(DESTDIR)" modules_install
	test -n "$(DESTDIR)" || depmod "$$(modinfo -F vermagic mtxorb.ko | cut -d' ' -f1)"

install-tools: tools
	install -D -t "$(DESTDIR)$(BINDIR)" $(addprefix "$(out)"/,mtxorbctl mtxorb-forward mtxorb-status)
	test "$(EMULATOR)" = no || test ! -e "$(out)/mtxorb-emu" || \
		install -t "$(DESTDIR)$(BINDIR)" "$(out)/mtxorb-emu"
	$(install-data) "$(DESTDIR)$(PREFIX)/include" driver/uapi/mtxorb.h
	$(install-data) "$(DESTDIR)$(DATADIR)/man/man1" Documentation/man/*.1
	$(install-data) "$(DESTDIR)$(DATADIR)/mtxorb/overlays" "$(out)"/*.dtbo
	$(call install-templates,$(DATADIR)/mtxorb,userspace/system/*.conf)
	$(call install-templates,$(DATADIR)/mtxorb,userspace/system/run-lcdd,755)
	install -t "$(DESTDIR)$(DATADIR)/mtxorb" userspace/system/copy-overlays
	install -D -m 644 userspace/system/mtxorbctl.bash \
		"$(DESTDIR)$(DATADIR)/bash-completion/completions/mtxorbctl"
	install -d "$(DESTDIR)$(TERMINFODIR)"
	tic -o "$(DESTDIR)$(TERMINFODIR)" userspace/system/mtxorb.terminfo
	$(call install-templates,$(UDEVDIR),userspace/system/*.rules.in)
	$(install-data) "$(DESTDIR)$(MODPROBEDIR)" userspace/system/modprobe.d/*.conf
	$(call install-templates,$(TMPFILESDIR),userspace/system/tmpfiles.d/*.conf)
	$(call install-templates,$(UNITDIR),userspace/system/*.service.in)
	$(install-data) "$(DESTDIR)$(UNITDIR)/lcdproc.service.d" userspace/system/lcdproc.service.d/*
	@test -n "$(DESTDIR)" || getent group "$(GROUP)" >/dev/null || \
		echo "There is no group $(GROUP), so only root can use the panel." \
			"Create that group, or set GROUP." >&2

install-python:
	@if [ -z "$(PYTHONDIR)" ]; then echo "The Python module is left out: there is no $(PYTHON)."; \
	else $(install-data) "$(DESTDIR)$(PYTHONDIR)/mtxorb" userspace/python/mtxorb/*.py \
		userspace/python/mtxorb/py.typed; fi

# The manual keeps the layout of the source tree, so that its links work.
install-doc:
	find README.md Documentation $(wildcard userspace/examples) \
		\( -name man -o -name __pycache__ \) -prune -o -type f -print | while read -r file; do \
		install -D -m "$$(test -x "$$file" && echo 755 || echo 644)" "$$file" \
			"$(DESTDIR)$(DOCDIR)/$$file" || exit; \
	done

# An installation in a temporary directory gives the list of files.
uninstall:
	list=$$(mktemp -d) && trap 'rm -r "$$list"' EXIT && \
	$(MAKE) -s install-tools install-python install-doc DESTDIR="$$list" && \
	(cd "$$list" && find . ! -type d) | while read -r file; do \
		rm -f "$(DESTDIR)/$$file" || exit; \
	done && \
	rm -rf $(if $(PYTHONDIR),"$(DESTDIR)$(PYTHONDIR)/mtxorb/__pycache__") && \
	(cd "$$list" && find . -depth -type d -path '*mtxorb*') | while read -r directory; do \
		rmdir "$(DESTDIR)/$$directory" 2>/dev/null || true; \
	done

install-dkms:
	$(call copy-driver,$(DESTDIR)/usr/src/$(release))

auxdisplay = $(or $(KSRC),$(error Set KSRC to the kernel's source tree))/drivers/auxdisplay
add-line = grep -qxF '$(2)' "$(1)" || echo '$(2)' >>"$(1)"

install-in-tree:
	@test -e "$(auxdisplay)/charlcd.c" || { echo "$(KSRC) is not a kernel's source." >&2; exit 1; }
	rm -rf "$(auxdisplay)/mtxorb"
	$(call copy-driver,$(auxdisplay)/mtxorb)
	$(call add-line,$(auxdisplay)/Kconfig,source "drivers/auxdisplay/mtxorb/driver/Kconfig")
	$(call add-line,$(auxdisplay)/Makefile,obj-$$(CONFIG_MTXORB) += mtxorb/)

# Runs "dkms $(1)" for each kernel that has headers. The status 77 means that a kernel is too old.
for-each-kernel = for kernel in $(kernels); do \
	dkms $(1) mtxorb/$(mtxorb-version) -k $$kernel || test $$? = 77 || exit; done
headers := $(wildcard /lib/modules/*/build/Makefile)
kernels = $(or $(headers:/lib/modules/%/build/Makefile=%), \
	$(error No kernel has its headers installed))

# The other versions are removed only once this one has been built.
dkms: install-dkms
	$(call for-each-kernel,build)
	@dkms status mtxorb/$(mtxorb-version) | grep -Eq ': (built|installed)' || \
		{ echo "The driver needs Linux 6.1 or later, with its headers." >&2; exit 1; }
	for old in $$(dkms status mtxorb | sed 's/[,:].*//; s/.*\///' | sort -u); do \
		test "$$old" = $(mtxorb-version) || \
		{ dkms remove "mtxorb/$$old" --all && rm -r "/usr/src/mtxorb-$$old"; } || exit; \
	done
	$(call for-each-kernel,install)

version:
	@echo $(mtxorb-version)

dist:
	rm -rf "$(out)/dist"
	mkdir -p "$(out)/dist/$(release)"
	tar -c --exclude-from=.gitignore --exclude=__pycache__ .ci .clang-tidy .gitattributes \
		.gitignore COPYING Documentation Kbuild Makefile README.md debian driver dts \
		pyproject.toml tests userspace version.mk | tar -x -C "$(out)/dist/$(release)"
	$(call stamp-version,$(out)/dist/$(release))
	tar -czf "$(out)/$(release).tar.gz" --owner=0 --group=0 --sort=name -C "$(out)/dist" $(release)

# In the copy that dist has made, since dpkg-buildpackage cleans its tree and writes beside it.
deb: dist
	@tests/setup deb
	rm -f "$(out)"/*mtxorb*.deb
	cd "$(out)/dist/$(release)" && env -u MAKEFLAGS -u O dpkg-buildpackage --build=binary --no-sign
	cp "$(out)"/dist/mtxorb-dkms_*.deb "$(out)"/dist/mtxorb-utils_*.deb \
		"$(out)"/dist/python3-mtxorb_*.deb "$(out)"

# RUN is a command for the guest's shell, so make must not expand it.
unexport RUN
demo: export MTXORB_DEMO_RUN := $(if $(filter command,$(origin RUN)),$(value RUN))
demo: export MTXORB_DEMO_DIRECTORY := $(PWD)

bench demo lint:
	@tests/rig/start $@

picture:
	@PYTHONPATH=tests $(PYTHON) -B -m rig.tools.picture

check:
	@command -v $(firstword $(PYTHON)) >/dev/null || \
		{ echo "make check needs Python 3.9 or later, as $(PYTHON)." >&2; exit 1; }
	@PYTHONPATH=tests $(PYTHON) -B -m rig.runner.check

test:
	@tests/run

fuzz soak test-kernels test-packages test-systems:
	@tests/run $@

clean:
	rm -rf build
	test ! -e "$(KDIR)/Makefile" || $(kbuild) clean

.PHONY: all modules tools install modules_install install-tools install-python install-doc \
	install-dkms install-in-tree uninstall dkms version dist deb bench demo lint picture check test fuzz soak \
	test-kernels test-packages test-systems clean
