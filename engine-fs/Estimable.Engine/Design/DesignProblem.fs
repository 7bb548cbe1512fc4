namespace Estimable.Engine.Design

open System
open System.Threading
open Estimable.Engine.Modeling
open Estimable.Engine.Simulation
open Estimable.Engine.Selection
open Estimable.Engine.Optimization

/// One measurement, which is one row of the sensitivity matrix.
[<Struct>]
type internal Reading =
    {
        Sample: int
        Output: int
        Sd: float
        /// An output that multiplies `Sd`, or -1.
        SdOutput: int
        /// Above zero, it makes `Sd` a fraction of the output's size, which counts as at least this.
        LeastSize: float
    }

[<ReferenceEquality>]
type internal Run = { Experiment: Experiment; Readings: Reading[] }

/// What the design may choose: an input's level in each interval, or a value that is set once.
type internal Control =
    {
        Adjusted: int
        IsInput: bool
        Least: float
        Most: float
        /// The largest change between intervals; infinity for any.
        LargestStep: float
        /// The study's own levels, or its one value.
        Own: float[]
    }

/// Bounds, infinite where there are none, that an output must keep at every time of the planned experiment.
type internal OutputLimit =
    {
        Watched: int
        Floor: float
        Ceiling: float
        Confidence: float
        /// The size of a usual excess.
        Unit: float
    }

[<ReferenceEquality>]
type internal DesignProblem =
    {
        Model: ModelDefinition
        /// The study's values.
        Nominal: float[]
        Tolerances: Tolerances
        /// The candidates, whose scales multiply the columns.
        Candidates: Direction[]
        /// The experiment to design, with the study's own inputs.
        Planned: Run
        /// Experiments already run, whose information is added.
        Earlier: Run[]
        /// When each interval begins.
        Intervals: float[]
        Controls: Control[]
        Factors: Factor[]
        OutputLimits: OutputLimit[]
        Criterion: Criterion
        Seed: int
        Threads: int
        Cancellation: CancellationToken
    }

/// A plan is a point of the unit box: each control's levels in turn, as fractions of its range.
module internal Plan =
    let box (problem: DesignProblem) : UnitBox.Chain[] =
        let chain first (control: Control) : UnitBox.Chain * int =
            let maxStep = control.LargestStep / (control.Most - control.Least)
            { First = first; Count = control.Own.Length; MaxStep = maxStep }, first + control.Own.Length

        problem.Controls |> Array.mapFold chain 0 |> fst

    /// The allowed plan nearest to the study's own inputs.
    let own (problem: DesignProblem) : float[] =
        let fraction (control: Control) level =
            if control.Most > control.Least then
                (level - control.Least) / (control.Most - control.Least)
            else
                0.0

        problem.Controls
        |> Array.collect (fun control -> Array.map (fraction control) control.Own)
        |> UnitBox.project (box problem)

    /// Each control's levels in its own unit.
    let levels (problem: DesignProblem) (plan: float[]) : float[][] =
        let ofControl (control: Control) (chain: UnitBox.Chain) =
            plan[chain.First .. chain.Last]
            |> Array.map (fun x -> Math.Clamp(Double.Lerp(control.Least, control.Most, x), control.Least, control.Most))

        Array.map2 ofControl problem.Controls (box problem)

    let experiment (problem: DesignProblem) (plan: float[]) : Experiment =
        let own = problem.Planned.Experiment
        let inputs, settings = Array.zip problem.Controls (levels problem plan) |> Array.partition (fst >> _.IsInput)
        let isFree quantity = problem.Controls |> Array.forall (fun control -> control.Adjusted <> quantity)

        { own with
            Inputs =
                [|
                    yield! own.Inputs |> Array.filter (fun schedule -> isFree schedule.Input)
                    for control, chosen in inputs ->
                        { Input = control.Adjusted; Changes = problem.Intervals; Levels = chosen }
                |]
            Set =
                [|
                    yield! own.Set |> Array.filter (fun assignment -> isFree assignment.Target)
                    for control, chosen in settings -> { Target = control.Adjusted; Source = Source.Fixed chosen[0] }
                |]
        }

    /// The rows of the output limits: each limit's floor at every time, then its ceiling.
    let chances (problem: DesignProblem) : SampleAverage.Chance[] =
        let chance first (limit: OutputLimit) : SampleAverage.Chance * int =
            let sides = [ limit.Floor; limit.Ceiling ] |> List.filter Double.IsFinite |> List.length
            let rows = sides * problem.Planned.Experiment.Times.Length
            { FirstRow = first; Rows = rows; Probability = limit.Confidence }, first + rows

        problem.OutputLimits |> Array.mapFold chance 0 |> fst

    /// A limit whose unit is the output's swing under the study's own inputs, or its distance from the limit if larger.
    let limit (output: int) (floor: float) (ceiling: float) (confidence: float) (own: float[]) : OutputLimit =
        let known = own |> Array.filter Double.IsFinite
        let distance value = min (abs (value - floor)) (abs (value - ceiling))
        let size =
            if known.Length = 0 then
                0.0
            else
                max (Array.max known - Array.min known) (Array.max (Array.map distance known))
        {
            Watched = output
            Floor = floor
            Ceiling = ceiling
            Confidence = confidence
            Unit = if size > 0.0 then size else 1.0
        }
