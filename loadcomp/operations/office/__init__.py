"""The shore office: many files at once, and messages from ships."""
