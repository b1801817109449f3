"""What leaves the database: signed records, backups and deletion."""
