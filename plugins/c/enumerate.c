/* A plugin in C: it tries every point of a small prime field, which adds the equations x^p = x to the system.
 *
 *     cc -shared -fPIC -I ../registry/include enumerate.c -o libenumerate.so
 */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "zeroset_plugin.h"

enum { MOST_VARIABLES = 24, MOST_POINTS = 1 << 24 };

static void say(const zeroset_host *host, const char *text) { host->reply(host->data, text, strlen(text)); }

static int32_t fail(const zeroset_host *host, int32_t status, const char *message) {
    say(host, message);
    return status;
}

static int vanishes(const zeroset_polynomial *f, const uint64_t *point, uint64_t p) {
    uint64_t sum = 0;
    for (const zeroset_term *term = f->terms; term != f->terms + f->term_count; term++) {
        uint64_t value = strtoull(term->coefficient, NULL, 10) % p;
        for (size_t k = 0; k < term->power_count; k++) {
            uint64_t base = point[term->powers[k].variable];
            for (uint32_t exponent = term->powers[k].exponent; exponent; exponent /= 2, base = base * base % p)
                if (exponent % 2) value = value * base % p;
        }
        sum = (sum + value) % p;
    }
    return sum == 0;
}

static int is_solution(const zeroset_problem *problem, const uint64_t *point, uint64_t p) {
    for (size_t k = 0; k < problem->equation_count; k++)
        if (!vanishes(&problem->equations[k], point, p)) return 0;
    for (size_t k = 0; k < problem->inequation_count; k++)
        if (vanishes(&problem->inequations[k], point, p)) return 0;
    return 1;
}

static int32_t solve(const zeroset_problem *problem, const zeroset_host *host) {
    if (problem->text) return fail(host, ZEROSET_INVALID, "enumerate reads no text");
    uint64_t p = problem->characteristic ? strtoull(problem->characteristic, NULL, 10) : 0, total = 1;
    size_t n = problem->variable_count;
    if (p < 2) return fail(host, ZEROSET_INVALID, "enumerate needs a prime characteristic");
    for (size_t k = 0; k < n; k++)
        if (p > MOST_POINTS || (total *= p) > MOST_POINTS)
            return fail(host, ZEROSET_LIMIT, "enumerate tries at most 2^24 points");

    /* The reply is a message if the call is cancelled, so it starts only at the end. */
    unsigned char *found = calloc(total, 1);
    if (!found) return fail(host, ZEROSET_FAILED, "out of memory");
    uint64_t point[MOST_VARIABLES];
    for (uint64_t index = 0; index < total; index++) {
        if (index % 4096 == 0 && host->progress) host->progress(host->data, "points", index, total);
        if (index % 4096 == 0 && host->proceed && !host->proceed(host->data)) {
            free(found);
            return fail(host, ZEROSET_CANCELLED, "cancelled");
        }
        for (uint64_t k = n, rest = index; k-- > 0; rest /= p) point[k] = rest % p;
        found[index] = (unsigned char)is_solution(problem, point, p);
    }

    /* Without a "count", the answer claims nothing about extension fields. */
    say(host, "{\"guarantee\": \"proved\", \"points\": [");
    const char *separator = "";
    for (uint64_t index = 0; index < total; index++) {
        if (!found[index]) continue;
        say(host, separator);
        say(host, "{\"coordinates\": [");
        for (uint64_t weight = total / p; weight > 0; weight /= p) {
            char number[32];
            snprintf(number, sizeof number, "\"%" PRIu64 "\"%s", index / weight % p, weight > 1 ? ", " : "");
            say(host, number);
        }
        say(host, "], \"multiplicity\": 1}");
        separator = ", ";
    }
    say(host, "]}");
    free(found);
    return ZEROSET_OK;
}

static const zeroset_solver enumerate = {
    .size = sizeof enumerate,
    .name = "enumerate",
    .solve = solve,
    .summary = "Tries every point of a small prime field: with x^p = x, each is simple",
    .guarantee = ZEROSET_PROVED,
    .domains = ZEROSET_PRIME_FIELD,
    .max_variables = MOST_VARIABLES,
};

static const zeroset_solver *const solvers[] = {&enumerate};

static const zeroset_plugin plugin = {
    .size = sizeof plugin, .abi_version = ZEROSET_ABI_VERSION, .solvers = solvers, .solver_count = 1};

const zeroset_plugin *zeroset_plugin_entry(void) { return &plugin; }
