"""Every numerical threshold of presolve, postsolve and the check, each with its reason.

What depends on the solver is in `profile.py`, and what a method may choose is in `_reduce/policy.py`.
The *magnitude* of a number v is max(1, |v|).
"""

# Round-off. One operation on doubles errs by up to 1.1e-16 of its result.

# Interval arithmetic widens each term of a sum by this share, since it does not round outwards.
OUTWARD_ROUNDING = 1e-15
# A sum *cancels*, and counts as 0, if it is at most this share of its terms' absolute values added up.
# Two numbers are equal if their difference cancels. This allows for a few hundred operations, or for
# coefficients that were printed with 15 digits.
CANCELLATION = 5e-14
# The same after a whole chain of substitutions or interval operations: some ten thousand of them.
ACCUMULATED_ROUND_OFF = 1e-12
# A coefficient this small beside the largest that its row has had keeps too few digits to divide by.
NOISE = 1e-9
# A sum below this share of the term just added has lost a leading digit. Later noise is measured
# against that term.
DIGIT_LOST = 0.5
# A row's constant moves to its bounds only below this size. Beyond it, adding it would round off the units.
MAX_MOVED_CONSTANT = 1e15
# Derivatives at the start are cut to this size, so that their squares and products stay finite.
MAX_SLOPE = 1e100

# Pivots and bounds.

# Beside the largest constant coefficient of its row. Dividing by it loses at most four digits.
MIN_PIVOT = 1e-4
# How much a chain of definitions may multiply a survivor. At 1e12, four of its 16 digits are left.
MAX_GAIN = 1e12
# A solver relaxes each bound by a share of its magnitude. Moving or dropping a bound may let that
# relaxation grow this many times: 1e-6 with IPOPT's default, still far inside the check's tolerance.
MAX_RELAXATION_GROWTH = 100
# Bounds that cross, or a constant row that misses, by this share of their magnitude count as holding.
# It is twice IPOPT's default relaxation, so presolve accepts whatever IPOPT would.
FEASIBILITY = 2e-8
# The bounds of a protected row or variable cannot be mended, so their conflict is examined only if it is
# this many times as large, which is about where a proof begins.
PROTECTED_CONFLICT = 1e4

# Stopping early. A solver tests absolute residuals and gradients, so no reduction may make them tiny.

# Some survivor must show at least this share of an eliminated variable's gradient. IPOPT's default tolerance,
# divided by it, is the check's.
MIN_GRADIENT_SHARE = 1e-4
# IPOPT scales an objective down until no derivative at the start is above this, and all tolerances with it.
# It divides the dual residual likewise where the multipliers are above this.
UNSCALED_SLOPE = 100
# So a substitution or a unit may make the objective only this many times as steep as that, or as it was.
MAX_STEEPENING = 100

# The eliminator's estimates of cost.

# In a row of two variables, a pivot this many times smaller than the other coefficient is *steep*: its
# bounds will probably need a row.
STEEP_PAIR = 10
# The work of a substitution, in matrix entries, at which half of the tie-breaking cost is charged.
HALF_EFFORT = 1000
# A substitution is taken to make at least this share of the possible fill. If even that costs too much,
# counting the fill is not worth its time.
MIN_FILL_SHARE = 0.75
# Fill is counted for a variable in up to this many other rows. Beyond, counting would be quadratic.
MAX_COUNTED_ROWS = 60

# Size and work. The *load* of a model is its Jacobian entries, each counted as 1 plus its nesting depth.

