namespace Estimable.Engine.Tuning

open MathNet.Numerics.LinearAlgebra

/// One entry of the covariance of all noises, diag(Q, R): the process noises come first, then the sensors.
/// `First` is never above `Second`.
[<Struct>]
type internal Unknown =
    {
        First: int
        Second: int
    }

    member this.IsVariance: bool = this.First = this.Second

/// Which entries of Q and R are estimated. Noises in one block may be correlated, and no others.
[<Sealed>]
type internal Unknowns(sources: int, gauges: int, fullQ: bool, fullR: bool) =
    let blocksOf (first: int) (count: int) (full: bool) =
        let noises = Array.init count ((+) first)
        if full && count > 0 then [| noises |] else Array.map Array.singleton noises

    let blocks = Array.append (blocksOf 0 sources fullQ) (blocksOf sources gauges fullR)

    let entries =
        [|
            for block in blocks do
                for second in block do
                    for first in block[0] .. second -> { First = first; Second = second }
        |]

    member _.Sources: int = sources
    member _.Gauges: int = gauges
    member _.Noises: int = sources + gauges
    member _.Blocks: int[][] = blocks

    /// Block by block.
    member _.Entries: Unknown[] = entries

    member _.Count: int = entries.Length

    /// The unknowns' entries of a covariance matrix.
    member _.Pack(covariance: Matrix<float>) : Vector<float> =
        CreateVector.Dense(entries.Length, fun u -> covariance[entries[u].First, entries[u].Second])

    /// The symmetric matrix with these values, and zero elsewhere.
    member this.Unpack(values: Vector<float>) : Matrix<float> =
        let covariance = CreateMatrix.Dense<float>(this.Noises, this.Noises)

        for u in 0 .. entries.Length - 1 do
            covariance[entries[u].First, entries[u].Second] <- values[u]
            covariance[entries[u].Second, entries[u].First] <- values[u]

        covariance
