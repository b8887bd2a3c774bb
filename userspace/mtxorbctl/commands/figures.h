/* SPDX-License-Identifier: GPL-2.0 */
/* What the commands that change the glyph slots share. A figure is a bar or a big digit. */
#ifndef MTXORBCTL_FIGURES_H
#define MTXORBCTL_FIGURES_H

#include "commands.h"

void figures_paint(void);
void figures_send(void);
void figures_warn_of_glyph(unsigned int slot);
void figures_help(void);

#endif