# The load may grow to this multiple of the original's expression edges, plus the free load, which ASL
# reads in about a second.
MAX_LOAD_GROWTH, FREE_LOAD = 10, 5e6
# ASL takes time cubic in a chain of definitions that each add a variable. This bounds a row's
# (nonlinear variables - 1) * (sum of their depths), and is reached at about 60 links.
MAX_TANGLE = 1e5
# ASL takes memory quadratic in a chain of definitions that are each used twice. This bounds its depth.
MAX_SHARED_DEPTH = 500
# One run of a kernel looks at no more than this many entries for each one that the model may have, so that
# it stays linear. Small models get the free visits besides.
MAX_VISITS, FREE_VISITS = 20, 1_000_000
# Rounds stop after this many passes over the original's nodes, plus the free nodes. A round also costs as
# much as this many nodes whatever its size. So a large model gets 60 rounds and a tiny one 1,000.
MAX_PASSES, FREE_NODES, NODES_PER_ROUND = 60, 2e7, 2e4
# After a round that removes less than this share of the variables, the next finds about a tenth as many.
MIN_ROUND_YIELD = 0.15
# How often a round is repeated with more variables protected, to mend a start that it broke. Each try
# protects all the culprits that it can see, so few are needed.
MAX_START_REPAIRS = 8
# How often presolve begins again around a conflict too slight to prove, before it gives up reducing.
MAX_RESTARTS = 4
# A Hessian's plan takes 12 bytes a step, so this many are 3.6 GB.
MAX_HESSIAN_STEPS = 3e8
# A sum of this many terms may be taken as a row of a matrix, if the squares of all such counts reach the
# second figure. Below that, planning the steps takes a few milliseconds.
LONG_SUM, LEAST_CUT_STEPS = 16, 2e5
# What a dense block costs for a slot and for a multiplication in BLAS, in steps with their planning.
BLOCK_SLOT, BLOCK_MULTIPLICATION = 0.25, 0.012
# Counting a Hessian's entries for a report is worth about a second, plus time in proportion to the model.
MAX_COUNTED_HESSIAN_STEPS, STEPS_PER_EDGE = 3e7, 100

# Dependent rows, and bounds through rows.

# A pivot of the search for dependent rows has at least this share of its column's largest entry, as is usual
# in sparse LU.
STABLE_PIVOT = 0.1
# A dropped row inherits the residuals of the others, times its weights. At this weight, IPOPT's default
# tolerance becomes the check's.
MAX_COMBINATION_WEIGHT = 1e4
# A range is narrowed only by more than this share of its width or its bound, or cycles would never end.
MIN_NARROWING = 1e-3
# Presolve gives each search this many looks at every entry, so a large model pays little for a rare fault.
# A diagnosis may take more. Both get the free looks besides, which take a few milliseconds.
REPAIR_PASSES, DIAGNOSIS_PASSES, FREE_LOOKS = 3, 20, 300_000
# A conflict of up to this many bounds is cut down to those that it needs, at one propagation for each.
MAX_FILTERED = 300
# A row pins a variable to a bound if it leaves it this share of its magnitude, which is round-off.
PINNED = 1e-9

# A local conflict is looked for among this many rows, and then among ever more, by this factor.
FIRST_CONFLICT_ROWS, CONFLICT_GROWTH = 4, 3
# Up to this many rows and entries, its linear programs take a fraction of a second.
MAX_CONFLICT_ROWS, MAX_CONFLICT_ENTRIES = 3000, 30_000
# It is none if steps of twice the length would mend more than this share of it.
MAX_LIMIT_SHARE = 0.1

# Overflow.

# Beyond this argument tanh is 1 to the last bit. ASL's derivative overflows at 710.
TANH_SATURATED = 40.0
# Beyond this argument 1 / (1 + exp) is 0 for all purposes, and the cube in its curvature is still finite.
EXP_SATURATED = 200.0
# With a coefficient of this size, a step of ordinary length takes the argument of tanh out of ASL's range.
STEEP_ARGUMENT = 10.0
# That range, halved so that a step beyond a bound's relaxation or the start is covered too.
ASL_TANH_RANGE = 355.0

# Kinks and domains.

# Maxima that are written with `abs` or `if` are read to this depth. Each level costs a pass over the model.
MAX_NESTED_MAXIMA = 16
# The variable that a norm is divided by stays above this, however the solver relaxes its bound. Half of it is
# the error at the apex, so it is no larger than IPOPT's own tolerance.
LEAST_NORM = 1e-8
# An answer is moved onto the rows that stand for roots and logarithms in this many steps. One will do for a
# variable, and a few more where several arguments share theirs.
MAX_DOMAIN_STEPS = 12

