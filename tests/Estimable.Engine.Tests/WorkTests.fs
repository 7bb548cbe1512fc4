module Estimable.Engine.Tests.WorkTests

open System
open System.Collections.Concurrent
open System.Threading
open global.FsCheck.Xunit
open global.Xunit
open Estimable.Engine.Simulation

type private Half =
    | First of job: int
    | Second of job: int

let private halvesOf threads count (during: Half -> unit) =
    let order = ConcurrentQueue()

    let run half =
        order.Enqueue half
        during half

    Work.inHalves threads count ignore (fun () job ->
        run (First job)
        fun () -> run (Second job))

    List.ofSeq order

[<Property(MaxTest = 200, Replay = "(31, 37)")>]
let ``each half runs once, and the second after the first`` (threads: byte) (count: byte) =
    let count = int count % 20
    let order = halvesOf (1 + int threads % 5) count (fun _ -> Thread.Yield() |> ignore)
    let place half = List.findIndex ((=) half) order

    order.Length = 2 * count
    && List.forall (fun job -> place (First job) < place (Second job)) [ 0 .. count - 1 ]

[<Fact>]
let ``one thread finishes each job before it begins the next`` () =
    Assert.Equal<Half list>([ First 0; Second 0; First 1; Second 1; First 2; Second 2 ], halvesOf 1 3 ignore)

[<Fact>]
let ``only the last jobs' second halves wait, and go to the thread that is free`` () =
    use othersDone = new CountdownEvent(5)

    // Job 0 holds one thread throughout, which leaves the order of the rest to the other.
    let during half =
        match half with
        | First 0 -> Assert.True(othersDone.Wait(TimeSpan.FromMinutes 1.0))
        | Second job when job > 0 -> othersDone.Signal() |> ignore
        | _ -> ()

    let others = halvesOf 2 6 during |> List.except [ First 0; Second 0 ]

    Assert.Equal<Half list>(
        [ First 1; Second 1; First 2; Second 2; First 3; First 4; First 5; Second 5; Second 3; Second 4 ],
        others
    )

[<Fact>]
let ``an exception in a second half is rethrown as it is`` () =
    let during half =
        if half = Second 4 then
            raise (TimeoutException())

    Assert.Throws<TimeoutException>(fun () -> halvesOf 3 6 during |> ignore) |> ignore
