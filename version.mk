# SPDX-License-Identifier: GPL-2.0
# Sets mtxorb-version, for the packages, DKMS, the kernel modules and the tools.
#
# dkms.conf holds the version. If its last part is 0, the time of the commit replaces that part, so
# that each commit is an upgrade. A copy for use without git gets the whole version in dkms.conf.

mtxorb-top := $(dir $(realpath $(lastword $(MAKEFILE_LIST))))
mtxorb-version := $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' "$(mtxorb-top)dkms.conf")

# git archive, which makes the ZIP files of hosting sites, puts the time here.
mtxorb-archived = $Format:%ct$
mtxorb-commit := $(filter-out $$%,$(value mtxorb-archived))

ifneq ($(wildcard $(mtxorb-top).git),)
# With --git-dir, root may read another user's checkout.
mtxorb-list = $(shell git --git-dir="$(mtxorb-top).git" rev-list $(1) HEAD)
mtxorb-time := $(firstword $(call mtxorb-list,--timestamp --max-count=1))
ifdef mtxorb-time
# A rebase makes several commits in one second. Those after the first get .2, .3 and so on.
mtxorb-rank := $(call mtxorb-list,--count --since=@$(mtxorb-time))
mtxorb-commit := $(mtxorb-time)$(filter-out .1,.$(mtxorb-rank))
endif
endif

mtxorb-version := $(patsubst %.0,%.$(or $(mtxorb-commit),0),$(mtxorb-version))
