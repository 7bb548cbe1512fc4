/* Runs one experiment with CVODES: analytic Jacobian, analytic sensitivity equations under error control.
 * model.h is generated, and holds the model and the experiment.
 *
 * Usage: driver staggered|simultaneous bdf|adams RTOL tight|sized SECONDS
 * Prints the quickest run's seconds, without set-up, and then the outputs and their sensitivities. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <cvodes/cvodes.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_dense.h>
#include <sunnonlinsol/sunnonlinsol_fixedpoint.h>

#include "model.h"

#define REQUIRE(call)                                                                                                  \
    if ((call) < 0)                                                                                                    \
    exit(3)

static double sampled[SAMPLES][OUTPUTS];
static double sampled_sensitivities[SAMPLES][OUTPUTS][PARAMETERS];

static int rates_callback(double t, N_Vector x, N_Vector dx, void *unused) {
    rates(t, NV_DATA_S(x), NV_DATA_S(dx));
    return 0;
}

static int jacobian_callback(double t, N_Vector x, N_Vector dx, SUNMatrix matrix, void *unused, N_Vector a, N_Vector b,
                             N_Vector c) {
    jacobian(t, NV_DATA_S(x), SM_DATA_D(matrix));
    return 0;
}

static void unpack(N_Vector *vectors, double **columns) {
    for (int p = 0; p < PARAMETERS; p++)
        columns[p] = NV_DATA_S(vectors[p]);
}

static int sensitivity_callback(int count, double t, N_Vector x, N_Vector dx, N_Vector *s, N_Vector *ds, void *unused,
                                N_Vector a, N_Vector b) {
    double *from[PARAMETERS], *to[PARAMETERS];
    unpack(s, from);
    unpack(ds, to);
    rate_sensitivities(t, NV_DATA_S(x), from, to);
    return 0;
}

static void record(int sample, N_Vector x, N_Vector *s) {
    double columns[PARAMETERS][OUTPUTS], *from[PARAMETERS], *to[PARAMETERS];
    unpack(s, from);
    for (int p = 0; p < PARAMETERS; p++)
        to[p] = columns[p];
    outputs(times[sample], NV_DATA_S(x), sampled[sample]);
    output_sensitivities(times[sample], NV_DATA_S(x), from, to);
    for (int y = 0; y < OUTPUTS; y++)
        for (int p = 0; p < PARAMETERS; p++)
            sampled_sensitivities[sample][y][p] = columns[p][y];
}

static void start(N_Vector x, N_Vector *s) {
    for (int i = 0; i < STATES; i++) {
        NV_Ith_S(x, i) = first_states[i];
        for (int p = 0; p < PARAMETERS; p++)
            NV_Ith_S(s[p], i) = first_sensitivities[i * PARAMETERS + p];
    }
}

static void advance(void *solver, double to, N_Vector x, N_Vector *s) {
    double reached;
    REQUIRE(CVode(solver, to, x, &reached, CV_NORMAL));
    REQUIRE(CVodeGetSens(solver, &reached, s));
}

/* A segment is a stretch with constant inputs. The last one only gives the inputs for the last sample. */
static void run(void *solver, int corrector, N_Vector x, N_Vector *s) {
    int sample = 0;
    start(x, s);
    for (int segment = 0; segment < SEGMENTS; segment++) {
        hoist(segment);
        if (sample < SAMPLES && times[sample] == segment_starts[segment])
            record(sample++, x, s);
        if (segment == SEGMENTS - 1)
            break;
        double stop = segment_starts[segment + 1];
        REQUIRE(CVodeReInit(solver, segment_starts[segment], x));
        REQUIRE(CVodeSensReInit(solver, corrector, s));
        REQUIRE(CVodeSetStopTime(solver, stop));
        for (; times[sample] < stop; sample++) {
            advance(solver, times[sample], x, s);
            record(sample, x, s);
        }
        advance(solver, stop, x, s);
    }
}

