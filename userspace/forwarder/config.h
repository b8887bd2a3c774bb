/* SPDX-License-Identifier: GPL-2.0 */
/* This is apart from forward.h, because the emulator's headers and mtxorbctl's do not mix. */
#ifndef FORWARD_CONFIG_H
#define FORWARD_CONFIG_H

unsigned int config_lcdproc_outputs(const char *node);
void fill_standard_descriptors(void);

#endif
