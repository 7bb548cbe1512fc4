namespace Estimable.Engine.Selection

open System
open MathNet.Numerics.LinearAlgebra

[<RequireQualifiedAccess>]
type internal Omission =
    | NoEffect = 0
    | Weak = 1
    | Confounded = 2
    | Outranked = 3

/// Why a column is not among the selected ones.
type internal Explanation =
    {
        Column: int
        Omission: Omission
        /// Its length over the longest column's.
        Strength: float
        /// The sine of its angle to the span of its partners, or of all the selected columns if it has none.
        Distance: float
        /// Where it is confounded: the few selected columns that together mimic it.
        Partners: int[]
    }

/// Which columns of S are too weak, and which depend on which.
module internal Diagnosis =
    // With these two limits, Table III of Li, Henson and Kurtz (2004) gives the four parameters that they call too
    // weak and the two groups that they call nearly dependent.
    [<Literal>]
    let private WeakBelow = 0.05

    [<Literal>]
    let private DependentBelow = 0.2

    /// A sine this small is an exact dependence, seen through the integrator's error.
    [<Literal>]
    let private ExactBelow = 1e-7

    let private strengths (s: Matrix<float>) =
        let lengths = Spectrum.lengths s
        let longest = Array.max lengths
        lengths
        |> Array.map (fun length -> if length > Spectrum.Rounding * longest then length / longest else 0.0)

    /// Forward selection from `basis` of what explains most of a column, until its sine is within `limit`.
    let private explainers (residuals: GramSchmidt) (basis: int[]) (column: int) (limit: float) : int[] =
        let explained depth other =
            if other = column || residuals.Square(depth, other) = 0.0 || residuals.Sine(depth, column) <= limit then
                0.0
            else
                pown (residuals.Dot(depth, other, column)) 2 / residuals.Square(depth, other)

        Greedy.pivots residuals (Array.append basis [| column |]) basis.Length explained

    /// A few of `basis` that come within `limit` of a unit column, and the sine that is left. Forward selection can
    /// take a column that later ones make needless; that one has the least coefficient, so it is tried last.
    let private partners (unit: Matrix<float>) (residuals: GramSchmidt) (basis: int[]) (column: int) (limit: float) =
        let found = explainers residuals basis column limit
        let coefficients = (Spectrum.columns unit found).QR().Solve(unit.Column column)
        let order =
            Array.init found.Length id
            |> Greedy.sorted (fun i -> abs coefficients[i])
            |> Array.map (Array.get found)

        let inTurn depth other =
            if other = order[depth] && residuals.Sine(depth, column) > limit then 1.0 else 0.0

        let needed = Greedy.pivots residuals (Array.append order [| column |]) order.Length inTurn
        needed, residuals.Sine(needed.Length, column)

    /// The reason for each column of `left`.
    let explain (s: Matrix<float>) (selected: int[]) (left: int[]) : Explanation[] =
        let strength = strengths s
        let unit = Spectrum.unitColumns (Spectrum.reduce s)
        let residuals = GramSchmidt.Of(unit, false)
        let columns = Array.append selected left
        selected
        |> Array.iteri (fun depth pivot -> residuals.Take(depth, pivot, ReadOnlySpan(columns).Slice(depth + 1)))
        let distances = left |> Array.map (fun column -> residuals.Sine(selected.Length, column))
        let weakestSelected = selected |> Array.fold (fun least column -> min least strength[column]) 1.0

        let explainOne column distance =
            let because omission =
                {
                    Column = column
                    Omission = omission
                    Strength = strength[column]
                    Distance = distance
                    Partners = [||]
                }

            if strength[column] = 0.0 then
                because Omission.NoEffect
            elif strength[column] < min WeakBelow weakestSelected then
                because Omission.Weak
            elif distance < DependentBelow then
                // The partners must account for what made it lose. Where the selection spans all, that is no more
                // than to be nearly dependent.
                let spansAll = selected.Length >= s.RowCount
                let limit = if spansAll then DependentBelow else min DependentBelow (max ExactBelow (3.0 * distance))
                let others, sine = partners unit residuals selected column limit
                { because Omission.Confounded with Partners = others; Distance = sine }
            else
                because (if strength[column] < WeakBelow then Omission.Weak else Omission.Outranked)

        Array.map2 explainOne left distances

    // Each column joins the first group with whose every member it is nearly parallel.
    let private parallelGroups (unit: Matrix<float>) (columns: int[]) =
        let cosines = unit.TransposeThisAndMultiply unit
        let near first second = 1.0 - pown cosines[first, second] 2 < DependentBelow * DependentBelow
        let groups = ResizeArray<ResizeArray<int>>()

        for column in columns do
            match groups |> Seq.tryFind (Seq.forall (near column)) with
            | Some group -> group.Add column
            | None -> groups.Add(ResizeArray [ column ])

        [|
            for group in groups do
                if group.Count > 1 then
                    group.ToArray()
        |]

    // Any column depends on as many others as there are rows, so only a smaller group says something.
    let private exactGroups (unit: Matrix<float>) (rows: int) (columns: int[]) =
        let residuals = GramSchmidt.Of(unit, false)

        let merit depth column =
            let sine = residuals.Sine(depth, column)
            if sine > ExactBelow then sine else 0.0

        let basis = Greedy.pivots residuals columns unit.RowCount merit

        [|
            for column in Array.except basis columns do
                let others, sine = partners unit residuals basis column (2.0 * ExactBelow)

                if others.Length < rows && sine <= 2.0 * ExactBelow then
                    columns |> Array.filter (fun other -> other = column || Array.contains other others)
        |]

    /// Groups of columns that are nearly parallel, the weak ones left out, and groups that are exactly dependent.
    /// The members are in the order given.
    let groups (s: Matrix<float>) (order: int[]) : int[][] =
        let strength = strengths s
        let unit = Spectrum.unitColumns (Spectrum.reduce s)
        let near = parallelGroups unit (order |> Array.filter (fun column -> strength[column] >= WeakBelow))
        let exact = exactGroups unit s.RowCount (order |> Array.filter (fun column -> strength[column] > 0.0))
        let isNew (group: int[]) = near |> Array.forall (fun known -> (Array.except known group).Length > 0)
        Array.append near (Array.filter isNew exact)
