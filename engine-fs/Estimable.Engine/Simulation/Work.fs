/// Spreads independent jobs over threads so that the result does not depend on how many there are.
/// Each thread makes one workspace, such as a `Simulator`. The first exception ends the run and is rethrown as it is.
module internal Estimable.Engine.Simulation.Work

open System.Collections.Concurrent
open System.Runtime.ExceptionServices
open System.Threading
open System.Threading.Tasks

/// Each thread calls `didSome` until it finds nothing left to do.
let private drain (threads: int) (workspace: unit -> 'Workspace) (didSome: 'Workspace -> bool) : unit =
    let problem: ExceptionDispatchInfo option ref = ref None

    let work () =
        try
            let own = workspace ()

            while problem.Value.IsNone && didSome own do
                ()
        with error ->
            problem.Value <- Some(ExceptionDispatchInfo.Capture error)

    let others = Array.init (max 0 (threads - 1)) (fun _ -> Task.Run work)
    work ()
    Task.WaitAll others
    problem.Value |> Option.iter (fun error -> error.Throw())

/// `job workspace index` for each index below `count`, in index order.
let map (threads: int) (count: int) (workspace: unit -> 'Workspace) (job: 'Workspace -> int -> 'Result) : 'Result[] =
    let results = Array.zeroCreate<'Result> count
    let taken = ref -1

    if count > 0 then
        drain (min threads count) workspace (fun own ->
            let index = Interlocked.Increment &taken.contents

            if index < count then
                results[index] <- job own index

            index < count)

    results

/// Jobs of two halves: `first workspace index` gives the second, which any workspace may run. A job is finished at
/// once, but for the last few: they all begin first, and their second halves then even out the threads' ends.
let inHalves
    (threads: int)
    (count: int)
    (workspace: unit -> 'Workspace)
    (first: 'Workspace -> int -> ('Workspace -> unit))
    : unit =
    let taken = ref -1
    let waiting = ConcurrentQueue<'Workspace -> unit>()

    let start own index =
        let second = first own index
        let notBegun = count - 1 - Volatile.Read &taken.contents
        if threads > 1 && 0 < notBegun && notBegun <= threads then
            waiting.Enqueue second
        else
            second own

    let finishOne own =
        let found, second = waiting.TryDequeue()

        if found then
            second own

        found

    if count > 0 then
        drain (min threads count) workspace (fun own ->
            let index = Interlocked.Increment &taken.contents

            if index < count then
                start own index

            index < count || finishOne own)
