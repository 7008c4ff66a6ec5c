"""Sample buildings, and the scripts that draw them."""
