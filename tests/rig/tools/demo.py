# SPDX-License-Identifier: GPL-2.0
"""make demo: opens a guest's shell below the emulated panel. Without a terminal, plays a tour.

With RUN=COMMAND, the guest runs that command first, or in place of the tour.
"""

import os
import shlex
import sys
import termios
import textwrap
import threading
import tty

from ..emulator import Emulator, wait_for
from ..guest import debian, installed, kernels, programs, qemu
from ..host import BUILD, TOP, RigError, debian_suite, main, need, run, say
from . import picture, tour, workplace
from .vm import show

RUN = os.environ.get("MTXORB_DEMO_RUN", "")

STEPS = [
    ("Text", r"printf '\fHello from Linux\nthrough /dev/lcd\n' > /dev/lcd"),
    ("Go anywhere, in UTF-8", r"printf '\033[Lx5y3;αβ √2 → 1.41' > /dev/lcd"),
    ("A bar graph", r"printf '\033[Lx0y2;███████▌ 38%%' > /dev/lcd"),
    ("Big digits and a bar", "mtxorbctl clear; mtxorbctl digits 12:34; mtxorbctl bar --at 1,4 42%"),
    ("A log", r"printf 'one\ntwo\nthree\nfour\nfive\n' | mtxorbctl print --follow"),
    ("LEDs", "echo 1 > /sys/class/leds/mtxorb0:green:indicator-1/brightness"),
    ("A thermometer", r"""t=$(cat /sys/bus/w1/devices/28-*/temperature)
printf '\033[Lx0y1;%d.%d°C\n' $((t / 1000)) $((t / 100 % 10)) > /dev/lcd"""),
    ("Settings are files", "echo 160 > /sys/class/mtxorb/mtxorb0/contrast"),
    ("Read the screen back", "cat /dev/mtxorb0"),
]
ALERT = "An alert by name", "mtxorbctl alert --name raid --led 2=red 'Disk 2 has failed'"
CLEAR = "The alert is withdrawn", "mtxorbctl alert --clear raid"
LETTERS = "Letters that the panel lacks are drawn", picture.COMMAND

# These steps run until a key or Ctrl-C ends them.
KEYS = "Keys", "mtxorbctl keys --count 1"
MENU = "A menu", "mtxorbctl menu --title Drinks Tea Coffee Cocoa Water"
FILE_MENU = "A menu from a file", "mtxorbctl menu --file /tmp/menu.conf"
INPUT = "Asking for an address", "mtxorbctl input --title Address --ip --default 192.168.1.23/24"
STATUS = "Status pages", "mtxorb-status"

MENU_FILE = """title = Settings
[System]
get = uname -s
[Contrast]
type = number
range = 0..255
step = 20
get = mtxorbctl get contrast
set = mtxorbctl set contrast "$VALUE"
"""
WRITE_MENU_FILE = f"printf %s {shlex.quote(MENU_FILE)} >/tmp/menu.conf"

# The guest has no network, so the status pages get a name and a documentation address to show.
IDENTITY = "hostname guest; ip address add 192.0.2.7/32 dev lo"

KEY_LETTERS = {"up": "B", "down": "H", "centre": "E", "back": "G"}
ENDED = "[ ! -e /proc/$(cat /tmp/pid)/exe ]"
WAIT_FOR_END = f"until {ENDED}; do sleep 0.1; done"

# At 80x24 the shell has eleven lines, so the welcome has ten at most.
WELCOME = """This is Linux {release} under QEMU, with an emulated
LK204-7T-1U on USB. Your files are here, read-only. The up arrow recalls these:

  {hello}
  {menu}
  {alert}
  {clear}
  {status:30}# Ctrl-C stops it
  examples                      # input, digits, LEDs and more
"""
HELLO = r"printf '\fCześć, Łódź!\n' > /dev/lcd"

# The panel's pane has its dots and LEDs. In a tall terminal it also has its settings.
SHORT_PANEL_LINES = 11
TALL_PANEL_LINES = 17
TALL_TERMINAL_LINES = 36

# The panel is the pane at the top. Ctrl-C there would close that pane, so it goes to the shell.
TMUX_COMMANDS = [
    ["set", "mouse", "on"],
    ["set", "destroy-unattached", "on"],
    ["set", "status-format[0]", "#{?pane_at_bottom,"
     " Ctrl-O or a click on the panel: use its keys   Ctrl-Q or exit: quit,"
     " Arrows and Enter: the panel's keys   Ctrl-O: back to the shell   Ctrl-Q: quit}"],
    ["set", "status-style", "reverse"],
    ["bind", "-n", "C-o", "select-pane -t :.+"],
    ["bind", "-n", "C-c", "select-pane -t '{bottom}'; send-keys C-c"],
    ["bind", "-n", "C-q", "kill-session"],
]


