/* A library of imported functions for the tests, built against ASL's own header.
 *
 * LIBRARY_LOG names a file that gets a line for each call of `apply`, and for each farewell.
 * LIBRARY_FAULT="crash 3" (or hang, exit) strikes at that call, or while loading for 0. It spares ASL
 * solvers, and strikes only once: it leaves the file `struck`, with its process number.
 */
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

static const char *setting(const char *name) { return getenv(name); } /* before the header redefines it */

#include "funcadd.h"

#define HESSIAN(i, j) al->hes[(i) + (j) * ((j) + 1) / 2]

static void note(AmplExports *ae, const char *what, real x) {
    FILE *log = setting("LIBRARY_LOG") ? fopen(setting("LIBRARY_LOG"), "a") : NULL;
    if (!log) return;
    fprintf(log, "%d %s %.17g\n", getpid(), what, x);
    fclose(log);
}

static void perhaps_fail(AmplExports *ae) {
    static int calls;
    const char *fault = setting("LIBRARY_FAULT");
    FILE *mark;
    if (!fault || ae->asl || calls++ != atoi(strchr(fault, ' ')) || !(mark = fopen("struck", "wx"))) return;
    fprintf(mark, "%d", getpid());
    fclose(mark);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    if (*fault == 'c') raise(SIGSEGV);
    if (*fault == 'e') exit(7);
    for (;;) pause();
}

static real product_without(arglist *al, int i, int j) {
    real total = 1;
    for (int k = 0; k < al->nr; k++) total *= k == i || k == j ? 1 : al->ra[k];
    return total;
}

/* Of any number of reals, among which strings may stand. Derivatives that nobody may use are NaN. */
static real product(arglist *al) {
    perhaps_fail(al->AE);
    for (int j = 0; al->derivs && j < al->nr; j++) {
        int is_unused = al->dig && al->dig[j];
        al->derivs[j] = is_unused ? NAN : product_without(al, j, j);
        for (int i = 0; al->hes && i < j; i++)
            HESSIAN(i, j) = is_unused || (al->dig && al->dig[i]) ? NAN : product_without(al, i, j);
    }
    return product_without(al, -1, -1);
}

static real complain(arglist *al, const char *order, const char *name, real x) {
    AmplExports *ae = al->AE;
    snprintf(al->Errmsg = TempMem(al->TMI, 80), 80, "%s%s cannot take %g", order, name, x);
    return 0;
}

/* apply(name, a) or apply(name, a, b). */
static real apply(arglist *al) {
    const char *name = al->sa[-(al->at[0] + 1)];
    real a = al->ra[al->at[1]], b = al->ra[al->nr - 1], value, d[2] = {0}, h[3] = {0};
    perhaps_fail(al->AE);
    note(al->AE, name, a);
    if (!strcmp(name, "sin")) {
        value = sin(a), d[0] = cos(a), h[0] = -value;
    } else if (!strcmp(name, "exp")) {
        value = d[0] = h[0] = exp(a);
    } else if (!strcmp(name, "log")) {
        if (a <= 0) return complain(al, "", name, a);
        value = log(a), d[0] = 1 / a, h[0] = -1 / (a * a);
    } else if (!strcmp(name, "power")) {
        if (a < 0) return complain(al, "", name, a);
        if (a == 0 && al->derivs && b < 2) return complain(al, b < 1 ? "'" : "\"", name, a);
        value = pow(a, b), d[0] = b * pow(a, b - 1), d[1] = value * log(a);
        h[0] = b * (b - 1) * pow(a, b - 2), h[1] = pow(a, b - 1) * (1 + b * log(a)), h[2] = d[1] * log(a);
    } else {
        return complain(al, "", name, a);
    }
    if (al->derivs) memcpy(al->derivs, d, al->nr * sizeof(real));
    if (al->hes) memcpy(al->hes, h, al->nr * (al->nr + 1) / 2 * sizeof(real));
    return value;
}

static real stored(arglist *al) { return *(real *)al->funcinfo; }

/* A number that tells how the call was laid out. */
static real layout(arglist *al) {
    real code = al->n + 0.5 * !al->dig + 0.25 * !al->derivs + 0.125 * !al->hes;
    for (int k = 0; k < al->n; k++) {
        int at = al->at[k];
        real item = at < 0 ? (real)strlen(al->sa[-at - 1]) : al->ra[at] + 7 * (al->dig && al->dig[at]);
        code = 3 * code + at + item;
    }
    return code;
}

