"""What leaves the database: signed records, paperwork, backups and deletion."""
