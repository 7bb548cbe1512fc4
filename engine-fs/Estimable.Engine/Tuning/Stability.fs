namespace Estimable.Engine.Tuning

open Estimable.Engine.Simulation

/// Tests Assumption 1 of Lima et al. (2013), that the filter forgets an error, by carrying one through the record.
[<Sealed>]
type internal Stability(scales: float[]) =
    let size = scales.Length
    let error, predicted = Array.zeroCreate<float> size, Array.zeroCreate<float> size

    // Natural logarithms of the error's size. `earlier` and `lately` are those at the last two powers of two in time.
    let mutable growth = 0.0
    let mutable least = 0.0
    let mutable earlier = 0.0
    let mutable lately = 0.0
    let mutable seen = 0

    let seed () =
        let draws = Draws(0, 0)

        for i in 0 .. size - 1 do
            error[i] <- (0.5 + draws.Uniform()) * scales[i]

    let dot (row: System.Span<float>) =
        let mutable sum = 0.0

        for i in 0 .. size - 1 do
            sum <- sum + row[i] * predicted[i]

        sum

    let normalise () =
        let mutable largest = 0.0

        for i in 0 .. size - 1 do
            largest <- max largest (abs error[i] / scales[i])

        if largest < 1e-100 then
            seed ()
        else
            for i in 0 .. size - 1 do
                error[i] <- error[i] / largest

        growth <- growth + log (max largest 1e-100)
        least <- min least growth

    do seed ()

    member _.Add(sample: inref<LinearSample>) : unit =
        error.CopyTo(predicted, 0)

        for i in 0 .. size - 1 do
            error[i] <- dot (sample.Transition.Row i)

        error.CopyTo(predicted, 0)

        for reading in 0 .. sample.Count - 1 do
            let innovation = dot (sample.Observation.Row sample.Gauges[reading])

            for i in 0 .. size - 1 do
                error[i] <- error[i] - sample.Gain[i, reading] * innovation

        normalise ()
        seen <- seen + 1

        if System.Int32.IsPow2 seen then
            earlier <- lately
            lately <- growth

    /// The error has grown so far that nothing later can be trusted.
    member _.HasExploded: bool = growth - least > log 1e30

    /// The error has grown thirtyfold over the last half to three quarters of the run. Neither an early surge between
    /// badly scaled states does that, nor a short chain of integrators.
    member _.IsGrowing: bool = seen >= 4 && growth - earlier > log 30.0

    /// The state that holds most of the error.
    member _.State: int = [| 0 .. size - 1 |] |> Array.maxBy (fun i -> abs error[i] / scales[i])
