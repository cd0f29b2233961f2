"""Authority control: headings, their links, and changing them everywhere."""