def print_step(title: str, command: str) -> None:
    print(f"\n# {title}\n{textwrap.indent(command, '$ ')}", flush=True)


def print_panel(emulator: Emulator) -> None:
    """Prints the panel as text, or dot by dot if text cannot show one of its glyphs."""
    frame = tour.frame(emulator)
    print((tour.dot_frame(emulator) if tour.UNKNOWN_GLYPH in frame else frame)
          + ", ".join(f"{name}: {emulator.get(name)}" for name in ("leds", "contrast")),
          flush=True)


def await_texts(shell: tour.Tour, *texts: str) -> None:
    wait_for(lambda: all(text in shell.emulator.get("text") for text in texts),
             f"{texts} on the panel")


def press(shell: tour.Tour, key: str, *shown: str) -> None:
    """Presses a key, and prints the new screen unless the command has ended without one."""
    before = shell.emulator.get("text")
    print(f"(the {key} key is pressed)")
    shell.emulator.do(f"tap {KEY_LETTERS[key]}")
    wait_for(lambda: shell.emulator.get("text") != before or not shell.shell.attempt(ENDED)[0],
             f"the {key} key to have an effect")
    await_texts(shell, *shown)
    shell.run("true")
    if shell.emulator.get("text") != before:
        print_panel(shell.emulator)


def start(shell: tour.Tour, command: str, *shown: str) -> None:
    """Starts a command in the background, and waits until it shows the texts and reads the keys."""
    shell.run(f"{command} >/tmp/output 2>&1 &\necho $! >/tmp/pid")
    try:
        await_texts(shell, *shown)
    except RigError as error:
        raise RigError(f"{error}; {command} printed:\n{shell.run('cat /tmp/output')}") from None
    shell.run("until ls -l /proc/[0-9]*/fd 2>&1 | grep -q mtxorb-keys; do sleep 0.1; done")
    print_panel(shell.emulator)


def play(shell: tour.Tour, title: str, command: str) -> None:
    print_step(title, command)
    print(shell.run(command), end="")
    print_panel(shell.emulator)


def play_dialog(shell: tour.Tour, step: tuple[str, str], shown: str, *keys: str) -> None:
    print_step(*step)
    start(shell, step[1], shown)
    for key in keys:
        press(shell, key)
    if answer := shell.run(f"{WAIT_FOR_END}\ncat /tmp/output"):
        print(f"The command printed: {answer}", end="")


def play_alert(shell: tour.Tour) -> None:
    """Both commands return at once, and the panel follows."""
    for step, raised in (ALERT, True), (CLEAR, False):
        print_step(*step)
        shell.run(step[1])
        wait_for(lambda: ("failed" in shell.emulator.get("text")) == raised
                 and ("red" in shell.emulator.get("leds")) == raised, "the panel to follow")
        shell.run("true")
        print_panel(shell.emulator)


def play_file_menu(shell: tour.Tour) -> None:
    print_step(FILE_MENU[0], "cat /tmp/menu.conf")
    print(shell.run(f"{WRITE_MENU_FILE}; cat /tmp/menu.conf") + f"$ {FILE_MENU[1]}")
    start(shell, FILE_MENU[1], "Linux", "160")
    for key in "down", "centre", "down":
        press(shell, key)
    press(shell, "centre", "Settings", "140")
    press(shell, "back")
    shell.run(WAIT_FOR_END)


def play_status(shell: tour.Tour) -> None:
    print_step(*STATUS)
    shell.run(IDENTITY)
    # Only the key turns the page, however slow the host is.
    start(shell, f"MTXORB_STATUS_SECONDS=3600 {STATUS[1]}", "Host")
    press(shell, "down")
    shell.run(f"kill $(cat /tmp/pid)\n{WAIT_FOR_END}")


def play_tour(kernel: kernels.Kernel) -> int:
    with tour.shell(kernel=kernel) as shell:
        for title, command in STEPS:
            play(shell, title, command)
        play_dialog(shell, KEYS, "", "up")
        play_dialog(shell, MENU, "Drinks", "down", "centre")
        play_alert(shell)
        play_file_menu(shell)
        play_dialog(shell, INPUT, "Address", "down", "centre")
        play_status(shell)
        play(shell, *LETTERS)
    return 0


def run_unattended(kernel: kernels.Kernel) -> int:
    """Runs the user's command, and prints the panel as the command has left it."""
    script = f"{IDENTITY}\n{workplace.entering('bash', '-c', RUN)}"
    with qemu.boot(workplace.plan(kernel, script)) as booted:
        outcome = booted.finish(show)
        # A script looks for its text, so the dots never come in its place.
        if tour.UNKNOWN_GLYPH in (frame := tour.frame(booted.emulators["usb"])):
            print(frame, end="")
        print_panel(booted.emulators["usb"])
    if outcome.problems:
        raise RigError("\n".join(outcome.problems))
    return outcome.status


