namespace Estimable.Engine.Fitting

open System
open Estimable.Engine.Optimization

/// A value to estimate. Its numbers are all in the model's units; only the search works on the logarithm.
type internal Unknown =
    {
        Quantity: int
        Start: float
        Lower: float
        Upper: float
        Log: bool
        /// The size of a typical change, above zero.
        Scale: float
        /// The scale is more than a stand-in made from the start value, so errors are judged against it.
        HasOwnScale: bool
        Prior: Belief option
        Scatter: Belief option
    }

module internal Unknowns =
    let toSearch (unknown: Unknown) (value: float) : float = if unknown.Log then log value else value

    /// A search that ends on a bound gives exactly that bound.
    let ofSearch (unknown: Unknown) (x: float) : float =
        if x <= toSearch unknown unknown.Lower then unknown.Lower
        elif x >= toSearch unknown unknown.Upper then unknown.Upper
        elif unknown.Log then exp x
        else x

    /// What a value's error is judged against: itself, or its own scale where that is larger.
    let magnitude (unknown: Unknown) (value: float) : float =
        if unknown.HasOwnScale && not unknown.Log then
            max (abs value) unknown.Scale
        else
            abs value

    /// The size of a usual change of a value, kept away from zero where the search may go there.
    let size (unknown: Unknown) (value: float) : float =
        if unknown.Log then value else max (magnitude unknown value) (0.01 * unknown.Scale)

    let isAtBound (unknown: Unknown) (value: float) : bool =
        min (value - unknown.Lower) (unknown.Upper - value) <= 1e-7 * magnitude unknown value

    let region (unknowns: Unknown[]) : Region =
        {
            Lower = unknowns |> Array.map (fun unknown -> toSearch unknown unknown.Lower)
            Upper = unknowns |> Array.map (fun unknown -> toSearch unknown unknown.Upper)
            Scale = fun i x -> if unknowns[i].Log then 1.0 else size unknowns[i] x
        }

    /// The finite range that starts are drawn from. Where a bound is missing, it reaches a factor of ten either side
    /// of the start value, or three scales.
    let range (unknown: Unknown) : float * float =
        if Double.IsFinite(unknown.Upper - unknown.Lower) then
            unknown.Lower, unknown.Upper
        elif (unknown.HasOwnScale || unknown.Start = 0.0) && not unknown.Log then
            let reach = 3.0 * unknown.Scale
            max unknown.Lower (unknown.Start - reach), min unknown.Upper (unknown.Start + reach)
        else
            let near, far = 0.1 * unknown.Start, 10.0 * unknown.Start
            max unknown.Lower (min near far), min unknown.Upper (max near far)

    /// The start that lies at a share of the range. A range of several decades is covered evenly in the logarithm.
    let scatter (unknown: Unknown) (share: float) : float =
        let low, high = range unknown

        let drawn =
            match unknown.Scatter with
            | Some belief -> Beliefs.quantile belief share
            | None when unknown.Log || (low * high > 0.0 && max (high / low) (low / high) > 50.0) ->
                low * (high / low) ** share
            | None -> low + share * (high - low)

        max unknown.Lower (min unknown.Upper drawn)
