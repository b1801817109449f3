import logging
import re


class HideTokens(logging.Filter):
    """An invitation's address is its secret, and Django logs the address of a failed request."""

    def filter(self, record: logging.LogRecord) -> bool:
        record.msg, record.args = re.sub(r"/join/[\w-]+", "/join/…", record.getMessage()), None
        return True
