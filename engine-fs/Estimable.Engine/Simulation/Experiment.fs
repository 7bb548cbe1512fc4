namespace Estimable.Engine.Simulation

/// The solver's accuracy and budget.
type internal Tolerances =
    {
        Relative: float
        /// Relative to a state's nominal size, or to its start value where that is below 1.
        Absolute: float
        /// The most steps between one sample or input change and the next.
        MaxSteps: int
    }

/// One column of the sensitivities: the derivative with respect to a parameter, a constant, a state's start
/// value, or a lasting offset on an input.
[<Struct>]
type internal Direction =
    {
        Quantity: int
        /// The usual size of a change, for error control only: results are never scaled.
        Scale: float
    }

/// What an experiment puts in the place of a quantity's value.
[<RequireQualifiedAccess>]
type internal Source =
    /// This number whatever the estimate, so the sensitivity to the quantity is zero.
    | Fixed of fixedValue: float
    /// This number, with the sensitivity to the quantity taken there.
    | Moved of movedValue: float
    /// The value of another quantity, which gets the sensitivity.
    | SameAs of other: int

type internal Assignment = { Target: int; Source: Source }

/// An input holds each value from its time until the next. Before the first it has its entry in `values`.
type internal Schedule = { Input: int; Changes: float[]; Levels: float[] }

[<RequireQualifiedAccess>]
type internal Start =
    /// The states' start values.
    | Given
    /// The steady state at the first inputs, stable or not.
    | Steady
    /// Where the model comes to rest under other assignments. States that the experiment itself sets start afresh.
    | Settled of before: Assignment[]

type internal Experiment =
    {
        StartTime: float
        /// Sample times, never falling and none before the start. They may repeat; infinity means "once at rest".
        Times: float[]
        Set: Assignment[]
        Inputs: Schedule[]
        Start: Start
    }

[<RequireQualifiedAccess>]
type internal Cause =
    | NotFinite = 0
    | StepCollapsed = 1
    | BudgetSpent = 2
    | Chattering = 3
    | NoSteadyState = 4

/// Why a simulation stopped. `Message` is a full account for the user: when, in which state, and what to try.
type internal Failure = { Cause: Cause; Time: float; Message: string }

/// The work that a simulation took.
[<Struct>]
type internal Effort = { Steps: int; Rejected: int }

[<ReferenceEquality>]
type internal Trajectory =
    {
        /// Every output of the model at every sample: `[sample * outputs + output]`. NaN from a failure onwards.
        Outputs: float[]
        /// `[(sample * outputs + output) * directions + direction]`, unscaled.
        Sensitivities: float[]
        /// The states at the start time, which differ from the start values after a steady start.
        FirstStates: float[]
        /// The states at the last sample.
        LastStates: float[]
        Failure: Failure option
        Effort: Effort
    }

/// Some of a model's results at one point, with their derivatives: `[row * directions + direction]`.
[<ReferenceEquality>]
type internal Linearised = { Values: float[]; Derivatives: float[] }

[<ReferenceEquality>]
type internal SteadyState =
    {
        States: Linearised
        Outputs: Linearised
        /// The largest real part of the Jacobian's eigenvalues is clearly above zero.
        Unstable: bool
        /// With a failure the numbers are NaN.
        Failure: Failure option
    }
