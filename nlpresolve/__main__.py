from ._cli.entry import nlpresolve

if __name__ == "__main__":
    nlpresolve()