# The start.

# A start is moved this far inside a function's domain: enough for slopes of ordinary size.
INSIDE_DOMAIN = 0.1
# The search for a start where all is defined ends after this many rounds, by when it has looked far away.
MAX_DOMAIN_ROUNDS = 40
# Its random moves begin at this share of a variable's magnitude, like IPOPT's push, and grow by this factor.
FIRST_JITTER, JITTER_GROWTH = 0.01, 1.3
# When a row's residual is shared out, a variable without a start has this weight, so it takes it all.
NO_START_WEIGHT = 1e12
# A variable that is in no other row has the reciprocal of this weight: above any that other rows hold,
# and far below one without a start.
MIN_STIFFNESS = 1e-6
# A nonlinear definition may miss its variable's start by this share, as rounded starts do. Beyond it, the
# start was probably chosen on purpose.
MAX_LOST_START = 0.1
# In a model with fewer variables, one start for most of them may still be a choice for each.
MIN_BLANKET = 100
# `auto` rejects a reduction whose start misses the rows by more than factor * (the original's miss) +
# allowance. A row counts as 1 at most, so the allowance lets a handful of rows go wrong.
MISS_FACTOR, MISS_ALLOWANCE = 1.5, 5.0

# Units. They are powers of two, which lose no digits.

# `auto` brings starts down to about this size, which is where IPOPT begins to scale gradients too.
SCALED_START = 100
# Scaling changes the solver's path, which pays only if some variable gets at least this unit.
MIN_USEFUL_UNIT = 8
# Enough to bring 1e9 down to SCALED_START. More would push the gradients of other rows out of scale.
MAX_UNIT = 2.0**24
# With a bound near 0, where the solver's last step is absolute: this unit times 1e-8 still passes the check.
MAX_UNIT_NEAR_ZERO = 2.0**13

# The simulated start.

# Blocks are solved in at most this many groups, since each costs a fixed time in Python.
MAX_BLOCK_GROUPS = 400
# A group that needs more factorisations than this, or a continuation step below this share, is hopeless.
MAX_FACTORISATIONS, MIN_CONTINUATION_STEP = 150, 1e-3
# Near a root, Newton's steps shrink fast. If they do not, a shorter continuation step is the cheaper way.
MAX_NEWTON_STEPS, NEWTON_CONTRACTION = 10, 0.8
# A relative step this short ends Newton's method. The solver will polish the point anyway.
NEWTON_TOLERANCE = 1e-7
# Up to this size, inverting a matrix is quicker than setting up a sparse one.
MAX_INVERTED_SIZE = 30

# The starts of a rescue.

# Bounds up to this many times a start's magnitude apart are taken to say where the answer is.
MAX_SAMPLED_WIDTH = 1e3
# A factorisation counts as its size plus this much, and a unit of that work takes a few microseconds.
WORK_PER_FACTORISATION = 50
# So a sequential initialisation gives up after about a second and a half.
SEQUENTIAL_WORK = 600_000
# It solves each block by itself up to this many, and beyond that several at a time.
MAX_SEQUENTIAL_GROUPS = 1000
# Damped Newton converges within this many steps or crawls, and a step this short has met a singularity.
MAX_DAMPED_STEPS, MIN_DAMPING = 40, 1e-4
# A step must gain this share of what the linearisation promises.
SUFFICIENT_DECREASE = 0.1
# Least squares crosses curved valleys in many short steps. Few blocks that take more than this are solved.
MAX_LEAST_SQUARES_STEPS = 150
# A block is solved when no row, scaled to a gradient of length 1, misses by more than this.
SOLVED_BLOCK = 1e-10
# The damping of such rows begins where a step is mostly Newton's, and ends a little above round-off.
FIRST_DAMPING, LEAST_DAMPING = 1e-2, 1e-14
# It changes by these factors after a step that fails or succeeds. They differ so that it cannot cycle.
DAMPING_RISE, DAMPING_FALL = 6, 5
# Far from a root, a flow that is all but at its bound seldom comes back, so steps keep more of the distance.
CAUTIOUS_TO_THE_BOUNDARY = 0.9
# In tearing, a nonlinear pivot is as bad as a linear one that is this many powers of ten weaker.
NONLINEAR_PIVOT = 4
# Passes round the recycles. They need only bring the block within the reach of Newton's method.
TEAR_SWEEPS = 3

