namespace Estimable.Engine.Filtering

open System
open Estimable.Engine.Modeling
open Estimable.Engine.Simulation

/// An entry of the filter's state z: the model's states come first, then the updated parameters.
type internal Tracked =
    {
        Quantity: int
        Start: float
        Min: float
        Max: float
        /// Its usual size, never zero.
        Scale: float
        /// The variance that white noise adds per unit of time.
        PerTime: float
        /// Whether measurements move it. The uncertainty of the others is still carried.
        Corrected: bool
    }

    /// The filter perturbs z by its uncertainty, not by its whole size, so the solver controls the error of a 1% change.
    /// That spares it from resolving the quickest transients of every state at every sample.
    member this.Direction: Direction = { Quantity = this.Quantity; Scale = 0.01 * this.Scale }

/// A sensor. A relative `Sd` is a fraction of the reading.
type internal Gauge = { Output: int; Sd: float; Relative: bool }

/// Changes the optimal gain (z by readings) in place, given the last interval's transition matrix and the
/// observation matrix of all gauges. Late results replay it, so it must keep no memory.
type internal GainRestriction = delegate of transition: Dense * observation: Dense * gain: Dense -> unit

[<ReferenceEquality>]
type internal FilterSetup =
    {
        Model: ModelDefinition
        Tolerances: Tolerances
        /// The model's `values` at the start.
        Values: float[]
        StartTime: float
        Tracked: Tracked[]
        /// The covariance at the start is StartRootᵀ · StartRoot.
        StartRoot: float[,]
        /// The state, updated parameter or input that each per-sample noise disturbs.
        Sources: int[]
        /// The covariance of the per-sample noises.
        PerSample: float[,]
        Gauges: Gauge[]
        /// Between the gauges' errors at one time.
        Correlation: float[,]
        /// A reading more standard deviations than this from its prediction is left out.
        Gate: float
        Restriction: (FilterSetup -> GainRestriction) option
    }

    member this.WithRestriction(create: Func<FilterSetup, GainRestriction>) : FilterSetup =
        { this with Restriction = Some create.Invoke }

/// `OwnSd` takes the place of the gauge's, unless it is zero.
[<Struct>]
type internal Reading = { Gauge: int; Value: float; OwnSd: float }

/// The input with this index among the model's quantities takes a new level.
[<Struct>]
type internal InputChange = { Input: int; Level: float }

/// All that is known to have happened at one time.
[<ReferenceEquality>]
type internal Moment =
    {
        Time: float
        /// Per-sample noise enters here. False where only an input changes.
        IsSample: bool
        Changes: InputChange[]
        Readings: Reading[]
    }

/// An estimate of z. Its matrices are packed row by row, with a column for each entry of z.
[<ReferenceEquality>]
type internal Belief =
    {
        Mean: float[]
        /// The covariance is Rootᵀ · Root.
        Root: float[]
        /// What each per-sample noise has done to z since the last sample. Empty at a sample.
        Held: float[]
    }

module internal FilterFailure =
    let notFinite (time: float) (what: string) : Failure =
        {
            Cause = Cause.NotFinite
            Time = time
            Message =
                FormattableString.Invariant $"At time {time:G6} {what} is not finite. "
                + "Bound the estimates to where the model is defined, or lower the noise or the initial sd."
        }
