namespace Estimable.Engine.Filtering

open System

/// Some of one time's readings, with what the filter expected of them. The first `Count` entries hold.
[<Sealed>]
type internal Comparisons() =
    let mutable gauges = Array.empty<int>
    let mutable innovations = Array.empty<float>
    let mutable spreads = Array.empty<float>
    let mutable sds = Array.empty<float>

    member val Count: int = 0 with get, set
    member _.Gauges: int[] = gauges

    /// Reading minus prediction.
    member _.Innovations: float[] = innovations

    /// The standard deviation that each innovation should have.
    member _.Spreads: float[] = spreads

    /// The standard deviation of each reading.
    member _.Sds: float[] = sds

    member this.Add(gauge: int, innovation: float, spread: float, sd: float) : unit =
        if this.Count = gauges.Length then
            let capacity = 2 * this.Count + 4
            Array.Resize(&gauges, capacity)
            Array.Resize(&innovations, capacity)
            Array.Resize(&spreads, capacity)
            Array.Resize(&sds, capacity)

        gauges[this.Count] <- gauge
        innovations[this.Count] <- innovation
        spreads[this.Count] <- spread
        sds[this.Count] <- sd
        this.Count <- this.Count + 1

/// The measurement update of a Gaussian in square-root form, by Householder's reflections (an array algorithm):
///
///     | √R    0 |        | √S   √S Kᵀ |        P = Uᵀ U    the covariance
///     | U Cᵀ  U |   →    | 0    U⁺    |        K           the optimal gain
///
/// The covariance is never formed, so rounding cannot make it indefinite.
[<Sealed>]
type internal Correction(correlation: float[,]) =
    /// Keeps R invertible where two sensors' errors are perfectly correlated.
    [<Literal>]
    let Shrink = 0.9999999999

    let joint, jointRoot, array = Dense(0, 0), Dense(0, 0), Dense(0, 0)
    let spreadRoot, gain, product = Dense(0, 0), Dense(0, 0), Dense(0, 0)

    /// Replicates are independent; the k-th readings of two gauges belong together.
    let replicate (used: Comparisons) (i: int) = i - Array.IndexOf(used.Gauges, used.Gauges[i])

    let factorNoise (used: Comparisons) =
        joint.SetIdentity used.Count

        for i in 0 .. used.Count - 1 do
            for j in 0 .. i - 1 do
                let shared = correlation[used.Gauges[i], used.Gauges[j]]

                if shared <> 0.0 && replicate used i = replicate used j then
                    joint[i, j] <- Shrink * shared
                    joint[j, i] <- Shrink * shared

        DenseOps.root joint jointRoot

    let fillArray (used: Comparisons) (seen: Dense) (root: Dense) =
        let count = used.Count
        array.Reset(count + root.Rows, count + root.Columns)

        for i in 0 .. count - 1 do
            for row in 0 .. jointRoot.Rows - 1 do
                array[row, i] <- jointRoot[row, i] * used.Sds[i]

            for row in 0 .. root.Rows - 1 do
                array[count + row, i] <- seen[row, used.Gauges[i]]

        for row in 0 .. root.Rows - 1 do
            root.Row(row).CopyTo(array.Row(count + row).Slice count)

    let readArray (count: int) (root: Dense) =
        spreadRoot.Reset(count, count)
        gain.Reset(count, root.Columns)
        product.Reset(count, root.Columns)
        root.Reset(array.Rows - count, root.Columns)

        for row in 0 .. root.Rows - 1 do
            array.Row(count + row).Slice(count).CopyTo(root.Row row)

        for row in count - 1 .. -1 .. 0 do
            array.Row(row).Slice(0, count).CopyTo(spreadRoot.Row row)
            array.Row(row).Slice(count).CopyTo(product.Row row)

            for later in row + 1 .. count - 1 do
                DenseOps.addRow -array[row, later] gain later product row

            DenseOps.addRow (1.0 / array[row, row]) product row gain row

    /// The transposed gain: a row for each reading used.
    member _.Gain: Dense = gain

    /// Finds the optimal gain and turns `root` into U⁺. `seen` is U Cᵀ, with a column for every gauge.
    member _.Condition(used: Comparisons, seen: Dense, root: Dense) : unit =
        factorNoise used
        fillArray used seen root
        DenseOps.eliminate used.Count array
        readArray used.Count root

    /// Takes another transposed gain L in place of the optimal one, which costs (L − K) S (L − K)ᵀ in covariance.
    member _.Substitute(other: Dense, root: Dense) : unit =
        DenseOps.addScaled -1.0 other gain
        DenseOps.multiply spreadRoot gain product
        DenseOps.append product root
        gain.CopyFrom other

    member _.Move(used: Comparisons, mean: float[]) : unit =
        for reading in 0 .. used.Count - 1 do
            for i in 0 .. mean.Length - 1 do
                mean[i] <- mean[i] + gain[reading, i] * used.Innovations[reading]