def pass_keys(booted: qemu.Guest) -> None:
    while keys := os.read(sys.stdin.fileno(), 1024):
        booted.console.socket.sendall(keys)


def session(release: str, size: os.terminal_size) -> str:
    """Returns the script that welcomes the user or runs the user's command, and opens the shell."""
    examples = [*STEPS, LETTERS, KEYS, MENU, INPUT, STATUS, CLEAR, ALERT, FILE_MENU]
    listing = "\n".join(f"# {title}\n{command}" for title, command in examples)
    recalled = [*(command for _, command in examples), RUN or HELLO]
    welcome = WELCOME.format(release=release, hello=HELLO, menu=FILE_MENU[1], alert=ALERT[1],
                             clear=CLEAR[1], status=STATUS[1])
    bashrc = ["PS1='guest# '", "HISTFILE=/tmp/history", WRITE_MENU_FILE,
              f"examples() {{ printf '%s\\n' {shlex.quote(listing)} | more; }}",
              *(f"history -s -- {shlex.quote(command)}" for command in recalled),
              *([f"printf 'guest# %s\\n' {shlex.quote(RUN)}", f"(eval {shlex.quote(RUN)})",
                 'echo "The exit status is $?. The up arrow recalls the command."'] if RUN else
                [f"printf '%s\\n' {shlex.quote(welcome)}"])]
    shell = workplace.entering("bash", "--rcfile", f"{workplace.GUEST_FILES}/bashrc", "-i")
    return "\n".join([
        f"printf '%s\\n' {shlex.join(bashrc)} >/guest/bashrc", IDENTITY,
        "" if RUN else picture.COMMAND,
        f"stty -F /dev/ttyS0 sane iutf8 -echoctl rows {size.lines} columns {size.columns}",
        f"TERM=screen setsid sh -c {shlex.quote(f'exec {shell} <>/dev/ttyS0 >&0 2>&0')}",
        "stty -F /dev/ttyS0 -opost"])


def announce(kernel: kernels.Kernel) -> None:
    say(f"booting Linux {kernel.release} with an emulated LK204-7T-1U on USB")


def run_pane(kernel: kernels.Kernel) -> int:
    """Runs the guest's shell in tmux's first pane."""
    columns, lines = os.get_terminal_size()
    panel_lines = (TALL_PANEL_LINES if lines >= TALL_TERMINAL_LINES
                   else min(SHORT_PANEL_LINES, lines // 2))
    script = session(kernel.release, os.terminal_size((columns, lines - panel_lines - 1)))

    announce(kernel)
    with qemu.boot(workplace.plan(kernel, script)) as booted:
        run("tmux", "split-window", "-dbv", "-l", str(panel_lines),
            BUILD / "mtxorb-emu", "--view", booted.emulators["usb"].socket)
        modes = termios.tcgetattr(sys.stdin)
        tty.setraw(sys.stdin)
        threading.Thread(target=pass_keys, args=[booted], daemon=True).start()
        problems = booted.finish(show).problems
        termios.tcsetattr(sys.stdin, termios.TCSANOW, modes)
    if problems:
        raise RigError("\n".join(problems))
    return 0


def find_kernel(in_terminal: bool) -> kernels.Kernel:
    if not debian_suite():
        return installed.kernel(*(["tmux"] if in_terminal else []))
    need("demo" if in_terminal else "pc")
    kernel = kernels.stock()
    debian.userland(kernel.arch)
    return kernel


def demo() -> int:
    in_terminal = sys.stdin.isatty() and sys.stdout.isatty()
    kernel = find_kernel(in_terminal)
    if sys.argv[1:] == ["--pane"]:
        return run_pane(kernel)

    say("building the driver and the tools")
    kernels.driver(kernel)
    programs.for_host()
    if not in_terminal:
        announce(kernel)
        return run_unattended(kernel) if RUN else play_tour(kernel)

    # The demo starts its own tmux server, so that it also runs inside the user's tmux.
    os.environ.pop("TMUX", None)
    pane = f"{shlex.quote(str(TOP / 'tests/rig/start'))} demo --pane || read -r _"
    os.execvp("tmux", ["tmux", "-u", "-L", f"mtxorb-demo-{os.getpid()}", "-f", "/dev/null",
                       "new-session", "/bin/sh", "-c", pane,
                       *(word for command in TMUX_COMMANDS for word in (";", *command))])


if __name__ == "__main__":
    main(demo)
