"""Parley's own formats, and the flat tables that the workbook, reader and editor share."""
