"""From a Design to lines, symbols and placed labels, free of any file format."""
