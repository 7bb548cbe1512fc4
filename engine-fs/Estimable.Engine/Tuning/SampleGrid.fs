/// The sampling pattern of a record. Per-sample noise goes on while a logger is down, so rows that are missing from a
/// regular record must count as samples.
module internal Estimable.Engine.Tuning.SampleGrid

open System
open MathNet.Numerics.Statistics

/// A longer outage is cut into this many samples, by when a filter has forgotten all that it will.
let private longestOutage = 2000.0

/// The sample times with the missing ones put back, if nine intervals in ten are whole multiples of the usual one.
let complete (times: float[]) : float[] =
    let intervals = times |> Array.pairwise |> Array.map (fun (before, after) -> after - before)
    let usual = intervals.LowerQuartile()
    let multiples = intervals |> Array.map (fun interval -> interval / usual)
    let onGrid = multiples |> Array.filter (fun multiple -> multiple > 0.5 && abs (multiple - round multiple) < 0.1)
    let pieces = multiples |> Array.map (fun multiple -> Math.Clamp(round multiple, 1.0, longestOutage))

    // Bursts of samples with long pauses between them are a pattern of their own.
    if
        10 * onGrid.Length >= 9 * intervals.Length
        && Array.sum pieces <= 10.0 * float intervals.Length
        && Array.forall Double.IsFinite intervals
    then
        [|
            yield! Array.truncate 1 times
            for i in 0 .. intervals.Length - 1 do
                for piece in 1 .. int pieces[i] - 1 -> times[i] + intervals[i] * float piece / pieces[i]
                yield times[i + 1]
        |]
    else
        times

/// The median number of samples from one of a sensor's readings to the next, or all of them where it has just one.
let spacing (times: float[]) (readingTimes: float[]) : int =
    let places =
        readingTimes
        |> Array.map (fun time -> Array.BinarySearch(times, time))
        |> Array.distinct
        |> Array.sort
    let steps = places |> Array.pairwise |> Array.map (fun (before, after) -> after - before) |> Array.sort
    if steps.Length = 0 then times.Length else steps[steps.Length / 2]
