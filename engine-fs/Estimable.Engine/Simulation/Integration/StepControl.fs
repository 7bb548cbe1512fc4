/// Chooses the next step's length from the last one's error (Hairer and Wanner 1996, IV.8).
module internal Estimable.Engine.Simulation.Integration.StepControl

open System

[<Literal>]
let private Safety = 0.9

[<Literal>]
let private MostGrowth = 8.0

/// The error estimate falls with the fifth power of the length. A number's bits are nearly its logarithm, which gives
/// the root within 5% for far less than `Math.Pow`. The bits of 1.0 are the logarithm's zero.
let private ideal (error: float) =
    let one = 0x3FF0000000000000L
    Safety
    * 0.97
    * BitConverter.Int64BitsToDouble(one - (BitConverter.DoubleToInt64Bits error - one) / 5L)

/// The factor on the length after a step that passed. One that follows a rejection does not grow.
let afterSuccess (error: float) (rejections: int) : float =
    Math.Min(ideal error, (if rejections > 0 then 1.0 else MostGrowth))

/// The factor on the length after a step that failed, with `rejections` before it in a row. A stiff transient
/// makes the error fall more slowly than the order says, so repeated failures shrink the step faster.
let afterFailure (error: float) (rejections: int) : float =
    if not (Double.IsFinite error) then 0.25
    elif rejections = 0 then Math.Max(ideal error, 0.05)
    else Math.Clamp(ideal error, 0.05, 0.4)

/// The length to try where `remaining` is left before a stop. Two even steps beat a long one and a sliver.
let towards (remaining: float) (proposed: float) : float =
    if 1.1 * proposed >= remaining then remaining
    elif 2.0 * proposed > remaining then 0.5 * remaining
    else proposed
