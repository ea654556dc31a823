"""The three ways in which a call ends without an answer."""


class InputError(ValueError):
    """Bad input. The message names the place and the mend."""


class InternalError(RuntimeError):
    """Our own fault, such as a proof that our checker rejects."""


class Undecided(Exception):
    """A limit was reached. It becomes the status "unknown", never "none"."""


def brief(value: object) -> str:
    """Quote a user's value for an error message, at a length that fits a line."""
    try:
        text = repr(value)
    except (ValueError, RecursionError):  # too many digits, or too deep, to spell
        return f"a huge {type(value).__name__}"
    return text if len(text) <= 50 else text[:47] + "..."