/* tight: Estimable's own ratio of atol to rtol. sized: atol in proportion to each state's largest value. */
static void set_tolerances(void *solver, double rtol, int sized, N_Vector x) {
    N_Vector atol = N_VClone(x), *sensitivity_atol = N_VCloneVectorArray(PARAMETERS, x);
    for (int i = 0; i < STATES; i++)
        NV_Ith_S(atol, i) = sized ? 0.1 * rtol * peaks[i] : 1e-6 * rtol * sizes[i];
    for (int p = 0; p < PARAMETERS; p++)
        N_VScale(1 / scales[p], atol, sensitivity_atol[p]);
    REQUIRE(CVodeSVtolerances(solver, rtol, atol));
    REQUIRE(CVodeSensSVtolerances(solver, rtol, sensitivity_atol));
    REQUIRE(CVodeSetSensErrCon(solver, SUNTRUE));
}

/* Adams goes with fixed-point iteration, as is usual for a model that is not stiff. */
static void set_iteration(void *solver, int adams, int corrector, N_Vector x, SUNContext context) {
    if (!adams) {
        SUNMatrix matrix = SUNDenseMatrix(STATES, STATES, context);
        REQUIRE(CVodeSetLinearSolver(solver, SUNLinSol_Dense(x, matrix, context), matrix));
        REQUIRE(CVodeSetJacFn(solver, jacobian_callback));
    } else if (corrector == CV_STAGGERED) {
        REQUIRE(CVodeSetNonlinearSolver(solver, SUNNonlinSol_FixedPoint(x, 0, context)));
        REQUIRE(CVodeSetNonlinearSolverSensStg(solver, SUNNonlinSol_FixedPointSens(PARAMETERS, x, 0, context)));
    } else {
        REQUIRE(CVodeSetNonlinearSolverSensSim(solver, SUNNonlinSol_FixedPointSens(PARAMETERS + 1, x, 0, context)));
    }
}

static double now(void) {
    struct timespec clock;
    clock_gettime(CLOCK_MONOTONIC, &clock);
    return clock.tv_sec + 1e-9 * clock.tv_nsec;
}

int main(int count, char **arguments) {
    if (count != 6)
        return 2;
    int corrector = strcmp(arguments[1], "staggered") == 0 ? CV_STAGGERED : CV_SIMULTANEOUS;
    int adams = strcmp(arguments[2], "adams") == 0;

    SUNContext context;
    REQUIRE(SUNContext_Create(NULL, &context));
    N_Vector x = N_VNew_Serial(STATES, context), *s = N_VCloneVectorArray(PARAMETERS, x);
    start(x, s);
    void *solver = CVodeCreate(adams ? CV_ADAMS : CV_BDF, context);
    REQUIRE(CVodeSetErrFile(solver, NULL));
    REQUIRE(CVodeInit(solver, rates_callback, segment_starts[0], x));
    REQUIRE(CVodeSensInit(solver, PARAMETERS, corrector, sensitivity_callback, s));
    REQUIRE(CVodeSetMaxNumSteps(solver, 100000));
    set_tolerances(solver, atof(arguments[3]), strcmp(arguments[4], "sized") == 0, x);
    set_iteration(solver, adams, corrector, x, context);

    double quickest = INFINITY, until = now() + atof(arguments[5]);
    do {
        double began = now();
        run(solver, corrector, x, s);
        quickest = fmin(quickest, now() - began);
    } while (now() < until);

    printf("%.17g\n", quickest);
    for (int sample = 0; sample < SAMPLES; sample++)
        for (int y = 0; y < OUTPUTS; y++)
            printf("%.17g\n", sampled[sample][y]);
    for (int sample = 0; sample < SAMPLES; sample++)
        for (int y = 0; y < OUTPUTS; y++)
            for (int p = 0; p < PARAMETERS; p++)
                printf("%.17g\n", sampled_sensitivities[sample][y][p]);
    return 0;
}
