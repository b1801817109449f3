"""The form that vendors are sent. `layout` fixes it, `writing` makes it, `returned` reads it."""
