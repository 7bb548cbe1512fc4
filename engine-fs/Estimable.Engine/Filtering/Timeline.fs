namespace Estimable.Engine.Filtering

open System
open System.Collections.Generic
open Estimable.Engine.Simulation

/// The recent past of a live estimator: its moments in the order of time, each with the estimate that followed.
///
/// News about an earlier time is merged in there and the later nodes are worked out again (Sirohi and Choi 1996,
/// steps i and ii). Every node is a function of the moments up to it, so the order of arrival cannot matter.
/// The first node is never replaced: it stands for all that has been forgotten.
[<Sealed>]
type internal Timeline(setup: FilterSetup, estimator: Estimator, longestDelay: float) =
    let stepper = NodeStepper(setup, estimator.IsWindow)
    let horizon = lazy MovingHorizon(setup, stepper.Filter)
    let window = lazy (WindowFit setup)
    let nodes = List<Node> [ stepper.Origin ]

    /// The window's fit, which is made only when asked for, and the last node that it was made for.
    let mutable fitted: (Node * Node) option = None

    let last () = nodes[nodes.Count - 1]

    /// The index of the first node after the base that is not before `time`.
    let firstFrom (time: float) =
        let mutable low = 1
        let mutable high = nodes.Count

        while low < high do
            let middle = (low + high) / 2
            if nodes[middle].Moment.Time < time then low <- middle + 1 else high <- middle

        low

    let earliest () =
        let now = (last ()).Moment.Time
        max setup.StartTime (now - longestDelay - 1e-9 * longestDelay - 4.0 * (Math.BitIncrement(abs now) - abs now))

    /// The index of the node from which the estimator starts when the one at `index` is the last.
    let anchorOf (index: int) =
        match estimator with
        | Estimator.Recursive -> index
        | Estimator.Horizon moments -> max 0 (index - moments)
        | Estimator.Window(from, length, _) -> min index (max (firstFrom (Math.BitIncrement from) - 1) (index - length))

    let since (index: int) = nodes.GetRange(index, nodes.Count - index).ToArray()

    let append (moment: Moment) : Failure option =
        match stepper.Step(last (), moment) with
        | Error failure -> Some failure
        | Ok node ->
            nodes.Add node

            if estimator.IsHorizon && node.Verdicts |> Array.exists _.IsUsed then
                nodes[nodes.Count - 1] <- horizon.Value.Refine(since (anchorOf (nodes.Count - 1)))

            None

    /// Replaces the nodes from `first` on by those of the revised moments, or changes nothing.
    let rewrite (first: int) (revise: Moment[] -> Moment[]) : Failure option =
        let replaced = since first
        nodes.RemoveRange(first, replaced.Length)
        let failure = revise (replaced |> Array.map _.Moment) |> Array.tryPick append

        if failure.IsSome then
            nodes.RemoveRange(first, nodes.Count - first)
            nodes.AddRange replaced

        failure

    let current () : Node =
        match estimator, fitted with
        | Estimator.Window _, Some(node, fit) when obj.ReferenceEquals(node, last ()) -> fit
        | Estimator.Window(from, _, withBias), _ when (last ()).Moment.Time > from ->
            let fit = window.Value.Fit(since (anchorOf (nodes.Count - 1)), withBias)
            fitted <- Some(last (), fit)
            fit
        | _ -> { last () with Bias = Array.map (fun _ -> 0.0) (last ()).Bias }

    member _.Nodes: IReadOnlyList<Node> = nodes
    member _.Last: Node = last ()

    /// The earliest time about which news is still taken.
    member _.Earliest: float = earliest ()

    /// The node at exactly this time.
    member _.Find(time: float) : Node option =
        let index = firstFrom time
        if index < nodes.Count && nodes[index].Moment.Time = time then Some nodes[index] else None

    /// What became of a reading that was taken at this time.
    member _.VerdictOn(time: float, reading: Reading) : ReadingVerdict =
        let node = nodes[firstFrom time]
        node.Verdicts[node.Moment.Readings |> Array.findIndex reading.Equals]

    /// Takes all of the news, none of it before `Earliest`, or on a failure none of it.
    member _.Apply(news: Moment[]) : Failure option =
        let first = firstFrom (news |> Array.fold (fun time moment -> min time moment.Time) infinity)
        rewrite first (fun known -> Moments.arrange (Array.append known news))

    /// Drops a gauge's readings at a time for which there is a node.
    member _.Withdraw(gauge: int, time: float) : Failure option =
        rewrite (firstFrom time) (fun known ->
            let kept = known[0].Readings |> Array.filter (fun reading -> reading.Gauge <> gauge)
            Array.updateAt 0 { known[0] with Readings = kept } known)

    /// Drops the nodes that no news can reach and that the estimator no longer starts from.
    member _.Forget() : unit = nodes.RemoveRange(0, anchorOf (firstFrom (earliest ()) - 1))

    /// Continues from the `Nodes` of a timeline with the same settings.
    member _.Restore(saved: Node[]) : unit =
        nodes.Clear()
        nodes.AddRange saved

    member _.Estimate() : Snapshot =
        let node = current ()
        stepper.Describe(node, node.Bias)

    /// The estimate at each sample of a plan, which has no readings and lies at or after the last node.
    member _.Forecast(plan: Moment[]) : Result<Snapshot[], Failure> =
        let start, snapshots = current (), List<Snapshot>()
        let reached = ref start

        let advance (moment: Moment) =
            match stepper.Step(reached.Value, moment) with
            | Error failure -> Some failure
            | Ok node ->
                reached.Value <- { node with Converged = start.Converged }

                if moment.IsSample then
                    snapshots.Add(stepper.Describe(reached.Value, start.Bias))

                None

        match Moments.arrange plan |> Array.tryPick advance with
        | Some failure -> Error failure
        | None -> Ok(snapshots.ToArray())
