"""Python's own count leaves out matches that overlap. Check it with --no-overlap."""


def count(text: str, pattern: str) -> int:
    return text.count(pattern)
