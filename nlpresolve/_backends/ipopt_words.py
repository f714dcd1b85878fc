"""What the ipopt program says for each result code. Some clients read these words, and not the code."""

# Return statuses of IPOPT's library, which are not result codes.
INVALID_OPTION = -12  # a library that cannot be loaded counts as one
NEVER_STARTED = (-10, -11, INVALID_OPTION)  # the others are for too few degrees of freedom and a bad model

IPOPT_WORDS = {
    0: "Optimal Solution Found",
    1: "Solved To Acceptable Level.",
    2: "Found feasible point for square problem.",
    200: "Converged to a locally infeasible point. Problem may be infeasible.",
    300: "Iterates diverging; problem might be unbounded.",
    400: "Maximum Number of Iterations Exceeded.",
    401: "Maximum CPU Time Exceeded.",
    402: "Maximum Wallclock Time Exceeded.",
    403: "User requested stop.",
    500: "Search Direction becomes Too Small.",
    501: "Restoration Phase Failed.",
    502: "Error in step computation.",
    550: "Invalid number in NLP function or derivative detected.",
    599: "Unknown Error",
}
