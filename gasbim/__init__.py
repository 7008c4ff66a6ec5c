"""gasbim sizes the gas pipes of a drawing."""
