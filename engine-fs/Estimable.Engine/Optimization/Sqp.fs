/// Sequential quadratic programming on a sample average (Nocedal and Wright 2006, chapter 18): it finds the levels
/// that lie between the bounds, and follows the limits on steps and outputs.
///
///   g  the goal's gradient    c, J  the constraints and their derivatives    H  the curvature, by BFGS
///   d  the step               t     the violation that the step leaves       λ  the constraints' multipliers
module internal Estimable.Engine.Optimization.Sqp

open System
open MathNet.Numerics.LinearAlgebra
open Estimable.Engine.Optimization.UnitBox
open Estimable.Engine.Optimization.SampleAverage
open Estimable.Engine.Optimization.InteriorPoint

type Effort =
    {
        Iterations: int
        /// The gain that is not worth another step.
        Tolerance: float
        /// The distance over which derivatives are taken.
        Difference: float
        /// Whether to take them on both sides.
        Central: bool
    }

/// The derivatives with respect to one variable.
type private Slope = { OfGoal: float; OfConstraints: float[] }

type private Step = { Direction: float[]; Multipliers: float[]; Left: float }

/// The cost of t, with g scaled to 1: high enough that meeting the limits comes first.
let private elasticCost = 1e4

/// Closer than this is on a bound, or within a limit.
let private negligible = 1e-6

let private vector (values: float[]) = Vector<float>.Build.DenseOfArray values

let private slopesAt (goal: Goal) (effort: Effort) (point: float[]) (variables: int[]) : Slope[] =
    let ends (i: int) =
        let low, high = point[i] - effort.Difference, point[i] + effort.Difference

        if high > 1.0 then [| low; point[i] |]
        elif low < 0.0 || not effort.Central then [| point[i]; high |]
        else [| low; high |]

    let slope (i: int) =
        let levels = ends i
        let found = goal.Sample.AtEach(levels |> Array.map (fun x -> Array.updateAt i x point), goal.Draws)
        let quotient low high = (high - low) / (levels[1] - levels[0])

        // A draw that is lost at either end has no slope.
        let ofDraws =
            Array.map2 (fun low high -> quotient low.Values[goal.Index] high.Values[goal.Index]) found[0] found[1]
            |> Array.filter Double.IsFinite

        {
            OfGoal = if ofDraws.Length = 0 then 0.0 else Array.average ofDraws
            OfConstraints = Array.map2 quotient (constraints goal found[0]) (constraints goal found[1])
        }

    Array.map slope variables

let private boxRows (box: Chain[]) (point: float[]) =
    [|
        for chain in box do
            for i in chain.First .. chain.Last do
                { Columns = [| i |]; Coefficients = [| 1.0 |]; Bound = 1.0 - point[i] }
                { Columns = [| i |]; Coefficients = [| -1.0 |]; Bound = point[i] }

                if i < chain.Last && chain.MaxStep < 1.0 then
                    for sign in [ 1.0; -1.0 ] do
                        let bound = chain.MaxStep - sign * (point[i + 1] - point[i])
                        { Columns = [| i; i + 1 |]; Coefficients = [| -sign; sign |]; Bound = bound }
    |]

/// Minimises ½ dᵀH d − gᵀd + cost · t subject to c + J d ≤ t, t ≥ 0 and the box.
let private bestStep (box: Chain[]) (point: float[]) (h: Matrix<float>) (slopes: Slope[]) (c: float[]) : Step =
    let n = point.Length
    let scale = slopes |> Array.fold (fun most slope -> max most (abs slope.OfGoal)) 1e-3
    let curvature = Matrix<float>.Build.Dense(n + 1, n + 1)
    curvature.SetSubMatrix(0, 0, h / scale)
    let costs =
        vector
            [|
                for slope in slopes do
                    -slope.OfGoal / scale
                elasticCost
            |]

    let linearised (row: int) =
        let coefficients = Array.append (slopes |> Array.map (fun slope -> slope.OfConstraints[row])) [| -1.0 |]
        { Columns = [| 0..n |]; Coefficients = coefficients; Bound = -c[row] }

    let limits = Array.init c.Length linearised
    let notNegative = { Columns = [| n |]; Coefficients = [| -1.0 |]; Bound = 0.0 }
    let z, lambda = solve curvature costs (Array.concat [ limits; [| notNegative |]; boxRows box point ])
    {
        Direction = Array.take n z
        Multipliers = Array.take c.Length lambda |> Array.map ((*) scale)
        Left = z[n]
    }

