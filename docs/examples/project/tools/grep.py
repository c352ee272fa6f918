def contains(text: str, pattern: str) -> bool:
    return pattern in text
