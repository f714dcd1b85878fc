"""The factorisation, through the four calls that IPOPT makes."""
