"""The one error that bad input raises."""


class InputError(ValueError):
    """A file, setting or command that cannot work.

    It is a `ValueError` whose message is plain text that can be shown to a user.

    Examples
    --------
    >>> import hippoviz
    >>> hippoviz.generate("caves", size=2)
    Traceback (most recent call last):
    hippoviz.errors.InputError: Cave size (size) must be a whole number from 3 to 100, not 2.
    """