static unsigned long seed;
static void take_seed(void *place, unsigned long value) { *(unsigned long *)place = value; }

static int compare(const void *a, const void *b, void *sign) {
    return *(int *)sign * (*(int *)a - *(int *)b);
}

static void print_list(AmplExports *ae, FILE *file, char *text, const char *format, ...) {
    va_list list;
    for (int way = 0; way < 3; way++) {
        va_start(list, format);
        if (way == 0) vfprintf(file, format, list);
        if (way == 1) vsprintf(text, format, list);
        if (way == 2) vsnprintf(text + strlen(text), 2, format, list);
        va_end(list);
    }
}

/* 0 if every service works, or else the line of the first that does not. */
static real services(arglist *al) {
#define REQUIRE(condition) if (!(condition)) return __LINE__
#define IS_THE_USUAL(member, usual) REQUIRE((void *)ae->member == (void *)usual)
    AmplExports *ae = al->AE;
    int items[] = {2, 3, 1}, sign = -1, number = 0;
    char text[300], *name;
    FILE *file = ae->Tmpfile();
    qsortv(items, 3, sizeof(int), compare, &sign);
    REQUIRE(items[0] == 3 && items[1] == 2 && items[2] == 1);
    REQUIRE(sprintf(text, "%d.5", 4) == 3 && strtod(text, NULL) == 4.5);
    print_list(ae, file, text, "%d", 42);
    ae->Rewind(file);
    REQUIRE(!strcmp(text, "424") && ae->Fscanf(file, "%d", &number) == 1 && number == 42);
    REQUIRE(!ae->Fclose(file));
    REQUIRE(ae->Sscanf("17", "%d", &number) == 1 && number == 17);
    REQUIRE((name = ae->Tempnam(NULL, "test")) && !remove(name) && ae->Tmpnam(text) == text && !remove(text));
    REQUIRE(seed == 1 && !ae->Crypto("key", 8) && ae->ASLdate >= 20020501);
    REQUIRE(!strcmp(getenv("GREETING"), "hello"));
    REQUIRE(printf("printed by the library\n") == 23 && !fflush(stdout));
    IS_THE_USUAL(StdIn, stdin); IS_THE_USUAL(StdOut, stdout); IS_THE_USUAL(StdErr, stderr);
    IS_THE_USUAL(Clearerr, clearerr); IS_THE_USUAL(Fdopen, fdopen); IS_THE_USUAL(Feof, feof);
    IS_THE_USUAL(Ferror, ferror); IS_THE_USUAL(Fgetc, fgetc); IS_THE_USUAL(Fgets, fgets);
    IS_THE_USUAL(Fileno, fileno); IS_THE_USUAL(Fopen, fopen); IS_THE_USUAL(Fputc, fputc);
    IS_THE_USUAL(Fputs, fputs); IS_THE_USUAL(Fread, fread);
    IS_THE_USUAL(Fseek, fseek); IS_THE_USUAL(Ftell, ftell); IS_THE_USUAL(Fwrite, fwrite);
    IS_THE_USUAL(Pclose, pclose); IS_THE_USUAL(Popen, popen); IS_THE_USUAL(Setbuf, setbuf);
    IS_THE_USUAL(Setvbuf, setvbuf); IS_THE_USUAL(Ungetc, ungetc);
    return 0;
}

static void on_reset(void *ae) { note(ae, "reset", 0); }
static void on_leaving(void *ae) { note(ae, "exit", 0); }

void funcadd(AmplExports *ae) {
    static real number = STORED;
    perhaps_fail(ae);
    addfunc("product", product, FUNCADD_STRING_ARGS, -1, NULL);
    addfunc("apply", apply, FUNCADD_STRING_ARGS, -3, NULL);
    addfunc("stored", stored, FUNCADD_REAL_VALUED, 0, &number);
    addfunc("layout", layout, FUNCADD_STRING_ARGS, -1, NULL);
    addfunc("services", services, FUNCADD_REAL_VALUED, 1, NULL);
    addfunc("random", stored, FUNCADD_RANDOM_VALUED, 0, &number);
    if (!setting("GREETING") && !setting("LIBRARY_LOG")) return; /* POUNCE lacks some of these */
    addrandinit(take_seed, &seed);
    add_table_handler(NULL, NULL, "nothing", 0, NULL);
    at_exit(on_leaving, ae);
    at_reset(on_reset, ae);
}
