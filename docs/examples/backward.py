def search_backward(text: str, pattern: str) -> int:
    return text.rfind(pattern)
