class Error(Exception):
    """Any failure of imghuff's. Those of the file system are OSError."""


class DamagedError(Error):
    """The data is damaged, cut short, or no .hfi file."""


class UnsupportedError(Error):
    """The file is valid, but needs a newer imghuff or is not one array."""


class LimitError(Error):
    """A page is over max_pixels, or beyond another stated limit."""