# Postsolve.

# If a definition has no value at the answer, the survivors move inside their bounds by these shares of the
# bounds' magnitudes in turn: not at all, past one rounding, and past a chain of them.
DOMAIN_MARGINS = (0.0, 1e-15, 1e-12)

# Refinement.

# An answer is settled if Newton's next step would move no variable by more than this multiple of the solver's
# `tol`, relative to its magnitude. Round-off allows no less than the first share, and the check no more than
# the second.
SETTLED_PER_TOL, MIN_SETTLED, MAX_SETTLED = 100, 1e-10, 1e-4
# Up to this many variables and rows, a Newton step takes about a millisecond, so it is always tried.
MAX_ALWAYS_REFINED = 200
# A larger one is refined from this figure of the check, which is a tenth of the tolerance.
UNSETTLED_SHARE = 1e-5
# Up to this size, a few dense factorisations take less time than importing SciPy for sparse ones.
MAX_DENSE_SIZE = 800
# Near a double root each step only halves the error, and this many gain 15 digits.
MAX_REFINEMENT_STEPS = 50
# It gives up after this many steps that are no shorter than NEWTON_CONTRACTION times the one before.
MAX_SLOW_STEPS = 6
# A step is halved this often in search of a better point.
MAX_HALVINGS = 12
# No step takes more than this share of a distance to a bound, or of a multiplier, as in IPOPT.
TO_THE_BOUNDARY = 0.99
# A bound without a multiplier gets a barrier of this weight, too small to move anything that is not at it.
LEAST_BARRIER = 1e-16
# Sweeps of scaling a matrix by its largest entries. Each takes the root of their spread.
EQUILIBRATION_SWEEPS = 6
# Added to the diagonal of a singular matrix after that: a hundred times the round-off of its factors.
REGULARISATION = 1e-13

# Proofs of infeasibility. A conflict is a proof only if no solver could close it by its tolerances.

# It must survive moving every bound involved, all at once, by this share of its magnitude: a hundred
# times IPOPT's default relaxation. It must also survive moving any one of them by the check's tolerance.
PROOF_MARGIN = 1e-6
# A row's value is trusted to this share of its terms, which allows for a chain of 100,000 operations.
PROOF_ROUND_OFF = 1e-11
# Only the largest conflicts are tried, since each costs a sparse solve and the largest is the likeliest.
MAX_PROOF_TRIES = 5

# The check. Its figures are relative to the sizes in `_restore/sizes.py`.

# IPOPT's default limit on unscaled constraint violation and complementarity, so its answers to a well-scaled
# model pass.
CHECK_TOLERANCE = 1e-4
# IPOPT's same limits after its "acceptable" exit. An answer that misses a row by more has plainly failed.
ACCEPTABLE_TOLERANCE = 1e-2
# No option loosens the check beyond this. The figures are relative, so at 1 none could fail.
MAX_TOLERANCE = 0.1
# Midway between IPOPT's default `tol` and the check's tolerance. A figure below it needs no second look.
BALANCED = 1e-6
# Integer solvers accept 1e-6 to 1e-5 from a whole number, or from 0 in an ordered set. So a variable this far
# off was not held to it.
INTEGRALITY = 1e-4
# A row is evaluated at variables that are off by this share: a thousand roundings. Only near a pole does that
# reach the tolerance.
ROUNDING_NOISE = 1e-13
# Objectives that differ by less than twice this share of their size belong to one optimum. It is a few times
# the tolerance, since violations within that gain something too.
SAME_LEVEL = 5e-4

