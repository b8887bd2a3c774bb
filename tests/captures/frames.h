/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Made with these Debian packages. Do not edit: tests/captures/record-frames writes this file.
 *	dialog 1.3-20230209-1
 *	libvterm0 0.1.4-1
 *	procps 2:4.0.2-3
 *	vim 2:9.0.1378-2+deb12u2
 *	whiptail 0.52.23-1+b1
 */

static const struct {
	const char *command;	/* NULL after a program's first frame */
	const char *bytes;
	const char *shown;
} frames[] = {
	{
		"top -d 60 -p 1",
		"\033[\?8801h\033[\?25l\033[H\033[Jtop - 13:00:34 up  1\033[K\n\033[K\n  PID USER      PR \033[K\n    1 root      10 \033[K",
		"top - 13:00:34 up   \012                    \012  PID USER      PR  \012    1 root      10  \012",
	},
	{
		NULL,
		"\033[\?25l\033[Htop - 13:00:35 up  1\033[K\n\033[K\n  PID USER      PR \033[K\n    1 root      10 \033[K\033[Htop - 13:00:35 up  1\033[K\n\033[K\n  PID USER      PR \033[K\n    1 root      10 \033[K",
		"top - 13:00:35 up   \012                    \012  PID USER      PR  \012    1 root      10  \012",
	},
	{
		NULL,
		"\033[\?25l\033[HTasks:   1 total,   \033[K\n%Cpu(s): 11.2 us, 37\033[K\n\033[K\n  PID USER      PR \033[K\033[HTasks:   1 total,   \033[K\n%Cpu(s):  0.0 us,  0\033[K\n\033[K\n  PID USER      PR \033[K",
		"Tasks:   1 total,   \012%Cpu(s):  0.0 us,   \012                    \012  PID USER      PR  \012",
	},
	{
		NULL,
		"\033[\?25l\033[Htop - 13:00:36 up  1\033[K\n\033[K\n  PID USER      PR \033[K\n    1 root      10 \033[K\033[Htop - 13:00:36 up  1\033[K\n\033[K\n  PID USER      PR \033[K\n    1 root      10 \033[K",
		"top - 13:00:36 up   \012                    \012  PID USER      PR  \012    1 root      10  \012",
	},
	{
		NULL,
		"\033[\?25l\033[Htop - 13:00:36 up  1\033[K\n\033[K\n  PID USER      PR \033[K\n    1 root      10 \033[K\033[Htop - 13:00:36 up  1\033[K\n\033[K\n  PID USER      PR \033[K\n    1 root      10 \033[K",
		"top - 13:00:36 up   \012                    \012  PID USER      PR  \012    1 root      10  \012",
	},
	{
		NULL,
		"\033[\?25l\033[Htop - 13:00:37 up  1\033[K\n\033[K\n  PID USER      PR \033[K\n    1 root      10 \033[K\033[Htop - 13:00:37 up  1\033[K\n\033[K\n  PID USER      PR \033[K\n    1 root      10 \033[K",
		"top - 13:00:37 up   \012                    \012  PID USER      PR  \012    1 root      10  \012",
	},
	{
		NULL,
		"\033[\?8801l\033[5;1H\n\033[\?25h\033[K",
		"                    \012  PID USER      PR  \012    1 root      10  \012                    \012",
	},
	{
		"vim -u NONE -i NONE -N -n --not-a-term file",
		"\033[\?8800h\033[\?8801h\033[H\033[J\033[\?25l\033[4;1H\"file\" 6L, 57B\033[1;1Hload 1\r\nsecond row\r\nA line that is longe\033[3;3H\033[K\033[3;1H@\033[1;1H\033[\?25h",
		"load 1              \012second row          \012@                   \012\"file\" 6L, 57B      \012",
	},
	{
		NULL,
		"load \033[\?25l7\033[D\033[\?25h",
		"load 7              \012second row          \012@                   \012\"file\" 6L, 57B      \012",
	},
	{
		NULL,
		"\033[2;6H\033[\?25l\rA line that is longee\033[3;1Hr than a row\033[2;1H\033[\?25h",
		"load 7              \012A line that is longe\nr than a row        \012\"file\" 6L, 57B      \012",
	},
	{
		NULL,
		"\033[\?25l\033[1;1H4\033[1;2H\033[K\033[2;1H5\033[2;3H\033[K\033[3;1H6\033[3;3H\033[K\033[3;1H\033[\?25h",
		"4                   \0125                   \0126                   \012\"file\" 6L, 57B      \012",
	},
	{
		NULL,
		"\033[\?25l\033[1;1Hload 7\r\nA line that is longee\033[3;1Hr than a row\033[1;1H\033[\?25h\033[\?25l\r\n\r\n\r\n-- INSERT --\033[4;13H\033[K\033[4;1H\033[K\033[1;3H\rnew\033[1;4H\033[K\033[2;1Hload 7\033[2;8H\033[K\033[3;1HA line that is longe\033[3;3H\033[K\033[3;1H@\r\n-- INSERT --\033[1;4H\033[\?25h",
		"new                 \012load 7              \012@                   \012-- INSERT --        \012",
	},
	{
		NULL,
		"\033[\?25l\033[4;1H\033[K\033[1;3H\033[\?25h\033[\?25l\033[H\033[J\033[1;1Hload 7\r\nA line that is longee\033[3;1Hr than a row\033[1;3H\033[\?25h",
		"load 7              \012A line that is longe\nr than a row        \012                    \012",
	},
	{
		NULL,
		"\033[\?25l\rnew\033[1;4H\033[K\033[2;1Hload 7\033[2;8H\033[K\033[3;1HA line that is longe\033[3;3H\033[K\033[3;1H@\033[2;3H\033[\?25h",
		"new                 \012load 7              \012@                   \012                    \012",
	},
	{
		NULL,
		"\033[\?25l\r\n\r\n-- INSERT --\033[4;1H\033[K\033[2;9H\033[Dte\r\n\r\n-- INSERT --\033[2;10H\033[\?25h",
		"new                 \012load 7 te           \012@                   \012-- INSERT --        \012",
	},
	{
		NULL,
		"\033[\?25l\033[4;1H\033[K\033[2;9H\033[\?25h\033[\?25l\r\n\r\n1 change...cond ago\033[2;8H\033[K\033[2;6H\033[\?25h",
		"new                 \012load 7              \012@                   \0121 change...cond ago \012",
	},
	{
		NULL,
		"\033[D\033[D\033[D\rl",
		"new                 \012load 7              \012@                   \0121 change...cond ago \012",
	},
	{
		NULL,
		"\033[\?25l\033[4;1H\033[K\033[4;1H:q!\r\033[\?8801l\033[\?8800l\033[\?25h",
		"new                 \012load 7              \012@                   \012:q!                 \012",
	},
	{
		"whiptail --inputbox Name 7 20",
		"\033[\?8800h\033[\?8801h\033[\?25l\033[H\033[J\033[1;1H\033[\?25l\033[\?25h| Name\033[13C|\r\n|\033[18C|\r\n| ________________ |\r\n| <Ok>\033[5C<Cancel>|\033[3;3H",
		"| Name             |\n|                  |\n| ________________ |\n| <Ok>     <Cancel>|\n",
	},
	{
		NULL,
		"abc",
		"| Name             |\n|                  |\n| abc_____________ |\n| <Ok>     <Cancel>|\n",
	},
	{
		NULL,
		"\010\010",
		"| Name             |\n|                  |\n| abc_____________ |\n| <Ok>     <Cancel>|\n",
	},
	{
		NULL,
		"Xbc\033[3;5H",
		"| Name             |\n|                  |\n| aXbc____________ |\n| <Ok>     <Cancel>|\n",
	},
	{
		NULL,
		"\010bc_\033[3;4H",
		"| Name             |\n|                  |\n| abc_____________ |\n| <Ok>     <Cancel>|\n",
	},
	{
		NULL,
		"\010",
		"| Name             |\n|                  |\n| abc_____________ |\n| <Ok>     <Cancel>|\n",
	},
	{
		NULL,
		"\033[\?25l\033[\?25h\r\n\r                    \r\033[\?8801l\033[\?8800l",
		"| Name             |\n|                  |\n| abc_____________ |\n                    \012",
	},
	{
		"whiptail --yesno Reboot? 6 20",
		"\033[\?8800h\033[\?8801h\033[\?25l\033[H\033[J\033[1;1H|\033[18C|\r\n|\033[18C|\r\n| <Yes>    <No>    |\r\n|\033[18C|\033[3;4H",
		"|                  |\n|                  |\n| <Yes>    <No>    |\n|                  |\n",
	},
	{
		NULL,
		"\010<Yes>    <No>    \033[3;13H",
		"|                  |\n|                  |\n| <Yes>    <No>    |\n|                  |\n",
	},
	{
		NULL,
		"\033[3;3H<Yes>    <No>    \033[3;4H",
		"|                  |\n|                  |\n| <Yes>    <No>    |\n|                  |\n",
	},
	{
		NULL,
		"\033[\?25h\r\n\r                    \r\033[\?8801l\033[\?8800l",
		"|                  |\n|                  |\n| <Yes>    <No>    |\n                    \012",
	},
	{
		"dialog --no-shadow --infobox Wait 3 12 --yesno Reboot? 4 20 --msgbox Done 4 12",
		"\033[\?8800h\033[\?8801h\033[\?8801h\033[H\033[J    +----------+\033[2;5H| Wait     |\033[3;5H+----------+\033[D\033[\?8801h\033[H\033[J+------------------+\033[2;1H+------------------+\033[3;1H| < Yes > < No  >  |\033[4;1H+------------------+\033[3;5H\033[2;15H0%\033[3;5H",
		"+------------------+\n+-------------0%---+\n| < Yes > < No  >  |\n+------------------+\n",
	},
	{
		NULL,
		"\033[3G< Yes > < No  >\033[13G",
		"+------------------+\n+-------------0%---+\n| < Yes > < No  >  |\n+------------------+\n",
	},
	{
		NULL,
		"\033[3G< Yes > < No  >\033[5G",
		"+------------------+\n+-------------0%---+\n| < Yes > < No  >  |\n+------------------+\n",
	},
	{
		NULL,
		"\033[\?8801h\033[H    +\033[4P\r\033[B    +\033[13G\033[4P\r\033[B    | <  OK  > |\033[K\r\033[B    +\033[4P\033[3;10H\033[A\033[C0%\033[3;10H",
		"    +----------+    \012    +-----0%---+    \012    | <  OK  > |    \012    +----------+    \012",
	},
	{
		NULL,
		"\033[4;20H\033[4;1H\033[\?8800l\r\033[\?8801l",
		"    +----------+    \012    +-----0%---+    \012    | <  OK  > |    \012    +----------+    \012",
	},
	{
		"watch -t -n 60 cat file",
		"\033[\?8800h\033[H\033[Jload 1\r\033[Bsecond row\r\033[BA line that is longe\033[4;1Hr than a row\033[20G",
		"load 1              \012second row          \012A line that is longe\nr than a row        \012",
	},
	{
		NULL,
		"\033[4;1H\033[\?8800l\r\033[\?8801l",
		"load 1              \012second row          \012A line that is longe\nr than a row        \012",
	},
};
