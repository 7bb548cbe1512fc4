namespace Estimable.Engine.Filtering

open System

/// Moving-horizon estimation: the most probable path of z over the last moments, within the bounds.
///
/// Each Gauss-Newton iteration linearises the model along the path. The whole path is then one Gaussian, built moment
/// by moment from the estimate that preceded the horizon (the arrival cost). Conditioning it on the readings and
/// projecting it into the bounds solves the iteration's quadratic programme. No noise covariance is ever inverted,
/// so states without noise need no special care.
[<Sealed>]
type internal MovingHorizon(setup: FilterSetup, filter: Filter) =
    [<Literal>]
    let MostIterations = 30

    /// A change of this many standard deviations is not worth another iteration.
    [<Literal>]
    let Negligible = 1e-4

    let size = setup.Tracked.Length
    let propagator, correction, used = filter.Propagator, Correction setup.Correlation, Comparisons()
    let gaugeOutputs = setup.Gauges |> Array.map _.Output

    // `root` and `held` are the filter's U and Gᵀ, with a block of columns for each moment.
    let root, held = Dense(0, 0), Dense(0, 0)
    let block, product, observation, seen = Dense(0, 0), Dense(0, 0), Dense(0, 0), Dense(0, 0)

    let readBlock (whole: Dense) (k: int) =
        block.Reset(whole.Rows, size)

        for row in 0 .. whole.Rows - 1 do
            whole.Row(row).Slice(k * size, size).CopyTo(block.Row row)

    let writeBlock (part: Dense) (whole: Dense) (firstRow: int) (k: int) =
        whole.SetRows(max whole.Rows (firstRow + part.Rows))

        for row in 0 .. part.Rows - 1 do
            part.Row(row).CopyTo(whole.Row(firstRow + row).Slice(k * size))

    let arrive (belief: Belief) (mean: float[]) =
        Array.Copy(belief.Mean, mean, size)
        root.Reset(0, mean.Length)
        block.Unpack(belief.Root, size)
        writeBlock block root 0 0
        held.Reset(setup.Sources.Length, mean.Length)
        block.Unpack(belief.Held, size)
        writeBlock block held 0 0

    let spreadNoise (k: int) (isSample: bool) =
        readBlock root (k - 1)
        DenseOps.multiply block propagator.Flow product
        writeBlock product root 0 k
        writeBlock propagator.DriftRoot root root.Rows k
        readBlock held (k - 1)
        product.CopyFrom propagator.Push
        DenseOps.multiplyAdd block propagator.Flow product
        writeBlock product held 0 k

        if isSample then
            DenseOps.multiply filter.NoiseRoot held product
            DenseOps.append product root
            held.Reset(held.Rows, held.Columns)

    let extend (nodes: Node[]) (k: int) (path: float[]) (mean: float[]) =
        let before, from = nodes[k - 1], (k - 1) * size
        block.Unpack(before.Belief.Root, size)

        if nodes[k].Moment.Time = before.Moment.Time then
            readBlock root (k - 1)
            writeBlock block root 0 k
            Array.Copy(mean, from, mean, k * size, size)
            true
        elif
            propagator.Cross(before.Values, Array.sub path from size, block, before.Moment.Time, nodes[k].Moment).IsNone
        then
            Array.Copy(propagator.Mean, 0, mean, k * size, size)

            for cause in 0 .. size - 1 do
                for i in 0 .. size - 1 do
                    mean[k * size + i] <-
                        mean[k * size + i] + propagator.Flow[cause, i] * (mean[from + cause] - path[from + cause])

            spreadNoise k nodes[k].Moment.IsSample
            true
        else
            false

    let condition (node: Node) (k: int) (path: float[]) (mean: float[]) =
        let outputs =
            filter.Model.Observe(
                node.Values,
                Array.sub path (k * size) size,
                node.Moment.Time,
                gaugeOutputs,
                observation
            )
        used.Count <- 0

        for reading, verdict in node.UsedReadings do
            let mutable predicted = outputs[gaugeOutputs[reading.Gauge]]

            for i in 0 .. size - 1 do
                predicted <- predicted + observation[reading.Gauge, i] * (mean[k * size + i] - path[k * size + i])

            used.Add(reading.Gauge, reading.Value - predicted, nan, verdict.Sd)

        if used.Count > 0 then
            readBlock root k
            DenseOps.transpose observation product
            DenseOps.multiply block product seen
            correction.Condition(used, seen, root)
            correction.Move(used, mean)

    /// The best path for the model as linearised along `path`, or None where the model fails there.
    let improve (nodes: Node[]) (path: float[]) : float[] option =
        let mean = Array.zeroCreate path.Length
        arrive nodes[0].Belief mean

        let absorb k =
            let isReached = extend nodes k path mean

            if isReached then
                condition nodes[k] k path mean

            isReached

        if
            Seq.forall absorb (seq { 1 .. nodes.Length - 1 })
            && Array.forall Double.IsFinite mean
            && DenseOps.isFinite root
        then
            Projection.intoBounds (Projection.boxOf setup nodes.Length) root mean
            Some mean
        else
            None

    /// The largest change, in units of what is negligible.
    let distance (path: float[]) (next: float[]) =
        let allowed i =
            let magnitude = max (abs next[i]) (1e-6 * setup.Tracked[i % size].Scale)
            Negligible * sqrt (root.ColumnSquares i) + 10.0 * setup.Tolerances.Relative * magnitude

        Seq.init path.Length (fun i -> abs (next[i] - path[i]) / allowed i) |> Seq.max

    let lastBelief (path: float[]) : Belief =
        readBlock root (path.Length / size - 1)
        DenseOps.triangularise block
        { Mean = Array.sub path (path.Length - size) size; Root = block.Pack(); Held = Array.empty }

    let blend (share: float) (path: float[]) (next: float[]) = Array.map2 (fun a b -> a + share * (b - a)) path next

    /// The last of `nodes` with its estimate improved. The first is the arrival; all carry the filter's estimates,
    /// which are the first path and the answer if the iteration gives up.
    member _.Refine(nodes: Node[]) : Node =
        let last = Array.last nodes

        let rec iterate (previous: float[]) (path: float[]) (lastDistance: float) (share: float) (left: int) =
            match (if left > 0 then improve nodes path else None) with
            | Some next ->
                let moved = distance path next
                let damped = if moved < lastDistance then share else share / 2.0

                if moved <= 1.0 then
                    { last with Belief = lastBelief next }
                else
                    iterate path (blend damped path next) moved damped (left - 1)
            | None when left > 0 && left < MostIterations ->
                iterate previous (blend 0.5 previous path) infinity share (left - 1)
            | None -> { last with Converged = false }

        let first = nodes |> Array.collect _.Belief.Mean
        iterate first first infinity 1.0 MostIterations
