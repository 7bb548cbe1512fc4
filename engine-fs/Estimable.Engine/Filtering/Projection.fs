/// The most probable point of a Gaussian within bounds. An entry that is held at a bound takes the entries that are
/// correlated with it along, which clipping would not do.
///
/// The point is mean + Σ λ(b) · side(b) · P[:, b] / sd(b) over the active bounds b, with λ ≥ 0. The active set comes
/// from Lawson and Hanson's method for non-negative least squares, applied to this dual problem.
module internal Estimable.Engine.Filtering.Projection

open MathNet.Numerics.LinearAlgebra

type private Bound =
    {
        Index: int
        /// 1 for a lower bound, -1 for an upper.
        Side: float
        Sd: float
        /// How far the mean is outside, in standard deviations.
        Gap: float
        /// The move of every entry for a unit of λ.
        Pull: float[]
    }

/// In standard deviations.
[<Literal>]
let private Slack = 1e-9

/// Lets bounds on perfectly correlated entries be active together.
[<Literal>]
let private Ridge = 1e-12

let private multipliers (active: Bound[]) : float[] =
    let entry i j =
        active[i].Side * active[j].Pull[active[i].Index] / active[i].Sd + (if i = j then Ridge else 0.0)
    let system = Matrix<float>.Build.Dense(active.Length, active.Length, entry)
    system.LU().Solve(Vector<float>.Build.Dense(active.Length, (fun i -> active[i].Gap))).ToArray()

/// Moves from the multipliers so far towards those that meet all active bounds, releasing any that reach zero.
let rec private settle (held: (Bound * float)[]) : (Bound * float)[] =
    let wanted = if held.Length = 0 then [||] else multipliers (Array.map fst held)
    let reach i = if wanted[i] < 0.0 then snd held[i] / (snd held[i] - wanted[i]) else infinity

    if not (Array.exists (fun multiplier -> multiplier < 0.0) wanted) then
        Array.zip (Array.map fst held) wanted
    else
        let released = Array.minBy reach [| 0 .. held.Length - 1 |]

        held
        |> Array.mapi (fun i (bound, now) -> bound, now + reach released * (wanted[i] - now))
        |> Array.removeAt released
        |> settle

let private project (lower: float[]) (upper: float[]) (root: Dense) (point: float[]) =
    let mean = Array.copy point
    let sds = Array.init mean.Length (root.ColumnSquares >> sqrt)
    let outside i =
        if sds[i] > 0.0 then max (lower[i] - point[i]) (point[i] - upper[i]) / sds[i] else 0.0

    let boundAt i =
        let side, limit = if point[i] < lower[i] then 1.0, lower[i] else -1.0, upper[i]
        let pull = Dense(1, mean.Length)

        for row in 0 .. root.Rows - 1 do
            DenseOps.addRow (side * root[row, i] / sds[i]) root row pull 0

        { Index = i; Side = side; Sd = sds[i]; Gap = side * (limit - mean[i]) / sds[i]; Pull = pull.Pack() }

    let rec search (held: (Bound * float)[]) (roundsLeft: int) =
        let isFree i = held |> Array.forall (fun (bound, _) -> bound.Index <> i)
        let broken = [| 0 .. mean.Length - 1 |] |> Array.filter (fun i -> outside i > Slack && isFree i)

        if broken.Length > 0 && roundsLeft > 0 then
            let next = settle (Array.append held [| boundAt (Array.maxBy outside broken), 0.0 |])

            for i in 0 .. mean.Length - 1 do
                point[i] <- mean[i] + (next |> Array.sumBy (fun (bound, multiplier) -> multiplier * bound.Pull[i]))

            search next (roundsLeft - 1)

    search [||] (3 * mean.Length)

let clip (lower: float[]) (upper: float[]) (point: float[]) : unit =
    for i in 0 .. point.Length - 1 do
        point[i] <- min upper[i] (max lower[i] point[i])

/// Moves `point`, the mean of a Gaussian with the covariance rootᵀ · root. It allocates only where a bound is broken.
let intoBounds (lower: float[]) (upper: float[]) (root: Dense) (point: float[]) : unit =
    let mutable isOutside = false

    for i in 0 .. point.Length - 1 do
        isOutside <- isOutside || point[i] < lower[i] || point[i] > upper[i]

    if isOutside then
        project lower upper root point
        clip lower upper point
