"""The officer's screen. It computes nothing of its own: it edits a condition and shows its Result.

To add a tab, subclass `tabs.tab.Tab` (or `Sheet`, for a table) and list it in `main.TABS`.
To add a key or a palette command, list a `Command` in `commands.COMMANDS`.
A mode, in `modes/`, is a screen of its own tabs over the main one.
To add a help page, put a Markdown file in `help/` and name it in a tab's `help_page`.
A picture is a function of a Result and a size, in `pictures/`; `widgets.drawing.Picture` shows it.
"""
