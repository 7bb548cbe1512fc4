/// Spreads independent jobs over threads so that the result does not depend on how many there are.
module internal Estimable.Engine.Simulation.Work

open System.Runtime.ExceptionServices
open System.Threading
open System.Threading.Tasks

/// `job workspace index` for each index below `count`, in index order. Each thread makes one workspace, such as a
/// `Simulator`. The first exception ends the run and is rethrown as it is.
let map (threads: int) (count: int) (workspace: unit -> 'Workspace) (job: 'Workspace -> int -> 'Result) : 'Result[] =
    let results = Array.zeroCreate<'Result> count
    let taken = ref -1
    let problem: ExceptionDispatchInfo option ref = ref None

    let drain () =
        try
            let own = workspace ()
            let mutable index = Interlocked.Increment &taken.contents

            while index < count && problem.Value.IsNone do
                results[index] <- job own index
                index <- Interlocked.Increment &taken.contents
        with error ->
            problem.Value <- Some(ExceptionDispatchInfo.Capture error)

    if count > 0 then
        let others = Array.init (max 0 (min threads count - 1)) (fun _ -> Task.Run drain)
        drain ()
        Task.WaitAll others

    problem.Value |> Option.iter (fun error -> error.Throw())
    results
