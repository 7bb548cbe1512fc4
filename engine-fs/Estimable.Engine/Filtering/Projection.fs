/// The most probable point of a Gaussian within bounds. An entry that is held at a bound takes the entries that are
/// correlated with it along, which clipping would not do.
///
/// The point is mean + Σ λ(b) · side(b) · P[:, b] / sd(b) over the active bounds b, with λ ≥ 0. The active set comes
/// from Lawson and Hanson's method for non-negative least squares, applied to this dual problem.
module internal Estimable.Engine.Filtering.Projection

open MathNet.Numerics.LinearAlgebra

[<ReferenceEquality>]
type Box =
    {
        Lower: float[]
        Upper: float[]
        /// An entry that is outside by less than this is just clipped. The solver's error may be a great many of its
        /// standard deviations, as where it has decayed to nothing, and must not drag the others about.
        Blur: float[]
    }

/// The bounds of so many copies of z in a row.
let boxOf (setup: FilterSetup) (copies: int) : Box =
    let each (entry: Tracked -> float) = setup.Tracked |> Array.map entry |> Array.replicate copies |> Array.concat
    {
        Lower = each _.Min
        Upper = each _.Max
        Blur = each (fun tracked -> setup.Tolerances.Relative * tracked.Scale)
    }

let private excess (box: Box) (point: float[]) (i: int) = max (box.Lower[i] - point[i]) (point[i] - box.Upper[i])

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

let private project (box: Box) (root: Dense) (point: float[]) =
    let mean = Array.copy point
    let sds = Array.init mean.Length (root.ColumnSquares >> sqrt)
    let outside i =
        if sds[i] > 0.0 && excess box point i > box.Blur[i] then
            excess box point i / sds[i]
        else
            0.0

    let boundAt i =
        let side, limit = if point[i] < box.Lower[i] then 1.0, box.Lower[i] else -1.0, box.Upper[i]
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

let clip (box: Box) (point: float[]) : unit =
    for i in 0 .. point.Length - 1 do
        point[i] <- min box.Upper[i] (max box.Lower[i] point[i])

/// Moves `point`, the mean of a Gaussian with the covariance rootᵀ · root. It allocates only where a bound is broken.
let intoBounds (box: Box) (root: Dense) (point: float[]) : unit =
    let mutable isOutside = false

    for i in 0 .. point.Length - 1 do
        isOutside <- isOutside || excess box point i > box.Blur[i]

    if isOutside then
        project box root point

    clip box point
