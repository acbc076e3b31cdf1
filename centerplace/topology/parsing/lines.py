"""Large files of short lines, read a block at a time so that the work is done in C and little is held at once."""

from collections.abc import Iterator

_BLOCK = 1 << 16
_LINE_END = "\0"  # a safe marker, as text with a zero byte is refused when it is decoded


def blocks(text: str, start: int = 0) -> Iterator[tuple[int, str]]:
    """Yield runs of whole lines from offset `start` on, each with the number of its first line."""
    line = text.count("\n", 0, start) + 1
    while start < len(text):
        end = text.find("\n", start + _BLOCK) + 1 or len(text)
        block = text[start:end]
        yield line, block
        line += block.count("\n")
        start = end


def even_columns(block: str) -> list[list[str]] | None:
    """Return a block's words by column, or None unless every line has the same number of them."""
    block = block.rstrip()
    words = block.replace("\n", f" {_LINE_END} ").split()
    line_ends = block.count("\n")
    width = words.index(_LINE_END) if line_ends else len(words)
    if len(words) != (line_ends + 1) * (width + 1) - 1 or words[width :: width + 1].count(_LINE_END) != line_ends:
        return None
    return [words[column :: width + 1] for column in range(width)] or None


def numbered_lines(text: str, start: int = 0) -> Iterator[tuple[int, str]]:
    """Yield each line that is not blank, trimmed, with its number."""
    for first, block in blocks(text, start):
        for number, line in enumerate(block.split("\n"), first):
            if line := line.strip():
                yield number, line


def shortened(text: str) -> str:
    """Return `text` in quotes, cut to a length that a message can show."""
    text = " ".join(text[:200].split())
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}..."'