# Sizes.

# A point is blurred by moving each variable by this share. It is also what a variable that stands for zero
# may have of its reach, and may change in a row. Its square is the tolerance, so the two agree on x^2 <= 0.
BLUR = 1e-2
# That of the objective's size. At the minimum of (x - 1)^2 the tolerance is then 1e-6, or 100 times `tol`.
OBJECTIVE_BLUR = 0.1
# A row feels a variable that changes it by this share. Ten such are noticed.
FELT_SHARE = 1e-3
# So a chain of rows between a real term and a trace is followed this far. Each round evaluates the model.
MAX_ZERO_ROUNDS = 8
# A start below this is the round-off of an earlier solve, and no size.
LEAST_REACH = 1e-16
# A range below this share of its bounds only fixes the variable. Times the tolerance, that leaves ten times
# IPOPT's relaxation.
NARROWEST_RANGE = 1e-3
# The search for a size that a row feels takes this power of each miss, so it converges on terms of a degree
# below 8. In this many rounds it crosses 1e9.
SIZING_POWER, MAX_SIZING_ROUNDS = 0.25, 12

# Multipliers.

# A bound within this share of its size is active. A solver stops about 5e-5 from one that has no multiplier.
ACTIVE = 1e-4
# The step of the differences that tell how slopes change: far above round-off, and far below the blur.
DIFFERENCE_STEP = 1e-6
# Slopes beyond this multiple of the objective's only cancel each other, as those of dependent rows do.
MAX_PRICE = 100
# A residual of this share of a variable's slopes is a slope that nothing opposes.
UNOPPOSED = 0.1
# Each round of least squares lets go of all bounds whose multipliers have the wrong sign, so few are needed.
MAX_MULTIPLIER_ROUNDS = 4
# At kinks there are no multipliers to begin with, and often far more active pieces than variables. Norms
# that share their apex get as many rounds of reflection.
MAX_SUBGRADIENT_ROUNDS = 40

# The second-order test.

# An equality yields by this much, so that dependent ones have pivots above round-off. A bound holds by the
# second, which outweighs any curvature.
LEAST_YIELDING, PINNING = 1e-14, 1e20
# Negative curvature below this share of a variable's second derivatives is within the solver's `tol`.
LEAST_CURVATURE = 1e-8
# The shift that mends the inertia is found to within this factor. That many inverse iterations then weaken
# every direction without negative curvature thirtyfold.
SHIFT_FACTOR, INVERSE_ITERATIONS = 4, 12
# The check forms a Hessian of this many steps, beside `STEPS_PER_EDGE`. That is a full matrix of order 1,400,
# which takes a second to factorise.
MAX_CHECKED_HESSIAN_STEPS = 1e6
# Beyond, it takes this many products with it. They find curvature down to about -1% of the largest.
KRYLOV_PRODUCTS = 30
# With less curvature than this, a move by the variables' whole size stays within the tolerance.
FLAT = 1e-4
# Flat directions are tried with all signs alike, and with this many mixtures.
FLAT_GUESSES = 2
# A walk's first step, as a share of the variables' sizes, is long enough to show terms of the fourth order.
# It may shrink to round-off, or grow to where a few steps cross any scale.
SHORTEST_PROBE, FIRST_PROBE, LONGEST_PROBE = 1e-12, 1e-2, 10
# It grows by this factor after a gain, and shrinks by its square after a loss.
PROBE_FACTOR = 3
# A variable that grows this many times has lost all digits of its old value, and takes some 20 steps for it.
ENDLESS, MAX_PROBES = 1e15, 50
# An objective fades if it gains in this many steps. With fewer, it may have reached a level.
FADING_STEPS = 3
# A variable with less than this share of a step stays, or its error would end the walk as the steps grow.
NEGLIGIBLE_MOVE = 1e-3
# A step has failed if the return to the rows leaves less than this share of it.
LEAST_PROGRESS = 0.1
# Near the rows, Newton's method reaches round-off within this many steps.
MAX_CORRECTIONS = 8
