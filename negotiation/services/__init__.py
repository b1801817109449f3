"""The only code that changes state: lock, check, write and log, in one transaction."""
