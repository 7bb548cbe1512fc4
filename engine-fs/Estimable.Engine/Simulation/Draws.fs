namespace Estimable.Engine.Simulation

open System

/// The random numbers of one job: a function of the seed and the job's index alone, the same on every machine.
/// The generator is SplitMix64 (Steele, Lea and Flood 2014).
[<Sealed>]
type internal Draws(seed: int, index: int) =
    static let scramble (bits: uint64) =
        let a = (bits ^^^ (bits >>> 30)) * 0xBF58476D1CE4E5B9UL
        let b = (a ^^^ (a >>> 27)) * 0x94D049BB133111EBUL
        b ^^^ (b >>> 31)

    let mutable counter = scramble ((uint64 (uint32 seed) <<< 32) ||| uint64 (uint32 index))

    member _.Bits() : uint64 =
        counter <- counter + 0x9E3779B97F4A7C15UL
        scramble counter

    /// Strictly between 0 and 1.
    member this.Uniform() : float = Math.ScaleB(float (this.Bits() >>> 12) + 0.5, -52)

    /// From 0 to `count - 1`.
    member this.Below(count: int) : int = int (this.Uniform() * float count)

    /// Standard normal, by Box and Muller (1958).
    member this.Normal() : float = sqrt (-2.0 * log (this.Uniform())) * cos (2.0 * Math.PI * this.Uniform())

    /// The numbers below `count` in a random order.
    member this.Permutation(count: int) : int[] =
        let order = Array.init count id

        for last in count - 1 .. -1 .. 1 do
            let other = this.Below(last + 1)
            let moved = order[other]
            order[other] <- order[last]
            order[last] <- moved

        order
