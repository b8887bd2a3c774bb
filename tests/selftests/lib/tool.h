/* SPDX-License-Identifier: GPL-2.0 */
/* Attaching with mtxorbctl, as a user does, and panels that are emulated inside the guest. */
#ifndef TOOL_H
#define TOOL_H

#include "rig.h"

pid_t tool_spawn(const char *command, int output);

/* One panel at a time. tool_try_attach() returns an empty string, or the tool's complaint. */
const char *tool_try_attach(struct rig *rig, const char *options);
void tool_attach(struct rig *rig, const char *options);
void tool_detach(struct rig *rig);

void prepare_at_speed(struct rig *rig, const char *model, int speed);
void power_cycle_while_idle(const struct rig *rig);

#endif
