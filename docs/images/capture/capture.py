"""Runs a command in a pseudo-terminal, types at it, and saves its screen as a PNG.

    capture.py OUT.png COLUMNSxROWS [STEP ...] -- COMMAND...

A step is keys to type, with Python's escapes, or `wait:TEXT` for a text to appear.
"""

import os
import pty
import select
import subprocess
import sys
import termios
import time

import pyte
from PIL import Image, ImageDraw, ImageFont

WIDTH, HEIGHT, MARGIN = 12, 24, 16
GROUND, INK = "#1b1d23", "#d7dae0"
NAMED = {"brown": "#c9a227", "blue": "#5c8fe6", "green": "#4cb860", "red": "#e0605a"}
PATIENCE = 120
# The column and the row of each dot of a Braille pattern, from its lowest bit.
BRAILLE_DOTS = [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)]


class Terminal:
    """A command on an emulated screen."""

    def __init__(self, command: list[str], columns: int, rows: int) -> None:
        self.screen = pyte.Screen(columns, rows)
        self.stream = pyte.ByteStream(self.screen)
        self.line, other_end = pty.openpty()
        termios.tcsetwinsize(self.line, (rows, columns))
        settings = {
            "TERM": "xterm-256color",
            "COLORTERM": "truecolor",
            "LC_ALL": "C.UTF-8",
        }
        self.process = subprocess.Popen(
            command,
            stdin=other_end,
            stdout=other_end,
            stderr=other_end,
            env=os.environ | settings | {"NO_COLOR": ""},
            start_new_session=True,
        )
        os.close(other_end)

    def read(self, seconds: float) -> None:
        end = time.monotonic() + seconds
        while select.select([self.line], [], [], max(0, end - time.monotonic()))[0]:
            self.stream.feed(os.read(self.line, 1 << 16))

    def step(self, step: str) -> None:
        if not step.startswith("wait:"):
            os.write(
                self.line, step.encode().decode("unicode_escape").encode("latin-1")
            )
            self.read(0.5)
            return
        end = time.monotonic() + PATIENCE
        while step.removeprefix("wait:") not in "\n".join(self.screen.display):
            if time.monotonic() > end:
                sys.exit(f"{step} in vain:\n" + "\n".join(self.screen.display))
            self.read(0.2)

    def close(self) -> None:
        os.close(self.line)
        self.process.wait()


def colour(name: str, default: str) -> str:
    if name == "default":
        return default
    is_hex = all(digit in "0123456789abcdef" for digit in name)
    return f"#{name}" if is_hex else NAMED.get(name, name)


def draw_braille(tile: Image.Image, pattern: str, ink: str) -> None:
    """Draws the dots of a Braille pattern, which the font lacks."""
    for bit, (column, row) in enumerate(BRAILLE_DOTS):
        if ord(pattern) >> bit & 1:
            centre = ((column + 0.5) * WIDTH / 2, (row + 0.5) * HEIGHT / 4)
            ImageDraw.Draw(tile).circle(centre, 1.5, ink)


def picture(screen: pyte.Screen) -> Image.Image:
    regular, bold = (
        ImageFont.truetype(f"DejaVuSansMono{cut}.ttf", 20) for cut in ("", "-Bold")
    )
    size = (screen.columns * WIDTH + 2 * MARGIN, screen.lines * HEIGHT + 2 * MARGIN)
    image = Image.new("RGB", size, GROUND)
    for row in range(screen.lines):
        for column in range(screen.columns):
            cell = screen.buffer[row][column]
            ink, ground = colour(cell.fg, INK), colour(cell.bg, GROUND)
            if cell.reverse:
                ink, ground = ground, ink
            tile = Image.new("RGB", (WIDTH, HEIGHT), ground)
            font = bold if cell.bold and cell.data < "\u2500" else regular
            if "\u2800" <= cell.data <= "\u28ff":
                draw_braille(tile, cell.data, ink)
            else:
                ImageDraw.Draw(tile).text((0, 0), cell.data, ink, font)
            image.paste(tile, (MARGIN + column * WIDTH, MARGIN + row * HEIGHT))
    return image


def main() -> None:
    split = sys.argv.index("--")
    out, size, *steps = sys.argv[1:split]
    columns, rows = map(int, size.split("x"))
    terminal = Terminal(sys.argv[split + 1 :], columns, rows)
    try:
        for step in steps:
            terminal.step(step)
        picture(terminal.screen).save(out, optimize=True)
    finally:
        terminal.close()


if __name__ == "__main__":
    main()
