"""What exists only for earlier releases. Nothing imports it but the hook that each part names."""
