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
		"\033[\?8801h\033[\?25l\033[H\033[Jtop - 12:50:11 up  1\033[K\n\033[K\n  PID USER      PR \033[K\n    1 root      10 \033[K",
		"top - 12:50:11 up   \n                    \n  PID USER      PR  \n    1 root      10  \n",
	},
	{
		NULL,
		"\033[\?25l\033[Htop - 12:50:12 up  1\033[K\n\033[K\n  PID USER      PR \033[K\n    1 root      10 \033[K\033[Htop - 12:50:12 up  1\033[K\n\033[K\n  PID USER      PR \033[K\n    1 root      10 \033[K",
		"top - 12:50:12 up   \n                    \n  PID USER      PR  \n    1 root      10  \n",
	},
	{
		NULL,
		"\033[\?25l\033[HTasks:   1 total,   \033[K\n%Cpu(s): 39.6 us,  4\033[K\n\033[K\n  PID USER      PR \033[K\033[HTasks:   1 total,   \033[K\n%Cpu(s):  0.0 us,  0\033[K\n\033[K\n  PID USER      PR \033[K",
		"Tasks:   1 total,   \n%Cpu(s):  0.0 us,   \n                    \n  PID USER      PR  \n",
	},
	{
		NULL,
		"\033[\?25l\033[Htop - 12:50:13 up  1\033[K\n\033[K\n  PID USER      PR \033[K\n    1 root      10 \033[K\033[Htop - 12:50:13 up  1\033[K\n\033[K\n  PID USER      PR \033[K\n    1 root      10 \033[K",
		"top - 12:50:13 up   \n                    \n  PID USER      PR  \n    1 root      10  \n",
	},
	{
		NULL,
		"\033[\?25l\033[Htop - 12:50:13 up  1\033[K\n\033[K\n  PID USER      PR \033[K\n    1 root      10 \033[K\033[Htop - 12:50:13 up  1\033[K\n\033[K\n  PID USER      PR \033[K\n    1 root      10 \033[K",
		"top - 12:50:13 up   \n                    \n  PID USER      PR  \n    1 root      10  \n",
	},
	{
		NULL,
		"\033[\?25l\033[Htop - 12:50:14 up  1\033[K\n\033[K\n  PID USER      PR \033[K\n    1 root      10 \033[K\033[Htop - 12:50:14 up  1\033[K\n\033[K\n  PID USER      PR \033[K\n    1 root      10 \033[K",
		"top - 12:50:14 up   \n                    \n  PID USER      PR  \n    1 root      10  \n",
	},
	{
		NULL,
		"\033[\?8801l\033[5;1H\n\033[\?25h\033[K",
		"                    \n  PID USER      PR  \n    1 root      10  \n                    \n",
	},
	{
		"vim -u NONE -i NONE -N -n --not-a-term file",
		"\033[\?8800h\033[\?8801h\033[H\033[J\033[\?25l\033[4;1H\"file\" 6L, 57B\033[1;1Hload 1\r\nsecond row\r\nA line that is longe\033[3;3H\033[K\033[3;1H@\033[1;1H\033[\?25h",
		"load 1              \nsecond row          \n@                   \n\"file\" 6L, 57B      \n",
	},
	{
		NULL,
		"load \033[\?25l7\033[D\033[\?25h",
		"load 7              \nsecond row          \n@                   \n\"file\" 6L, 57B      \n",
	},
	{
		NULL,
		"\033[2;6H\033[\?25l\rA line that is longee\033[3;1Hr than a row\033[2;1H\033[\?25h",
		"load 7              \nA line that is longe\nr than a row        \n\"file\" 6L, 57B      \n",
	},
	{
		NULL,
		"\033[\?25l\033[1;1H4\033[1;2H\033[K\033[2;1H5\033[2;3H\033[K\033[3;1H6\033[3;3H\033[K\033[3;1H\033[\?25h",
		"4                   \n5                   \n6                   \n\"file\" 6L, 57B      \n",
	},
	{
		NULL,
		"\033[\?25l\033[1;1Hload 7\r\nA line that is longee\033[3;1Hr than a row\033[1;1H\033[\?25h\033[\?25l\r\n\r\n\r\n-- INSERT --\033[4;13H\033[K\033[4;1H\033[K\033[1;3H\rnew\033[1;4H\033[K\033[2;1Hload 7\033[2;8H\033[K\033[3;1HA line that is longe\033[3;3H\033[K\033[3;1H@\r\n-- INSERT --\033[1;4H\033[\?25h",
		"new                 \nload 7              \n@                   \n-- INSERT --        \n",
	},
	{
		NULL,
		"\033[\?25l\033[4;1H\033[K\033[1;3H\033[\?25h\033[\?25l\033[H\033[J\033[1;1Hload 7\r\nA line that is longee\033[3;1Hr than a row\033[1;3H\033[\?25h",
		"load 7              \nA line that is longe\nr than a row        \n                    \n",
	},
	{
		NULL,
		"\033[\?25l\rnew\033[1;4H\033[K\033[2;1Hload 7\033[2;8H\033[K\033[3;1HA line that is longe\033[3;3H\033[K\033[3;1H@\033[2;3H\033[\?25h",
		"new                 \nload 7              \n@                   \n                    \n",
	},
	{
		NULL,
		"\033[\?25l\r\n\r\n-- INSERT --\033[4;1H\033[K\033[2;9H\033[Dte\r\n\r\n-- INSERT --\033[2;10H\033[\?25h",
		"new                 \nload 7 te           \n@                   \n-- INSERT --        \n",
	},
	{
		NULL,
		"\033[\?25l\033[4;1H\033[K\033[2;9H\033[\?25h\033[\?25l\r\n\r\n1 change...cond ago\033[2;8H\033[K\033[2;6H\033[\?25h",
		"new                 \nload 7              \n@                   \n1 change...cond ago \n",
	},
	{
		NULL,
		"\033[D\033[D\033[D\rl",
		"new                 \nload 7              \n@                   \n1 change...cond ago \n",
	},
	{
		NULL,
		"\033[\?25l\033[4;1H\033[K\033[4;1H:q!\r\033[\?8801l\033[\?8800l\033[\?25h",
		"new                 \nload 7              \n@                   \n:q!                 \n",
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
		"| Name             |\n|                  |\n| abc_____________ |\n                    \n",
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
		"|                  |\n|                  |\n| <Yes>    <No>    |\n                    \n",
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
		"    +----------+    \n    +-----0%---+    \n    | <  OK  > |    \n    +----------+    \n",
	},
	{
		NULL,
		"\033[4;20H\033[4;1H\033[\?8800l\r\033[\?8801l",
		"    +----------+    \n    +-----0%---+    \n    | <  OK  > |    \n    +----------+    \n",
	},
	{
		"watch -t -n 60 cat file",
		"\033[\?8800h\033[H\033[Jload 1\r\033[Bsecond row\r\033[BA line that is longe\033[4;1Hr than a row\033[20G",
		"load 1              \nsecond row          \nA line that is longe\nr than a row        \n",
	},
	{
		NULL,
		"\033[4;1H\033[\?8800l\r\033[\?8801l",
		"load 1              \nsecond row          \nA line that is longe\nr than a row        \n",
	},
};
