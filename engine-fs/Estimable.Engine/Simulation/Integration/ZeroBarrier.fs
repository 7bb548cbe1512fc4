namespace Estimable.Engine.Simulation.Integration

open System
open Estimable.Engine.Compilation

/// Finds steps that take a state below zero although its rate at zero would never do so. A saturating rate such as
/// −V y/(K + y) looks constant until y is near K, and again beyond its pole, so error control alone can leap over both.
[<Sealed>]
type internal ZeroBarrier(space: Workspace, trial: Trial) =
    let n = space.StateCount
    let absolute = trial.Absolute

    /// States seen to pass zero rightly. They are not tested again, which bounds the cost where many oscillate.
    let isSigned = Array.zeroCreate<bool> n

    /// The rate at zero must account for this share of the depth reached (assumed). Less may be rounding.
    [<Literal>]
    let LeastShare = 0.01

    let isTurnedBack (state: int) (length: float) =
        let next, point = space.States Register.Next, space.States Register.Point
        next.CopyTo(point, n)
        point[state] <- 0.0
        space.Time <- trial.Start + trial.Clock
        space.Evaluate(space.Model.Rates, Register.Point).[state] * length > LeastShare * next[state]

    member _.Reset() : unit = Array.Clear isSigned

    /// Whether the step of `length` that the states have just passed is such a leap.
    member _.IsLeapt(length: float) : bool =
        let current, next = space.States Register.Current, space.States Register.Next
        let mutable isLeapt = false

        for state in 0 .. n - 1 do
            if next[state] < -absolute[state] && current[state] > 0.0 && not (isLeapt || isSigned[state]) then
                isLeapt <- isTurnedBack state length
                isSigned[state] <- not isLeapt

        // One state's leap may be all that drew the others below zero.
        if isLeapt then
            Array.Clear isSigned

        isLeapt
