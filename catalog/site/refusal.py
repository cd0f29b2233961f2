class Refusal(Exception):
    """A command cannot go on. The text is one line for the user, in the user's language."""
