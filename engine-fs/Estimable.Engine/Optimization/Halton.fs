namespace Estimable.Engine.Optimization

open Estimable.Engine.Simulation

/// A space-filling sample: Halton's sequence with every digit permuted at random (Owen 2017). A point depends on the
/// seed and its index alone, so a longer sample holds a shorter one.
[<Sealed>]
type internal Halton(seed: int, dimensions: int) =
    let rec isPrime number divisor =
        divisor * divisor > number || (number % divisor <> 0 && isPrime number (divisor + 1))

    let rec primeAfter number = if isPrime (number + 1) 2 then number + 1 else primeAfter (number + 1)
    let radices = Array.create dimensions 2

    do
        for dimension in 1 .. dimensions - 1 do
            radices[dimension] <- primeAfter radices[dimension - 1]

    // For each dimension, a permutation for each digit that an index can have. Jobs count their draws from zero
    // upwards, so these take the negative indices.
    let permutations =
        radices
        |> Array.mapi (fun dimension radix ->
            let draws = Draws(seed, -1 - dimension)
            Array.init (int (ceil (31.0 * log 2.0 / log (float radix)))) (fun _ -> draws.Permutation radix))

    let coordinate index (digits: int[][]) =
        let radix = digits[0].Length
        let mutable rest = index
        let mutable place = 1.0
        let mutable sum = 0.0

        for permutation in digits do
            place <- place / float radix
            sum <- sum + place * float permutation[rest % radix]
            rest <- rest / radix

        sum + 0.5 * place

    /// Each coordinate lies strictly between 0 and 1.
    member _.Point(index: int) : float[] = Array.map (coordinate index) permutations
