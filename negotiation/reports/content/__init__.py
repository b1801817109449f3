"""What the report and the workbook say, as blocks that a writer sets."""
