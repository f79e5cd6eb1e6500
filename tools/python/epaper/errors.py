# SPDX-License-Identifier: MIT
"""What the package raises."""


class Error(Exception):
    """Something failed, and the message names the cause."""


class UsageError(Error, ValueError):
    """A wrong call, such as an unknown option or a value out of range."""


class Timeout(Error, TimeoutError):
    """The picture is not on the glass yet. The driver carries on with it."""


class Unsupported(Error, AttributeError):
    """A program under epaper.run used a part of its vendor's library that is lacking."""
