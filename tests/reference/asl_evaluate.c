/* Usage: asl_evaluate MODEL.nl IN OUT
 *
 * IN holds the point and then the row weights. OUT gets the first objective, the rows, the gradient,
 * the dense Jacobian and the dense Hessian of the Lagrangian. Both are raw doubles.
 * The reader, its flags and the sparse Hessian calls are those of IPOPT's AMPL interface.
 */
#include "asl_pfgh.h"

static real *zeros(size_t count) { return calloc(count + 1, sizeof(real)); }

static int fail(const char *message) {
    fprintf(stderr, "%s\n", message);
    return 1;
}

int main(int argc, char **argv) {
    if (argc != 4) return fail("usage: asl_evaluate MODEL.nl IN OUT");
    ASL_pfgh *asl = (ASL_pfgh *)ASL_alloc(ASL_read_pfgh);
    FILE *model = jac0dim(argv[1], (fint)strlen(argv[1]));
    if (pfgh_read(model, ASL_return_read_err | ASL_findgroups)) return fail("ASL cannot read the model");

    size_t n = n_var, m = n_con;
    real *x = zeros(n + m + 1), *row_weights = x + n;
    FILE *in = fopen(argv[2], "rb");
    if (!in || fread(x, sizeof(real), n + m + 1, in) != n + m) return fail("wrong number of values");

    size_t size = 1 + m + n + m * n + n * n;
    real *objective = zeros(size), *rows = objective + 1, *gradient = rows + m;
    real *jacobian = gradient + n, *hessian = jacobian + m * n;

    hesset(1, 0, n_obj > 0, 0, nlc);
    real *upper_triangle = zeros(sphsetup(-1, n_obj > 0, m > 0, 1));
    real *entries = zeros(nzc), *objective_weights = zeros(n_obj);
    objective_weights[0] = 1;

    fint error = 0;
    xknowne(x, &error);
    if (!error && n_obj) *objective = objval(0, x, &error);
    if (!error && m) conval(x, rows, &error);
    if (!error && n_obj) objgrd(0, x, gradient, &error);
    if (!error && m) jacval(x, entries, &error);
    if (error) return fail("ASL cannot evaluate the model at this point");
    for (size_t row = 0; row < m; row++)
        for (cgrad *entry = Cgrad[row]; entry; entry = entry->next)
            jacobian[row * n + entry->varno] = entries[entry->goff];

    sphes(upper_triangle, -1, n_obj ? objective_weights : NULL, m ? row_weights : NULL);
    for (size_t col = 0; col < n; col++)
        for (fint k = sputinfo->hcolstarts[col]; k < sputinfo->hcolstarts[col + 1]; k++) {
            size_t row = sputinfo->hrownos[k];
            hessian[row * n + col] = hessian[col * n + row] = upper_triangle[k];
        }

    FILE *out = fopen(argv[3], "wb");
    if (!out || fwrite(objective, sizeof(real), size, out) != size) return fail("cannot write the result");
    return fclose(out) != 0;
}
