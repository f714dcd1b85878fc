"""The sparse factorisation, for IPOPT (`ma27.cpp`) and for Python (`_ldl.pyx`)."""
