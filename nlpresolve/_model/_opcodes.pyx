"""Gives Python the codes that `_opcodes.pxd` lists."""