/// BFGS with Powell's damping, which keeps H positive definite where the goal is not concave (procedure 18.2).
let private learn (h: Matrix<float>) (moved: Vector<float>) (before: Slope[]) (after: Slope[]) (lambda: float[]) =
    let lagrangian (slope: Slope) =
        Array.fold2 (fun sum l j -> sum + l * j) -slope.OfGoal lambda slope.OfConstraints
    let change = vector (Array.map2 (fun a b -> lagrangian a - lagrangian b) after before)
    let expected = h * moved
    let assumed, seen = moved * expected, moved * change
    let trust = if seen >= 0.2 * assumed then 1.0 else 0.8 * assumed / (assumed - seen)
    let damped = trust * change + (1.0 - trust) * expected

    if assumed > 0.0 then
        h - expected.OuterProduct expected / assumed + damped.OuterProduct damped / (moved * damped)
    else
        h

/// A curvature for which the first step moves the steepest free variable by a quarter of its range.
let private firstCurvature (point: float[]) (slopes: Slope[]) =
    let free x (slope: Slope) = if x = (if slope.OfGoal > 0.0 then 1.0 else 0.0) then 0.0 else abs slope.OfGoal
    Matrix<float>.Build.DenseIdentity point.Length
    * (4.0 * max 0.1 (Array.max (Array.map2 free point slopes)))

/// The first point along the step that gains on the exact penalty function; None if the step is not worth taking.
let private search (box: Chain[]) (goal: Goal) (effort: Effort) (point: float[]) (slopes: Slope[]) (step: Step) =
    let penalised = { goal with Price = 2.0 * Array.sum step.Multipliers + 1e-3 }
    let cured = violation goal (outcomes goal point) - step.Left
    let rise = Array.fold2 (fun sum (slope: Slope) d -> sum + slope.OfGoal * d) 0.0 slopes step.Direction
    let promised = rise + penalised.Price * cured
    let snap x =
        if x < negligible then 0.0
        elif x > 1.0 - negligible then 1.0
        else x

    let attempt (length: float) =
        let next = Array.map2 (fun x d -> snap (x + length * d)) point step.Direction |> project box
        if merit penalised next > merit penalised point + 0.01 * length * max 0.0 promised then
            Some next
        else
            None

    if promised < effort.Tolerance && cured < negligible then
        None
    else
        Seq.init 8 (fun shortened -> pown 0.35 shortened) |> Seq.tryPick attempt

/// Climbs to a local optimum. Variables that rest on a bound keep their old slopes until the others have settled.
let climb (box: Chain[]) (goal: Goal) (effort: Effort) (start: float[]) : float[] =
    let all = [| 0 .. start.Length - 1 |]

    let rec iterate (left: int) (point: float[]) (h: Matrix<float>) (slopes: Slope[]) (fresh: bool) =
        let step = bestStep box point h slopes (constraints goal (outcomes goal point))

        match search box goal effort point slopes step with
        | None when fresh || left = 1 -> point
        | None -> iterate (left - 1) point h (slopesAt goal effort point all) true
        | Some next when left = 1 -> next
        | Some next ->
            let moving = all |> Array.filter (fun i -> next[i] <> point[i] || (0.0 < next[i] && next[i] < 1.0))
            let updated = Array.copy slopes
            Array.iter2 (Array.set updated) moving (slopesAt goal effort next moving)
            let learnt = learn h (vector next - vector point) slopes updated step.Multipliers
            iterate (left - 1) next learnt updated (moving.Length = all.Length)

    if start.Length = 0 then
        start
    else
        let slopes = slopesAt goal effort start all
        iterate effort.Iterations start (firstCurvature start slopes) slopes true
