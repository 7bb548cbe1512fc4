namespace Estimable.Engine.Simulation.Integration

open Estimable.Engine.Compilation
open Estimable.Engine.Simulation

/// Walks through an experiment's input steps. A step to the level that an input already has is no stop.
[<Sealed>]
type internal InputFeed(schedules: Schedule[], quantities: Cells) =
    let next = Array.zeroCreate<int> schedules.Length

    /// Gives each input the level that holds at this time.
    member _.Apply(time: float) : unit =
        for i in 0 .. schedules.Length - 1 do
            let schedule = schedules[i]

            while next[i] < schedule.Changes.Length
                  && (schedule.Changes[next[i]] <= time || schedule.Levels[next[i]] = quantities[schedule.Input]) do
                quantities[schedule.Input] <- schedule.Levels[next[i]]
                next[i] <- next[i] + 1

    /// Infinity where no change is left.
    member _.NextChange: float =
        let mutable earliest = infinity

        for i in 0 .. schedules.Length - 1 do
            if next[i] < schedules[i].Changes.Length then
                earliest <- min earliest schedules[i].Changes[next[i]]

        earliest
