/// Where a stochastic search may go: every variable between 0 and 1, and neighbours in a chain not too far apart.
module internal Estimable.Engine.Optimization.UnitBox

open System
open Estimable.Engine.Simulation

/// Variables that follow one another, as the levels of an input do. A lone variable is a chain of one.
type Chain =
    {
        First: int
        Count: int
        /// The largest difference between neighbours; 1 or more is no limit.
        MaxStep: float
    }

    member this.Last: int = this.First + this.Count - 1

let size (box: Chain[]) : int = box |> Array.sumBy _.Count

/// Keeps the variable at `anchor`, and drags the rest of its chain along as far as the step limit demands.
let drag (chain: Chain) (anchor: int) (point: float[]) : unit =
    let follow leader follower =
        point[follower] <- Math.Clamp(point[follower], point[leader] - chain.MaxStep, point[leader] + chain.MaxStep)

    for i in anchor + 1 .. chain.Last do
        follow (i - 1) i

    for i in anchor - 1 .. -1 .. chain.First do
        follow (i + 1) i

/// An allowed point near the given one. Neighbours give way equally, so that no end of a chain is favoured.
let project (box: Chain[]) (wanted: float[]) : float[] =
    let point = wanted |> Array.map (fun x -> Math.Clamp(x, 0.0, 1.0))

    for chain in box |> Array.filter (fun chain -> chain.MaxStep < 1.0) do
        for _ in 1..4 do
            for i in chain.First .. chain.Last - 1 do
                let step = point[i + 1] - point[i]
                let surplus = (step - Math.Clamp(step, -chain.MaxStep, chain.MaxStep)) / 2.0
                point[i] <- point[i] + surplus
                point[i + 1] <- point[i + 1] - surplus

        drag chain chain.First point

    point

/// A random point. Each chain holds a level for a random time, from one interval up to half its length on average,
/// and then goes to the opposite bound or, without `atBounds`, anywhere.
let scatter (box: Chain[]) (atBounds: bool) (draws: Draws) : float[] =
    let point = Array.zeroCreate (size box)

    for chain in box do
        let switching = 0.6 * Math.Pow(min 1.0 (2.0 / float chain.Count), draws.Uniform())
        let mutable level = if atBounds && chain.Count > 1 then float (draws.Below 2) else draws.Uniform()

        for i in chain.First .. chain.Last do
            point[i] <- level

            if draws.Uniform() < switching then
                level <- if atBounds then 1.0 - level else draws.Uniform()

        drag chain chain.First point

    point
