"""What it would take to agree. Every piece of advice carries an award that proves it."""
