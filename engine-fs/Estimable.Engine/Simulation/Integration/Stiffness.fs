namespace Estimable.Engine.Simulation.Integration

open System
open Estimable.Engine.Compilation

/// Estimates the fastest rate in the Jacobian by a few power iterations on its entries' sizes. Their spectral radius
/// is at least the Jacobian's own (Perron and Frobenius), whatever the states' units. The estimate only chooses
/// between the methods; error control has the last word.
[<Sealed>]
type internal Stiffness(space: Workspace) =
    let n = space.StateCount
    let rows = space.Model.Jacobian.Rows

    // The extra entry, for the time column, stays zero.
    let first, second = Array.zeroCreate<float> (n + 1), Array.zeroCreate<float> (n + 1)

    let multiply (source: float[]) (target: float[]) =
        let values = space.JacobianValues

        for i in 0 .. n - 1 do
            let mutable sum = 0.0

            for entry in rows[i] do
                sum <- sum + abs values[entry.Result] * source[entry.Column]

            target[i] <- sum

    /// Two iterations, because an oscillator's two states swap their growth at each.
    let iterateTwice (sizes: float[]) =
        multiply first second
        multiply second first
        let mutable norm = 0.0

        for i in 0 .. n - 1 do
            norm <- norm + first[i] / sizes[i]

        norm

    /// The Jacobian must be fresh.
    member _.FastestRate() : float =
        let sizes, states = space.Model.Sizes, space.States Register.Current

        for i in 0 .. n - 1 do
            first[i] <- sizes[i] + abs states[i]

        let before = iterateTwice sizes
        let after = iterateTwice sizes
        let estimate = if before = 0.0 then 0.0 else Math.Sqrt(after / before)

        // So few iterations can miss a fast state that is small beside its usual size. Its diagonal entry cannot.
        Math.Max(estimate, space.LargestDiagonal())
